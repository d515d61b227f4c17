/**
 * Problem: a row of `each` is rendered once, so `todo.title` in it goes stale in silence. But most
 * rows read something once with no harm: an id that never changes, or a field that they bind too.
 *
 * Idea: a probe tracks what the row reads. At each change it asks whether a source that has changed
 * is one that no binding of the row follows. The item of `eachBy` is a single source that changes at
 * each fetch, so for that one the question is asked of each field.
 *
 * Invariant: the row runs once, and sees the same objects as in production.
 */

import { settledQueue } from "../observable/graph/scheduler.js"
import { type GraphNode, type ReaderNode, upstreamOf } from "../observable/graph/signals.js"
import { Watcher } from "../observable/graph/watcher.js"
import { context, isLive, type Scope, untracked, withScope } from "../observable/scope/context.js"
import type { Cell } from "../observable/sources/cell.js"
import { sourcesOf, versionOf } from "./edges.js"
import { originOf } from "./origins.js"
import { FieldReads } from "./read-fields.js"
import { warn } from "./warn.js"

class RowProbe extends Watcher<unknown> {
  _apply(): void {}
}

/** All that the bindings of a row depend on, those in its branches and inner lists too. */
function boundIn(row: Scope): Set<GraphNode> {
  const bound = new Set<GraphNode>()
  const scopes = new Set<Scope & { _rows?: Scope[] }>([row])
  for (const scope of scopes) {
    if (scope instanceof RowProbe) continue
    if (scope._graph) for (const node of upstreamOf(scope._graph as ReaderNode)) bound.add(node)
    for (const inner of scope._rows ?? []) if (inner) scopes.add(inner)
    for (let owned = scope._owned; owned; owned = owned._next) {
      const inner = typeof owned._entry !== "function" && owned._entry.deref()
      if (inner) scopes.add(inner as Scope)
    }
  }
  return bound
}

/** Has the running reader depend on a source, and brings a computed one up to date. */
function track(source: GraphNode): void {
  try {
    source.value
  } catch {
    // A raw computed that throws has a new version, which is all that counts here.
  }
}

/** Runs a row, and watches what it reads only in order to warn. `item` is that of `eachBy`. */
export function renderRowWatched(render: () => unknown, item: Cell<unknown> | undefined): unknown {
  const row = context._scope as Scope
  if (!isLive()) return render()
  const fields = item && new FieldReads(item, row)
  let versions: Map<GraphNode, number> | undefined

  function check(first: Map<GraphNode, number>): void {
    for (const source of first.keys()) track(source)
    const bound = boundIn(row)
    const isStale = ([source, version]: [GraphNode, number]): boolean =>
      versionOf(source) !== version &&
      (fields && source === item._trigger
        ? fields._differIn(item.peek(), source, { _read: first, _bound: bound })
        : !bound.has(source))
    if (!untracked(() => [...first].some(isStale))) return
    probe._stop()
    warn(
      "a row of each or eachBy read a value that has changed since, so it shows an old value. A row runs once. Pass an Observable or a function as a child, or use peek() or untracked if you mean its first value.",
      originOf(row._parent),
    )
  }

  // The list's roster holds the probe until the row ends.
  const probe: RowProbe = new RowProbe(
    () => (versions ? check(versions) : withScope(row, render)),
    settledQueue,
  )
  probe._pull()
  fields?._stop()
  versions = new Map(sourcesOf(probe._graph).map(source => [source, versionOf(source)]))
  const { _seen: result, _failed: failed } = probe
  probe._seen = undefined
  // One that writes what it has read is counting something, and not showing it.
  if (failed || probe._graph._isStale() || !versions.size) probe._stop()
  if (failed) throw result
  return result
}
