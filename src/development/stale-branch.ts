import { settledQueue } from "../observable/graph/scheduler.js"
import { Watcher } from "../observable/graph/watcher.js"
import { context, isLive, withScope } from "../observable/scope/context.js"
import { own } from "../observable/scope/scope.js"
import { originOf } from "./origins.js"
import { here } from "./places.js"
import { warn } from "./warn.js"

class Probe extends Watcher<unknown> {
  _apply(): void {}
}

/**
 * Runs a branch or a route. In production nothing tracks what that reads. Here a probe does: its first
 * run renders, and a second run means that something has changed, so that one warns.
 */
export function renderWatched(kind: "branch" | "route", render: () => unknown): unknown {
  const scope = context._scope
  if (!isLive()) return render()
  const place = originOf(scope) ?? here()
  let hasRun = false
  const probe: Probe = new Probe(() => {
    if (!hasRun) return withScope(scope, render)
    probe._stop()
    return warn(
      `${kind === "branch" ? "a branch of when or given" : "a route"} read an Observable that has changed since, so it shows an old value. A ${kind} runs once. Pass the Observable or a function as a child, or use peek() if you mean its first value.`,
      place,
    )
  }, settledQueue)
  probe._pull()
  hasRun = true
  const { _seen: result, _failed: failed } = probe
  probe._seen = undefined
  // A probe that is stale already saw the branch write what it read, as in `renders.value++`.
  if (failed || probe._graph._isStale() || !probe._graph._hasSources()) probe._stop()
  else own(scope, () => probe._stop())
  if (failed) throw result
  return result
}
