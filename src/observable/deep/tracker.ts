import { isObject, isPlainObject } from "../checks.js"
import { Atom, freshVersion } from "../graph/atom.js"
import { write } from "../graph/scheduler.js"
import { isObservable } from "../sources/contract.js"
import { KeyAtoms } from "./key-atoms.js"

/** The value of a key that is not there. */
export const ABSENT = Symbol()

export type Edit = [key: unknown, from: unknown, to: unknown]
export type Entry = [key: unknown, value: unknown]
export type Kind = "object" | "array" | "map" | "set"

/** Hears of every edit at or below a tracker. */
export interface Recorder {
  _record(tracker: Tracker, edits: Edit[]): void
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
  if (tracker || selfTracking.has(value) || Object.isFrozen(value)) return tracker
  const kind = kindOf(value)
  if (kind) {
    tracker = new Tracker(value, kind)
    trackers.set(value, tracker)
  }
  return tracker
}

/** What nyooom knows of one container: who reads which part of it, and what holds it. */
export class Tracker {
  _proxy: object | undefined
  _valueAtoms: KeyAtoms | undefined
  _presenceAtoms: KeyAtoms | undefined
  _keysAtom: Atom | undefined
  _contentsAtom: Atom | undefined
  /** One entry for each place that holds this container, while a recorder is above it. */
  _parents: Tracker[] = []
  _recorders: Recorder[] = []
  _editedAt = 0

  constructor(
    readonly _raw: object,
    readonly _kind: Kind,
  ) {}

  _trackValue(key: unknown): void {
    this._valueAtoms ??= new KeyAtoms(this)
    this._valueAtoms._track(key)
  }

  _trackPresence(key: unknown): void {
    this._presenceAtoms ??= new KeyAtoms(this)
    this._presenceAtoms._track(key)
  }

  _trackKeys(): void {
    this._keysAtom ??= new Atom()
    this._keysAtom._track()
  }

  /** One dependency on all keys and values, in place of one for each. */
  _trackContents(): void {
    this._contentsAtom ??= new Atom()
    this._contentsAtom._track()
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
    if (raw instanceof Set) return raw.has(this._storedKey(key)) ? key : ABSENT
    if (raw instanceof Map) {
      const stored = this._storedKey(key)
      return raw.has(stored) ? toRaw(raw.get(stored)) : ABSENT
    }
    const descriptor = Object.getOwnPropertyDescriptor(raw, key as PropertyKey)
    return descriptor ? toRaw(descriptor.get ?? descriptor.value) : ABSENT
  }

  _has(key: unknown): boolean {
    return this._peek(key) !== ABSENT
  }

  _entries(): Entry[] {
    const raw = this._raw
    const keys =
      raw instanceof Map || raw instanceof Set ? [...raw.keys()].map(toRaw) : Reflect.ownKeys(raw)
    return keys.map(key => [key, this._peek(key)])
  }

  /** The containers that this one holds directly, once for each place. */
  _children(): Tracker[] {
    const children: Tracker[] = []
    const add = (value: unknown): void => {
      const child = trackerOf(value)
      if (child) children.push(child)
    }
    if (Array.isArray(this._raw)) {
      this._raw.forEach(add)
    } else {
      for (const [key, value] of this._entries()) {
        add(value)
        if (this._kind === "map") add(key)
      }
    }
    return children
  }

  /** Wakes the readers that the edits concern. */
  _announce(edits: Edit[]): void {
    this._editedAt = freshVersion()
    const keyEdits: Edit[] = []
    write(() => {
      for (const [key, from, to] of edits) {
        this._valueAtoms?.get(key)?._change(from, to, Object.is)
        if (from !== ABSENT && to !== ABSENT) continue
        keyEdits.push([key, from === ABSENT ? ABSENT : true, to === ABSENT ? ABSENT : true])
        this._presenceAtoms?.get(key)?._change(from === ABSENT, to === ABSENT, Object.is)
        if (to !== ABSENT) continue
        this._valueAtoms?._removed(key)
        this._presenceAtoms?._removed(key)
      }
      if (keyEdits.length) this._announceMany(this._keysAtom, keyEdits)
      this._announceMany(this._contentsAtom, edits)
    })
  }

  /** The atom keeps the first map that it is given in a flush, where the edits so add up. */
  _announceMany(atom: Atom | undefined, edits: Edit[]): void {
    atom?._change(new Map(), new Map(), originals => !this._addUp(originals, edits).size)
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
