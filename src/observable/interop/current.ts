import { isFunction } from "../checks.js"
import { isObservable, type ObservableLike } from "../sources/contract.js"
import { toSource } from "./external.js"

/** An Observable, or a function that reads some. */
export type Reactive<T> = ObservableLike<T> | (() => T)

/** The current value of an Observable or a function, tracked. Anything else is its own value. */
export function current<T>(input: Reactive<T> | T): T {
  if (isObservable(input)) return toSource(input).value as T
  return (isFunction(input) ? input() : input) as T
}
