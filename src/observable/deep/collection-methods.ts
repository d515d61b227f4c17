import { isFunction } from "../checks.js"
import { type Method, mapIterator } from "./array-methods.js"
import { drop, editKeys, put } from "./edit.js"
import { type Tracker, toRaw } from "./tracker.js"

type Native = (...parameters: unknown[]) => unknown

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
  (computes: boolean): Method =>
  (tracker, wrap, key, fallback) => {
    if (!tracker._has(toRaw(key))) {
      insert(tracker, wrap, key, computes ? (fallback as Native)(key) : fallback)
    }
    return get(tracker, wrap, key)
  }

/** `union`, `isSubsetOf` and their kind, on copies in which each object has one identity. */
const setOperation =
  (name: PropertyKey): Method =>
  (tracker, wrap, other) => {
    const copy = new Set(tracker._proxy as Set<unknown>)
    const { size, has, keys } = Object(other) as Set<unknown>
    // What is not like a Set goes in as it is, and gets the native error.
    const operand = isFunction(has) &&
      isFunction(keys) && {
        size,
        has: (item: unknown) =>
          has.call(other, toRaw(item)) || (item !== toRaw(item) && has.call(other, item)),
        keys: () => mapIterator(keys.call(other), wrap),
      }
    return (copy[name as never] as Native)(operand || other)
  }

/** The stand-in for a method of Map or Set, whose own methods refuse a proxy. */
export function collectionMethod(name: PropertyKey, isMap: boolean): Method {
  switch (name) {
    case "get":
      return get
    case "set":
    case "add":
      return insert
    case "has":
      return (tracker, _, key) => {
        tracker._trackPresence(toRaw(key))
        return tracker._has(toRaw(key))
      }
    case "delete":
      return (tracker, _, key) => drop(tracker, toRaw(key))
    case "clear":
      return tracker => {
        const collection = collectionOf(tracker)
        editKeys(tracker, tracker._keys(), () => collection.clear())
      }
    case "forEach":
      return (tracker, wrap, callback, self) => {
        tracker._trackContents()
        collectionOf(tracker).forEach((value, key) => {
          ;(callback as Native).call(self, wrap(value), wrap(key), tracker._proxy)
        })
      }
    case "keys":
    case "values":
    case "entries":
      return iterate(name)
    case Symbol.iterator:
      return iterate(isMap ? "entries" : "values")
    case "getOrInsert":
    case "getOrInsertComputed":
      return getOrInsert(name !== "getOrInsert")
    default:
      return setOperation(name)
  }
}
