import { expectFunction, isObject } from "../checks.js"
import { batch } from "../graph/scheduler.js"
import type { Observable, WritableObservable } from "./contract.js"
import { Computed } from "./source.js"

/**
 * A value derived from the Observables that `get` reads. It is worked out when it is needed and
 * kept until one of them changes. With `set`, it is writable.
 */
export function computed<T>(accessors: { get(): T; set(value: T): void }): WritableObservable<T>
export function computed<T>(get: (() => T) | { get(): T }): Observable<T>
export function computed<T>(source: (() => T) | { get(): T; set?(value: T): void }): Observable<T> {
  if (!isObject(source)) {
    expectFunction("computed", source)
    return new Computed(source)
  }
  const accessors = source as { get(): T; set?(value: T): void }
  expectFunction("computed: get", accessors.get)
  if (accessors.set !== undefined) expectFunction("computed: set", accessors.set)
  return new Computed(
    () => accessors.get(),
    accessors.set && (value => batch(() => accessors.set?.(value))),
  )
}
