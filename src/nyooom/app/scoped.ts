import { expectFunction } from "../../observable/checks.js"
import { boundaryOf, within } from "../../observable/scope/context.js"
import { lease } from "../../observable/scope/scope.js"

/**
 * Returns a function that runs `run` in the scope that is current now, with its context and its
 * boundary. Once that scope has ended, it does nothing.
 */
export function scoped<Parameters extends unknown[], Result>(
  run: (...parameters: Parameters) => Result,
): (...parameters: Parameters) => Result | undefined {
  expectFunction("scoped", run)
  const outer = lease()
  return (...parameters) => {
    const scope = outer?.deref()
    try {
      if (scope || !outer) return within(scope, () => run(...parameters))
    } catch (error) {
      const boundary = boundaryOf(scope)
      if (!boundary) throw error
      boundary._catch?.(error)
    }
    return undefined
  }
}
