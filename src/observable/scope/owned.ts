import { expectFunction } from "../checks.js"
import { within } from "./context.js"
import { PassingScope } from "./passing-scope.js"

/**
 * Runs `run` once, untracked, in a new scope. Returns a function that stops the bindings and effects
 * made in there and runs their cleanups. That also happens when the scope around it ends.
 */
export function owned(run: () => unknown): () => void {
  expectFunction("owned", run)
  const scope = new PassingScope()
  try {
    within(scope, run)
  } catch (error) {
    // The caller gets no function, so nothing else could stop what was made before the error.
    scope._stop()
    throw error
  }
  // If the scope around it has ended during the run, what was made after that is still live.
  if (scope._stopped) scope._stop()
  return () => scope._stop()
}
