import { expectFunction, isFunction } from "../checks.js"
import { Derivation } from "../graph/derivation.js"
import { watchChanges } from "../graph/watcher.js"
import { context } from "../scope/context.js"
import { isRooted, own } from "../scope/scope.js"

const ignore = (): void => {}

/**
 * Runs `run` now, and again after each flush that changed what it read. `run` may return a cleanup
 * function. The effect ends with the scope that it was made in, or when the result is called.
 */
export function effect(run: () => unknown): () => void {
  expectFunction("effect", run)
  if (context._inert) return ignore
  const derivation: Derivation<void> = new Derivation(() => {
    const cleanup = run()
    if (isFunction(cleanup)) own(derivation, cleanup)
  }, true)
  derivation._rooted = isRooted()
  const stop = watchChanges(derivation, ignore, derivation._rooted)
  // A scope holds its bindings weakly, but no node holds an effect.
  own(context._scope, stop)
  return stop
}
