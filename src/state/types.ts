import type { ObservableObjectOptions } from "../observable/deep/observable-object.js"

/** Turns values into text and back. `JSON`, devalue and superjson all fit. */
export interface Codec {
  parse(text: string): unknown
  stringify(value: unknown): string
}

/** A synchronous Standard Schema, such as one of Zod or Valibot, or a predicate. */
export type Schema =
  { readonly "~standard": { validate(value: unknown): unknown } } | ((value: unknown) => unknown)

/** The items of the arrays and Sets in `T`, down to a few levels. */
type ItemOf<T, Levels extends unknown[] = []> = Levels["length"] extends 6
  ? never
  : T extends readonly (infer Item)[] | ReadonlySet<infer Item>
    ? Extract<Item, object> | ItemOf<Item, [...Levels, 0]>
    : T extends Date
      ? never
      : T extends ReadonlyMap<unknown, infer Value>
        ? ItemOf<Value, [...Levels, 0]>
        : T extends object
          ? ItemOf<T[keyof T], [...Levels, 0]>
          : never

// Written as a method, so that it may name one kind of item.
type KeyFunction<Item> = {
  key(item: [Item] extends [never] ? Record<string, unknown> : Item): unknown
}["key"]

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
  /** What matches the items of arrays, in place of `id`: a property's name, or a function of the item. */
  key?: string | KeyFunction<ItemOf<T>>
}

/** `"unsaved"`: a write has failed. `"memory"`: there is no storage that this tab may write to. */
export type StorageStatus = "saved" | "unsaved" | "memory"

/** With `merge: true`, an edit may be waiting for its turn. */
export type MergingStatus = StorageStatus | "saving"

export type Reason =
  "unreadable" | "invalid" | "version" | "quota" | "unavailable" | "unserializable"

/** The `"error"` event of a `StoredState`. */
export interface StorageErrorEvent extends Event {
  readonly reason: Reason
  /** Undefined when the whole storage is concerned. */
  readonly property: string | undefined
  readonly cause: unknown
  readonly message: string
}
