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

export type Primitive = string | number | bigint | boolean | symbol | null | undefined

/** An object that lacks the members `Keys`. The second part lets a literal have any others. */
export type ObjectWithout<Keys extends PropertyKey> = { readonly [Key in Keys]?: never } & (
  | object
  | { readonly [name: string]: unknown }
)

/**
 * Anything but a Promise of content, which cannot be shown. Other results have to pass: the types
 * cannot tell a function child from an initialiser, whose result is ignored and which may be async.
 */
type FunctionResult =
  | void
  | Primitive
  | ObjectWithout<"then">
  // biome-ignore lint/suspicious/noConfusingVoidType: it is the result of an async initialiser
  | PromiseLike<void | null | boolean | ObjectWithout<"nodeType" | typeof Symbol.iterator>>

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
  | ((host: Host) => FunctionResult)
