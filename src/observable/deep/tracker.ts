import { isObject, isPlainObject } from "../checks.js"
import { publish } from "../graph/scheduler.js"
import { freshVersion } from "../graph/signals.js"
import { type Trigger, trackNewTrigger } from "../graph/trigger.js"
import { isObservable } from "../sources/contract.js"
import { type KeyTriggers, pruneLater, trackKey } from "./key-triggers.js"

/** The value of a key that is not there. */
export const ABSENT = Symbol()

export type Edit = [key: unknown, from: unknown, to: unknown]
export type Entry = [key: unknown, value: unknown]
export type Kind = "object" | "array" | "map" | "set"

/** Hears of every edit at or below a tracker. */
export interface Recorder {
  _record(tracker: Tracker, edits: Edit[]): void
  /** Hears of an assignment of the value that was there. */
  _touch?(tracker: Tracker, key: unknown): void
}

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
  _editedAt = 0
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

  /** Wakes the readers that the edits concern. */
  _announce(edits: Edit[]): void {
    this._editedAt = freshVersion()
    let keyEdits: Edit[] | undefined
    for (const edit of edits) {
      const key = edit[0]
      const from = edit[1]
      const to = edit[2]
      this._valueTriggers?.get(key)?._change(from, to, Object.is)
      if (from !== ABSENT && to !== ABSENT) continue
      keyEdits ??= []
      keyEdits.push([key, from === ABSENT ? ABSENT : true, to === ABSENT ? ABSENT : true])
      this._presenceTriggers?.get(key)?._change(from === ABSENT, to === ABSENT, Object.is)
      if (to !== ABSENT) continue
      pruneLater(this, this._valueTriggers, key)
      pruneLater(this, this._presenceTriggers, key)
    }
    if (keyEdits && this._keysTrigger) this._announceMany(this._keysTrigger, keyEdits)
    if (this._contentsTrigger) this._announceMany(this._contentsTrigger, edits)
    publish()
  }

  /** The trigger keeps what it is first given in a flush, where the edits so add up. */
  _announceMany(trigger: Trigger, edits: Edit[]): void {
    const first = { _edits: edits, _originals: undefined as Map<unknown, unknown> | undefined }
    trigger._change(first, first, origin => {
      origin._originals ??= this._addUp(new Map(), origin._edits)
      return !this._addUp(origin._originals, edits).size
    })
  }

  /** Leaves in `originals` the first value of each key that is now different. */
  _addUp(originals: Map<unknown, unknown>, edits: Edit[]): Map<unknown, unknown> {
    for (const [key, from, to] of edits) {
      // A key that comes back is at the end, so the order may have changed.
      const moved = from === ABSENT && this._kind !== "array"
      if (!originals.has(key)) originals.set(key, from)
      else if (!moved && Object.is(originals.get(key), to)) originals.delete(key)
    }
    return originals
  }
}
