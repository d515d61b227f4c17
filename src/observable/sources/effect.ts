import { expectFunction, isFunction } from "../checks.js"
import { watchChanges } from "../graph/watcher.js"
import { context, isLive } from "../scope/context.js"
import { isRooted, own } from "../scope/scope.js"

/**
 * Runs `run` now, and again after each flush that changed what it read. `run` may return a cleanup
 * function. The effect ends with the scope that it was made in, or when the result is called.
 */
export function effect(run: () => unknown): () => void {
  expectFunction("effect", run)
  if (!isLive()) return () => {}
  const runAndKeepCleanup = (): void => {
    const cleanup = run()
    if (isFunction(cleanup)) own(context._scope, cleanup)
  }
  const stop = watchChanges(runAndKeepCleanup, undefined, isRooted())
  // A scope holds its watchers weakly, and no DOM node holds an effect. So the scope gets `stop` as a
  // cleanup too, and holds the effect through that.
  own(context._scope, stop)
  return stop
}
