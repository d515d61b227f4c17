/** Stand-ins for the methods of a Map or a Set, since the native ones throw when called on a proxy. */

import { isFunction } from "../checks.js"
import { batch } from "../graph/scheduler.js"
import { type Method, mapIterator, type Native } from "./array-methods.js"
import { drop, put } from "./edit.js"
import { type Tracker, toRaw } from "./tracker.js"

const collectionOf = (tracker: Tracker): Map<unknown, unknown> =>
  tracker._raw as Map<unknown, unknown>

const get: Method = (tracker, wrap, key) => {
  tracker._trackValue(toRaw(key))
  return wrap(collectionOf(tracker).get(tracker._storedKey(key)))
}

const insert: Method = (tracker, _, key, value) => {
  put(tracker, toRaw(key), value)
  return tracker._proxy
}

const iterate =
  (name: "keys" | "values" | "entries"): Method =>
  (tracker, wrap) => {
    if (name === "keys") tracker._trackKeys()
    else tracker._trackContents()
    const wrapPair = (pair: unknown): unknown => (pair as unknown[]).map(wrap)
    return mapIterator(collectionOf(tracker)[name](), name === "entries" ? wrapPair : wrap)
  }

const getOrInsert =
  (name: string): Method =>
  (tracker, wrap, key, fallback) => {
    if (!tracker._has(toRaw(key))) {
      insert(tracker, wrap, key, name === "getOrInsert" ? fallback : (fallback as Native)(key))
    }
    return get(tracker, wrap, key)
  }

/**
 * `union`, `isSubsetOf` and their kind. One set may hold an object and the other its proxy, so the
 * native method runs on a copy that holds only proxies, and sees the other set's members as proxies.
 */
const setOperation =
  (name: PropertyKey): Method =>
  (tracker, wrap, other) => {
    const copy = new Set(tracker._proxy as Set<unknown>)
    const { size, has, keys } = Object(other) as Set<unknown>
    // An argument without `has` and `keys` is passed on as it is, so that the native error is thrown.
    const operand = isFunction(has) &&
      isFunction(keys) && {
        size,
        has: (item: unknown) =>
          has.call(other, toRaw(item)) || (item !== toRaw(item) && has.call(other, item)),
        keys: () => mapIterator(keys.call(other), wrap),
      }
    return (copy[name as never] as Native)(operand || other)
  }

const has: Method = (tracker, _, key) => {
  tracker._trackPresence(toRaw(key))
  return tracker._has(toRaw(key))
}

const clear: Method = tracker =>
  batch(() => {
    for (const key of tracker._keys()) drop(tracker, key)
  })

const forEach: Method = (tracker, wrap, callback, self) => {
  tracker._trackContents()
  collectionOf(tracker).forEach((value, key) => {
    ;(callback as Native).call(self, wrap(value), wrap(key), tracker._proxy)
  })
}

const remove: Method = (tracker, _, key) => drop(tracker, toRaw(key))

export function collectionMethod(key: PropertyKey, isMap: boolean): Method {
  if (key === "keys" || key === "values" || key === "entries") return iterate(key)
  if (key === Symbol.iterator) return iterate(isMap ? "entries" : "values")
  if (key === "getOrInsert" || key === "getOrInsertComputed") return getOrInsert(key)
  const methods = { get, has, set: insert, add: insert, delete: remove, clear, forEach }
  return methods[key as keyof typeof methods] ?? setOperation(key)
}
