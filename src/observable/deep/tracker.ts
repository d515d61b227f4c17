/**
 * Problem: users change plain objects, arrays, Maps and Sets (containers, in these files), and only the
 * readers of what changed should run. Nothing may be added to those objects.
 *
 * Idea: each container has one tracker, found through a WeakMap, and one proxy. A read through the proxy
 * depends on one of the tracker's triggers. A write goes to edit.ts, which changes those triggers.
 *
 * Invariant: edits and keys speak of raw objects, and users only get proxies. A container that the user
 * has filled may hold either, so whatever is read from one goes through `toRaw`.
 */

import { isObject, isPlainObject } from "../checks.js"
import { type Trigger, trackNewTrigger } from "../graph/trigger.js"
import { isObservable } from "../sources/contract.js"
import { KeyTriggers } from "./key-triggers.js"
import type { Recorder } from "./record.js"

/** The value of a key that is not there. */
export const ABSENT = Symbol()

export type Entry = [key: unknown, value: unknown]
export type Kind = "object" | "array" | "map" | "set"

/** Each tracker, under its raw object and under its proxy. */
export const trackers = new WeakMap<object, Tracker>()

/** The proxies that `listener` makes. They track their own reads, so they get no second proxy. */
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

/**
 * The tracker of a container, which is made if need be. A frozen one gets none, and is not looked into.
 */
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

/** What nyooom knows of one container: who reads which part of it, and what holds it. */
export class Tracker {
  _proxy: object | undefined = undefined
  /** For readers of `object.key`, and of `key in object`. */
  _valueTriggers: KeyTriggers | undefined = undefined
  _presenceTriggers: KeyTriggers | undefined = undefined
  /** For readers of all keys or the size, and of all keys and values. */
  _keysTrigger: Trigger | undefined = undefined
  _contentsTrigger: Trigger | undefined = undefined
  /** A container that holds this one, and in how many places. See links.ts for these fields. */
  _parent: Tracker | undefined = undefined
  _places = 0
  /** Further containers that hold it, each with its number of places. Most data is a tree, with none. */
  _otherParents: Map<Tracker, number> | undefined = undefined
  /** The container that it was taken out of in this flush. */
  _formerParent: Tracker | undefined = undefined
  /** The key that it was last put under. It may be outdated, but often saves searching a large parent. */
  _lastKey: unknown = undefined
  _recorders: Recorder[] | undefined = undefined
  /** The top container of the state that it was first linked into. */
  _home: Tracker | undefined = undefined
  /**
   * Set on the top container of a state that also changes from outside, as a StoredState does. Every
   * reader of the state depends on this trigger, which never changes. The outside source holds it, and
   * so keeps the effects on the state alive, and through them the state, for as long as there are any.
   */
  declare _anchor?: Trigger

  constructor(
    public _raw: object,
    readonly _kind: Kind,
  ) {}

  /** Makes the running reader depend on `trigger`, or on a new one, and returns that. */
  _track(trigger: Trigger | undefined): Trigger | undefined {
    ;(this._home ?? this)._anchor?._track()
    trigger?._track()
    return trigger ?? trackNewTrigger()
  }

  /** Returns the triggers, which are made when the first is needed. */
  _trackKey(triggers: KeyTriggers | undefined, key: unknown): KeyTriggers | undefined {
    const known = triggers?.get(key)
    const trigger = this._track(known)
    return known || !trigger ? triggers : (triggers ?? new KeyTriggers(this))._add(key, trigger)
  }

  _trackValue(key: unknown): void {
    this._valueTriggers = this._trackKey(this._valueTriggers, key)
  }

  _trackPresence(key: unknown): void {
    this._presenceTriggers = this._trackKey(this._presenceTriggers, key)
  }

  _trackKeys(): void {
    this._keysTrigger = this._track(this._keysTrigger)
  }

  /** One dependency on all keys and values, in place of one for each. */
  _trackContents(): void {
    this._contentsTrigger = this._track(this._contentsTrigger)
  }

  /** The form in which a Map or a Set holds a key: as the raw object or, if the user put that in, as its proxy. */
  _storedKey(key: unknown): unknown {
    const tracker = existingTracker(key)
    if (!tracker) return key
    const { _proxy, _raw } = tracker
    return _proxy && (this._raw as Set<unknown>).has(_proxy) ? _proxy : _raw
  }

  /** The raw value under a key, or `ABSENT`. For a getter it gives the function, and does not call it. */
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
