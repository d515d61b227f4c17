import { expectFunction } from "../../observable/checks.js"
import { context, withScope } from "../../observable/scope/context.js"
import { PassingScope } from "../../observable/scope/passing-scope.js"
import { Cell } from "../../observable/sources/cell.js"
import { fragment, fragmentOf } from "../elements/fragment.js"
import { Branch } from "../ranges/branch.js"
import { routePathOf } from "../router/route-scope.js"
import type { Child } from "../types/children.js"

type Fallback = (error: unknown, retry: () => void) => unknown

function insertBoundary(parent: ParentNode, host: Node, render: unknown, fallback: unknown): void {
  /**
   * `[]` while `render` is tried, and `[error]` once it has failed. Each is a new array, so that
   * a retry counts as a change, and a late error of an earlier attempt can be told apart.
   */
  const outcome = new Cell<unknown[]>([])
  const branch = new Branch(parent, host, outcome, (shown, region) => {
    const advance = (...next: unknown[]): void => {
      if (outcome.peek() === shown) outcome._set(next)
    }
    if (shown.length) {
      // Should the fallback fail too, what has broken must not stay.
      region._show([])
      // A route stays when only its parameters change, but item 2 deserves its own attempt.
      const path = routePathOf(context._scope)
      const failedAt = path?.peek()
      path?.subscribe(now => now !== failedAt && advance())
      return (fallback as Fallback)(shown[0], () => advance())
    }
    try {
      const scope = Object.assign(new PassingScope(), { _catch: advance })
      return withScope(scope, () => fragment((render as () => Child)()))
    } catch (error) {
      return advance(error)
    }
  })
  // An error of the first render shows at once, as a server needs it to.
  branch._check()
}

/**
 * Shows what `render` returns. An error from it, or later from anything made inside, stops all of
 * that and shows `fallback`, whose `retry` renders afresh. In a route, so does a change of path.
 */
export function boundary(
  render: () => Child,
  fallback: (error: unknown, retry: () => void) => Child,
): DocumentFragment {
  expectFunction("boundary: argument 1", render)
  expectFunction("boundary: argument 2", fallback)
  return fragmentOf(insertBoundary, render, fallback)
}
