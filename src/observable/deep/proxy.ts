/** The proxy of a container: reads are tracked, writes go to edit.ts, and what is read out is a proxy too. */

import { isFunction, isObject } from "../checks.js"
import { batch } from "../graph/scheduler.js"
import { arrayMethod, type Native } from "./array-methods.js"
import { collectionMethod } from "./collection-methods.js"
import { drop, editItems, editKey, put } from "./edit.js"
import { existingTracker, type Tracker, trackerOf, trackers } from "./tracker.js"

/** One stand-in for each native method of a kind of container, so that `list.push === list.push`. */
const standIns = { array: new Map(), map: new Map(), set: new Map() }

function standIn(kind: keyof typeof standIns, name: PropertyKey, native: Native): Native {
  let result: Native | undefined = standIns[kind].get(name)
  if (!result) {
    const method = kind === "array" ? arrayMethod(name) : collectionMethod(name, kind === "map")
    if (!method) return native
    result = function (this: unknown, ...parameters) {
      const tracker = existingTracker(this)
      return tracker ? method(tracker, wrap, ...parameters) : native.apply(this, parameters)
    }
    standIns[kind].set(name, result)
  }
  return result
}

/**
 * The traps ignore the proxy's target and ask the tracker for the object. A StoredState swaps an object
 * that the user assigned for a copy, before it writes another tab's changes into it. See `takeCopy`.
 */
class ObjectHandler implements ProxyHandler<object> {
  constructor(readonly _tracker: Tracker) {}

  get(_: object, key: PropertyKey, receiver: unknown): unknown {
    const raw = this._tracker._raw
    const value: unknown = Reflect.get(raw, key, receiver)
    if (isFunction(value) && Array.isArray(raw) && !Object.hasOwn(raw, key)) {
      return standIn("array", key, value)
    }
    this._tracker._trackValue(key)
    if (!isObject(value)) return value
    const descriptor = Object.getOwnPropertyDescriptor(raw, key)
    // Otherwise `values[a][b] = c`, with keys from outside, could write to `Object.prototype`.
    if (!descriptor) return key === "__proto__" ? undefined : value
    // For a property that is neither writable nor configurable, a proxy must return the very value.
    return descriptor.writable === false && !descriptor.configurable ? value : wrap(value)
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: unknown): boolean {
    const raw = this._tracker._raw
    const tracker = this._tracker
    // A setter's own writes are the edits. An object that inherits from the proxy gets the key itself.
    if (receiver !== tracker._proxy || Object.getOwnPropertyDescriptor(raw, key)?.set) {
      return batch(() => Reflect.set(raw, key, value, receiver))
    }
    return key === "length" && Array.isArray(raw)
      ? this.defineProperty(raw, key, { value })
      : put(tracker, key, value)
  }

  defineProperty(_: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const raw = this._tracker._raw
    const define = (): boolean => Reflect.defineProperty(raw, key, descriptor)
    return key === "length" && Array.isArray(raw)
      ? editItems(this._tracker, define, descriptor.value >>> 0)
      : editKey(this._tracker, key, define)
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    return drop(this._tracker, key)
  }

  has(_: object, key: PropertyKey): boolean {
    const raw = this._tracker._raw
    // Array methods ask whether an index is there and then read it, so one trigger serves for both.
    if (Array.isArray(raw)) this._tracker._trackValue(key)
    else this._tracker._trackPresence(key)
    return key in raw
  }

  getOwnPropertyDescriptor(_: object, key: PropertyKey): PropertyDescriptor | undefined {
    const raw = this._tracker._raw
    this.has(raw, key)
    const descriptor = Object.getOwnPropertyDescriptor(raw, key)
    if (descriptor?.writable) descriptor.value = wrap(descriptor.value)
    return descriptor
  }

  ownKeys(_: object): (string | symbol)[] {
    const raw = this._tracker._raw
    // In an array with holes, any splice may change which indices there are.
    if (Array.isArray(raw)) this._tracker._trackContents()
    else this._tracker._trackKeys()
    return Reflect.ownKeys(raw)
  }
}

class CollectionHandler implements ProxyHandler<object> {
  constructor(readonly _tracker: Tracker) {}

  get(_: object, key: PropertyKey): unknown {
    const raw = this._tracker._raw
    const kind = this._tracker._kind as "map" | "set"
    const known: unknown = standIns[kind].get(key)
    if (known && !Object.hasOwn(raw, key)) return known
    if (key === "size") this._tracker._trackKeys()
    if (key === "__proto__") return undefined
    const value: unknown = Reflect.get(raw, key)
    return isFunction(value) && !(key in Object.prototype) && !Object.hasOwn(raw, key)
      ? standIn(kind, key, value)
      : value
  }
}

/** The one proxy of a container. Any other value is returned as it is. */
export function wrap<T>(value: T): T {
  const tracker = trackerOf(value)
  if (!tracker) return value
  if (!tracker._proxy) {
    const isCollection = tracker._kind === "map" || tracker._kind === "set"
    const Handler = isCollection ? CollectionHandler : ObjectHandler
    tracker._proxy = new Proxy(tracker._raw, new Handler(tracker))
    trackers.set(tracker._proxy, tracker)
  }
  return tracker._proxy as T
}
