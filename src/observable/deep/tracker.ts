import { isObject, isPlainObject } from "../checks.js"
import { type Trigger, trackNewTrigger } from "../graph/trigger.js"
import { isObservable } from "../sources/contract.js"
import { type KeyTriggers, trackKey } from "./key-triggers.js"
import type { Recorder } from "./record.js"

/** The value of a key that is not there. */
export const ABSENT = Symbol()

export type Edit = [key: unknown, from: unknown, to: unknown]
export type Entry = [key: unknown, value: unknown]
export type Kind = "object" | "array" | "map" | "set"

/** Each tracker, under its raw object and under its proxy. */
export const trackers = new WeakMap<object, Tracker>()

/** Proxies that track themselves, and so are held as they are. */
export const selfTracking = new WeakSet<object>()

export const existingTracker = (value: unknown): Tracker | undefined =>
  isObject(value) ? trackers.get(value) : undefined

export const toRaw = <T>(value: T): T => (existingTracker(value)?._raw as T) ?? value

/** Whether reading from `value` is tracked. */
export const isLiveObject = (value: unknown): value is object =>
  isObject(value) && (trackers.get(value)?._proxy === value || selfTracking.has(value))

/** The kind of container that `value` is. Instances of subclasses are none. */
export function kindOf(value: unknown): Kind | undefined {
  if (!isObject(value)) return undefined
  const prototype: unknown = Object.getPrototypeOf(value)
  if (Array.isArray(prototype) && Array.isArray(value)) return "array"
  if (prototype === Map.prototype) return "map"
  if (prototype === Set.prototype) return "set"
  return isPlainObject(value) && !isObservable(value) ? "object" : undefined
}

export function trackerOf(value: unknown): Tracker | undefined {
  if (!isObject(value)) return undefined
  let tracker = trackers.get(value)
  const kind = !tracker && !selfTracking.has(value) && kindOf(value)
  if (kind && (Object.isExtensible(value) || !Object.isFrozen(value))) {
    tracker = new Tracker(value, kind)
    trackers.set(value, tracker)
  }
  return tracker
}

function track(trigger: Trigger | undefined): Trigger | undefined {
  trigger?._track()
  return trigger ?? trackNewTrigger()
}

/** What nyooom knows of one container: who reads which part of it, and what holds it. */
export class Tracker {
  _proxy: object | undefined = undefined
  _valueTriggers: KeyTriggers | undefined = undefined
  _presenceTriggers: KeyTriggers | undefined = undefined
  _keysTrigger: Trigger | undefined = undefined
  _contentsTrigger: Trigger | undefined = undefined
  /** While a recorder is above it: a container that holds it, and in how many places. */
  _parent: Tracker | undefined = undefined
  _places = 0
  /** The same for any others. Most have none. */
  _otherParents: Map<Tracker, number> | undefined = undefined
  /** The key that it was last put under, which saves searching a large parent. */
  _lastKey: unknown = undefined
  _recorders: Recorder[] | undefined = undefined
  /** The container that it was taken out of. `_from` is emptied at the end of that flush. */
  _departure: { _from: Tracker | undefined } | undefined = undefined
  /** The root under which it was first linked. */
  _home: Tracker | undefined = undefined
  /** On a root that changes by itself: a trigger that all its readers depend on, so that they can be held. */
  declare _anchor?: Trigger

  constructor(
    public _raw: object,
    readonly _kind: Kind,
  ) {}

  _trackAnchor(): void {
    ;(this._home ?? this)._anchor?._track()
  }

  _trackValue(key: unknown): void {
    this._trackAnchor()
    this._valueTriggers = trackKey(this, this._valueTriggers, key)
  }

  _trackPresence(key: unknown): void {
    this._trackAnchor()
    this._presenceTriggers = trackKey(this, this._presenceTriggers, key)
  }

  _trackKeys(): void {
    this._trackAnchor()
    this._keysTrigger = track(this._keysTrigger)
  }

  /** One dependency on all keys and values, in place of one for each. */
  _trackContents(): void {
    this._trackAnchor()
    this._contentsTrigger = track(this._contentsTrigger)
  }

  /** A collection that the user filled may hold an object's proxy instead of the object. */
  _storedKey(key: unknown): unknown {
    const tracker = existingTracker(key)
    if (!tracker) return key
    const { _proxy, _raw } = tracker
    return _proxy && (this._raw as Set<unknown>).has(_proxy) ? _proxy : _raw
  }

  /** The raw value under a key, or `ABSENT`. It calls no getter. */
  _peek(key: unknown): unknown {
    const raw = this._raw
    if (this._kind === "set" || this._kind === "map") {
      const stored = this._storedKey(key)
      const value = this._kind === "map" ? (raw as Map<unknown, unknown>).get(stored) : undefined
      if (value === undefined && !(raw as Set<unknown>).has(stored)) return ABSENT
      return this._kind === "map" ? toRaw(value) : key
    }
    const descriptor = Object.getOwnPropertyDescriptor(raw, key as PropertyKey)
    return descriptor ? toRaw(descriptor.get ?? descriptor.value) : ABSENT
  }

  _has(key: unknown): boolean {
    return this._peek(key) !== ABSENT
  }

  _keys(): unknown[] {
    const raw = this._raw
    return raw instanceof Map || raw instanceof Set
      ? [...raw.keys()].map(toRaw)
      : Reflect.ownKeys(raw)
  }

  _entries(): Entry[] {
    return this._keys().map(key => [key, this._peek(key)])
  }

  /** Visits the containers that this one holds directly, once for each place. */
  _eachChild(visit: (child: Tracker, key: unknown) => void): void {
    const add = (value: unknown, key: unknown): void => {
      const child = trackerOf(value)
      if (child) visit(child, key)
    }
    if (Array.isArray(this._raw)) {
      this._raw.forEach(add)
    } else {
      for (const key of this._keys()) {
        add(this._peek(key), key)
        if (this._kind === "map") add(key, key)
      }
    }
  }
}
