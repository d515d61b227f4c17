/** The `key` option, which says when two items of arrays stand for the same thing. */

import { type Dictionary, describe, isFunction, refuse } from "../../observable/checks.js"
import { kindOf, type Tracker, toRaw } from "../../observable/deep/tracker.js"
import { report } from "../../observable/scope/context.js"
import { fingerprint } from "./compare.js"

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

/** A property's name, or a function of the item. */
export type KeyOption<T = Dictionary> = string | KeyFunction<ItemOf<T>>

export function checkKeyOption(owner: string, key: unknown): void {
  if (key !== undefined && typeof key !== "string" && !isFunction(key)) {
    refuse(owner, `key is ${describe(key)}. Pass a property's name or a function of the item.`)
  }
}

/** An item's key in a form to compare, or undefined if it has none. */
export type KeyOf = (item: unknown) => unknown

export function createKeyOf(key: KeyOption | undefined): KeyOf {
  let hasFailed = false
  function chosen(item: Dictionary): unknown {
    try {
      return isFunction(key) ? key(item) : key === undefined ? undefined : item[key as string]
    } catch (error) {
      // It meets the items of every array in the state, and one report says enough.
      if (!hasFailed) report(error)
      hasFailed = true
      return undefined
    }
  }
  return item => {
    const raw = toRaw(item) as Dictionary
    const found = kindOf(raw) === "object" ? (chosen(raw) ?? raw.id) : undefined
    return found == null ? undefined : `key ${String(fingerprint(found))}`
  }
}

/** How each stored or synced state keys its items, by its top container, so that undo does so alike. */
export const keyOfState = /* @__PURE__ */ new WeakMap<Tracker, KeyOf>()

export const identityOf = (item: unknown, keyOf: KeyOf): unknown => keyOf(item) ?? fingerprint(item)
