import { isFunction, isObject } from "../checks.js"

/** A function or a `handleEvent` object, as `addEventListener` takes them. */
export type Handler<E> = ((event: E) => void) | { handleEvent(event: E): void }

/** The contract: anything with this shape binds wherever nyooom's own Observables do. */
export interface ForeignObservable<T> {
  readonly observable: unknown
  readonly value: T
  addEventListener(type: "change", listener: () => void): void
  removeEventListener?(type: "change", listener: () => void): void
}

/** A signal or a computed of `@preact/signals-core`. */
export interface SignalLike<T> {
  readonly brand: symbol
  readonly value: T
  subscribe(callback: () => void): () => void
}

/** Anything that can be bound: an Observable of any make, or a signals-core signal. */
export type ObservableLike<T> = ForeignObservable<T> | SignalLike<T>

/** A value that changes over time. */
export interface Observable<T> {
  readonly observable: true
  /** The current value. Reading it inside a `computed` or an `effect` tracks it. */
  readonly value: T
  /** The current value, without tracking. */
  peek(): T
  /** A `computed` of this value. */
  map<Result>(transform: (value: T) => Result): Observable<Result>
  /** Calls `callback` now and after each change. Returns a function that ends the calls. */
  subscribe(callback: (value: T) => void): () => void
  addEventListener(
    type: "change",
    listener: Handler<Event> | null,
    options?: boolean | AddEventListenerOptions,
  ): void
  removeEventListener(
    type: "change",
    listener: Handler<Event> | null,
    options?: boolean | EventListenerOptions,
  ): void
}

/** An Observable whose `value` can be assigned. Form controls bind to one in both directions. */
export interface WritableObservable<T> extends Observable<T> {
  value: T
}

/** Whether `T[Key]` lacks `readonly`. `extends` ignores that, so the two types have to be identical. */
export type IsWritable<T, Key extends keyof T> = Same<
  { [K in Key]: T[K] },
  { -readonly [K in Key]: T[K] }
>

/** TypeScript relates these two generic functions only if `Left` and `Right` are the same type. */
type Same<Left, Right> =
  (<U>() => U extends Left ? 1 : 2) extends <U>() => U extends Right ? 1 : 2 ? true : false

const SIGNAL_BRAND = /* @__PURE__ */ Symbol.for("preact-signals")

export const isSignal = (value: object): value is SignalLike<unknown> =>
  (value as { brand?: unknown }).brand === SIGNAL_BRAND

/** Whether `value` keeps the Observable contract or is a signals-core signal. */
export function isObservable(value: unknown): value is ObservableLike<unknown> {
  const candidate = value as ForeignObservable<unknown>
  // Parsed JSON can claim `observable`, but it cannot hold a function.
  return (
    isObject(value) &&
    (candidate.observable ? isFunction(candidate.addEventListener) : isSignal(value))
  )
}
