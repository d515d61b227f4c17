import { expectFunction } from "../../observable/checks.js"
import { context, withScope } from "../../observable/scope/context.js"
import { PassingScope } from "../../observable/scope/passing-scope.js"

/** A value that reaches all that is rendered inside, without being passed down. */
export interface Context<T> {
  /** Calls `render` with `value` provided, and returns its result. */
  provide<Result>(value: T, render: () => Result): Result
  /** The nearest provided value, or else the default. */
  use(): T
}

/** Makes a context. `fallback` is its value wherever none is provided. */
export function createContext<T>(fallback: T): Context<T>
export function createContext<T>(): Context<T | undefined>
export function createContext<T>(fallback?: T): Context<T> {
  const values = new WeakMap<object, T>()

  function provide<Result>(value: T, render: () => Result): Result {
    expectFunction("provide: argument 2", render)
    const scope = Object.assign(new PassingScope(), {
      _reenter: (run: () => void) => provide(value, run),
    })
    values.set(scope, value)
    return withScope(scope, render)
  }

  function use(): T {
    let scope = context._scope
    while (scope && !values.has(scope)) scope = scope._parent
    return (scope ? values.get(scope) : fallback) as T
  }

  return { provide, use }
}
