/** Looks into the graph for the warnings. The one-letter members are named in `graph/signals.ts`. */

import type { GraphNode } from "../observable/graph/signals.js"

/** What a reader read directly in its last run: nodes of ours, and raw signals. */
export function sourcesOf(reader: GraphNode): GraphNode[] {
  const sources: GraphNode[] = []
  for (let edge = reader.s; edge; edge = edge.n) sources.push(edge.S)
  return sources
}

/** Unlike `_version`, this works on a raw signal too. */
export const versionOf = (source: GraphNode): number => source.i
