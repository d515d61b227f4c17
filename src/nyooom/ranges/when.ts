import { expectFunction, isFunction } from "../../observable/checks.js"
import { current, type Reactive } from "../../observable/interop/current.js"
import { toSource } from "../../observable/interop/external.js"
import { isObservable, type Observable } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { fragmentOf } from "../elements/fragment.js"
import type { Child, Slot } from "../types/children.js"
import { Branch, renderOnce } from "./branch.js"

/** A branch is a child, or a function that makes one. */
function renderBranch(branch: unknown, ...parameters: unknown[]): unknown {
  return isFunction(branch) ? renderOnce("branch", branch, ...parameters) : branch
}

function insertWhen(
  parent: ParentNode,
  host: Node,
  condition: unknown,
  ...branches: unknown[]
): void {
  // The index of the branch, which changes only when truthiness flips.
  const chosen = new Computed(() => (current(condition) ? 0 : 1))
  new Branch(parent, host, chosen, index => renderBranch(branches[index]))
}

/**
 * Shows `then` while `condition` is truthy and `otherwise` while it is not. A branch that is a
 * function runs again only when truthiness flips.
 */
export const when = (
  condition: Reactive<unknown> | boolean | Slot<unknown>,
  then: (() => Child) | Child,
  otherwise?: (() => Child) | Child,
): DocumentFragment => fragmentOf(insertWhen, condition, then, otherwise)

/** An Observable of the last value of `read` that was neither null nor undefined. */
export function lastPresent<T>(read: () => T | null | undefined): Observable<T> {
  let last = read() as T
  return new Computed(() => {
    last = read() ?? last
    return last
  })
}

function insertGiven(
  parent: ParentNode,
  host: Node,
  source: unknown,
  ...branches: unknown[]
): void {
  const value = isObservable(source) ? toSource(source) : new Computed(() => current(source))
  new Branch(parent, host, new Computed(() => value.value != null), isPresent =>
    isPresent
      ? renderBranch(
          branches[0],
          lastPresent(() => value.value),
        )
      : renderBranch(branches[1]),
  )
}

/**
 * `when` for a value. It renders once while `source` is neither null nor undefined, and hands
 * `render` an Observable that never is.
 */
export function given<T>(
  source: Reactive<T> | Slot<Reactive<T>>,
  render: (value: Observable<NonNullable<T>>) => Child,
  otherwise?: (() => Child) | Child,
): DocumentFragment
export function given<T>(
  source: Slot<T>,
  render: (value: Observable<NonNullable<T>>) => Child,
  otherwise?: (() => Child) | Child,
): DocumentFragment
export function given(source: unknown, render: unknown, otherwise?: unknown): DocumentFragment {
  expectFunction("given: argument 2", render)
  return fragmentOf(insertGiven, source, render, otherwise)
}
