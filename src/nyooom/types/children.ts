import type {
  ForeignObservable,
  ObservableLike,
  SignalLike,
} from "../../observable/sources/contract.js"

declare const brand: unique symbol

/** What `unsafeHTML` returns. */
export interface UnsafeHTML {
  readonly [brand]: "UnsafeHTML"
}

/** Stands for a `T` that differs for each clone of a template. */
export interface Slot<T> {
  readonly [brand]: { readonly slot: T }
}

/** A value, an Observable of it, or a template's slot for either. */
export type Live<T> = T | ObservableLike<T> | Slot<T | ObservableLike<T>>

/** Anything that can stand as a child of a `Host` element. */
export type Child<Host = Node> =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Node
  | Date
  | URL
  | UnsafeHTML
  | Iterable<Child<Host>>
  | ForeignObservable<Child<Host>>
  | SignalLike<Child<Host>>
  | Slot<Child<Host>>
  // An initialiser's result is ignored, so any will do.
  | ((host: Host) => unknown)
