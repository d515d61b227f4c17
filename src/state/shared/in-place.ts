/** Shows a new value in the existing objects, so that only the readers of what differs wake. */

import { isObject, setOwn } from "../../observable/checks.js"
import { editItems, refill } from "../../observable/deep/edit.js"
import { ancestry, placesIn } from "../../observable/deep/links.js"
import { createEmpty } from "../../observable/deep/snapshot.js"
import {
  type Entry,
  existingTracker,
  kindOf,
  Tracker,
  toRaw,
  trackers,
} from "../../observable/deep/tracker.js"
import { isEqual } from "./compare.js"
import { identityOf, type KeyOf } from "./keys.js"

/** Objects that the user has assigned. Any of them may be a constant. */
export const borrowed = new WeakSet<object>()

/** Moves a proxy onto a copy of its object, so that it can follow and the object stay as it is. */
function takeCopy(tracker: Tracker): void {
  const original = tracker._raw
  const isCollection = original instanceof Map || original instanceof Set
  tracker._eachChild(child => borrowed.add(child._raw))
  tracker._raw = isCollection
    ? new (original.constructor as MapConstructor)(original as Map<unknown, unknown>)
    : Object.defineProperties(
        createEmpty(original, tracker._kind),
        Object.getOwnPropertyDescriptors(original),
      )
  trackers.delete(original)
  trackers.set(tracker._raw, tracker)
}

/** Changing an object that is another state's, or that stands in two places, would change both. */
function isShared(tracker: Tracker, root: Tracker): boolean {
  if (tracker._places < 2 && !tracker._otherParents) return false
  const above = ancestry([tracker])
  if (tracker._home !== root && above.has(tracker._home as Tracker)) return true
  const ours = [...above].filter(
    parent => placesIn(tracker, parent) && ancestry([parent]).has(root),
  )
  return ours.reduce((places, parent) => places + placesIn(tracker, parent), 0) > 1
}

/** Returns a function that hands out each of `entries` once, to a value of the same identity. */
function createPool(entries: Entry[], keyOf: KeyOf): (value: unknown) => Entry | undefined {
  const pool = new Map<unknown, Entry[]>()
  for (const entry of entries.filter(([, item]) => isObject(item)).reverse()) {
    const identity = identityOf(entry[1], keyOf)
    const alike = pool.get(identity) ?? []
    pool.set(identity, alike)
    alike.push(entry)
  }
  return value => (isObject(value) ? pool.get(identityOf(value, keyOf))?.pop() : undefined)
}

export class Patch {
  _seen = new Set<unknown>()

  constructor(
    readonly _root: Tracker,
    readonly _keyOf: KeyOf,
  ) {}

  /**
   * Makes the raw value `current` equal to `next`, and returns the value to keep. `parent` holds it
   * under `key`. Members of a Set and keys of a Map come without those.
   */
  _apply(current: unknown, next: unknown, parent?: Tracker, key?: unknown): unknown {
    if (isEqual(current, next)) return current
    const tracker = existingTracker(current)
    const canPatch =
      tracker &&
      tracker._kind === kindOf(next) &&
      Object.isExtensible(current) &&
      !this._seen.has(next) &&
      !isShared(tracker, this._root)
    if (!canPatch) return next
    if (borrowed.has(tracker._raw)) {
      if (!parent || tracker._otherParents) return next
      takeCopy(tracker)
      // To readers it is the same proxy, so this is no edit.
      if (parent._raw instanceof Map) parent._raw.set(parent._storedKey(key), tracker._raw)
      else setOwn(parent._raw, key as string, tracker._raw)
    }
    this._seen.add(next)
    if (Array.isArray(next)) this._applyItems(tracker, next)
    else this._applyEntries(tracker, next as object)
    return tracker._raw
  }

  _applyItems(tracker: Tracker, next: unknown[]): void {
    const current = tracker._raw as unknown[]
    const isSame = (mine: number, theirs: number): boolean =>
      mine in current === theirs in next && isEqual(current[mine], next[theirs])
    // Most changes leave both ends of a list as they are.
    const shortest = Math.min(current.length, next.length)
    let [start, tail] = [0, 0]
    while (start < shortest && isSame(start, start)) start++
    while (start + tail < shortest && isSame(current.length - tail - 1, next.length - tail - 1))
      tail++
    const middle = current.slice(start, current.length - tail)
    const take = createPool(
      middle.map((item, index) => [start + index, toRaw(item)]),
      this._keyOf,
    )
    const items = next.slice(start, next.length - tail).map(value => {
      const [index, item] = take(value) ?? []
      return this._apply(item, value, tracker, index)
    })
    const rest = items.concat(current.slice(current.length - tail))
    const refillFromStart = (): void => {
      current.length = start
      rest.forEach((item, index) => {
        current[start + index] = item
      })
      current.length = next.length
    }
    editItems(tracker, refillFromStart, start)
  }

  _applyEntries(tracker: Tracker, next: object): void {
    const kind = tracker._kind
    // Set members and map keys have no name to be found by.
    const take =
      kind !== "object" &&
      createPool(
        tracker._keys().map(key => [key, key]),
        this._keyOf,
      )
    const entries = new Tracker(next, kind)._entries().map(([given, value]): Entry => {
      const key = take ? this._apply(take(given)?.[1], given) : given
      return [key, kind === "set" ? key : this._apply(tracker._peek(key), value, tracker, key)]
    })
    refill(tracker, entries)
  }
}
