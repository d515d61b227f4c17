import type { ObservableObjectOptions } from "../../observable/deep/observable-object.js"
import type { KeyOption } from "../shared/keys.js"

/** Turns values into text and back. `JSON`, devalue and superjson all fit. */
export interface Codec {
  parse(text: string): unknown
  stringify(value: unknown): string
}

/** A synchronous Standard Schema, such as one of Zod or Valibot, or a predicate. */
export type Schema =
  { readonly "~standard": { validate(value: unknown): unknown } } | ((value: unknown) => unknown)

/** The part of `Storage` that a `StoredState` uses. */
export type StorageLike = Pick<Storage, "getItem" | "setItem" | "removeItem">

/** The options of a `StoredState` whose values have the type `T`. */
export interface StoredStateOptions<T = Record<string, unknown>> extends ObservableObjectOptions {
  /** Where to store. The default is `localStorage`. */
  storage?: StorageLike | null | (() => StorageLike | null | undefined)
  /** Put before each key. */
  prefix?: string
  /** A whole number that is stored with each value. Unversioned data is version 0. */
  version?: number
  /** Lifts one value of an older version to the current one. */
  migrate?(value: unknown, entry: { property: keyof T & string; from: number }): unknown
  /** For each property, what a value has to pass to be read or saved. */
  schema?: { readonly [Key in keyof T]?: Schema }
  /** Replaces the built-in format of values. */
  codec?: Codec
  /** Saves plain writes with the other tabs kept out, so that none is lost however many write at once. */
  merge?: boolean
  /** What matches the items of arrays, before `id`: a property's name, or a function of the item. */
  key?: KeyOption<T>
}
