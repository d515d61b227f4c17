/** A fragment is emptied when it is inserted. Remembering its parts lets it be shown again. */

import { nodesOf, type Part, partsFrom } from "../ranges/parts.js"

export const PARTS = Symbol()

/**
 * A fragment from `fragment`, `when` or `each` always has `PARTS`. In a template's prototype that is a
 * function, which gives the fragment's copy in the current clone.
 */
export type Remembering = Node & { [PARTS]?: Part[] | (() => Remembering) }

/** What the fragment holds, or else what it held last. */
export function partsOf(fragment: Remembering): Part[] {
  const known = fragment[PARTS]
  if (typeof known === "function") return partsOf(known())
  if (fragment.firstChild) fragment[PARTS] = partsFrom(fragment.firstChild)
  return (fragment[PARTS] ?? []) as Part[]
}

export function appendParts(parent: ParentNode, fragment: Remembering): void {
  for (const part of partsOf(fragment)) for (const node of nodesOf(part)) parent.appendChild(node)
}
