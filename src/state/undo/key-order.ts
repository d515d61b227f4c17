import { put } from "../../observable/deep/edit.js"
import type { KeyEdit } from "../../observable/deep/record.js"
import { ABSENT, type Tracker, toRaw } from "../../observable/deep/tracker.js"

/** Takes a key out and adds it again, which is the only way to move it to the end. */
function moveToEnd(tracker: Tracker, key: unknown): void {
  const raw = tracker._raw
  if (raw instanceof Map || raw instanceof Set) {
    const stored = tracker._storedKey(key)
    const value = raw instanceof Map && raw.get(stored)
    if (raw.delete(stored)) raw instanceof Map ? raw.set(stored, value) : raw.add(stored)
  } else {
    const descriptor = Object.getOwnPropertyDescriptor(raw, key as PropertyKey)
    if (descriptor && Reflect.deleteProperty(raw, key as PropertyKey)) {
      Object.defineProperty(raw, key as PropertyKey, descriptor)
    }
  }
}

/**
 * Lets a deleted key of an object, a Map or a Set come back in its old place. The keys are numbered
 * once, before the first is deleted, so that no later deletion has to search for its neighbours.
 */
export class KeyOrder {
  _ranks = new Map<unknown, number>()
  _nextRank = 0

  constructor(readonly _tracker: Tracker) {
    for (const key of _tracker._keys()) this._ranks.set(key, this._nextRank++)
  }

  /** Keeps up with an edit. If that deleted a key, it returns the rank which the key had. */
  _follow({ _key, _from, _to }: Pick<KeyEdit, "_key" | "_from" | "_to">): number | undefined {
    if (_from === ABSENT) this._ranks.set(_key, this._nextRank++)
    if (_to !== ABSENT) return undefined
    const rank = this._ranks.get(_key)
    this._ranks.delete(_key)
    return rank
  }

  _restore(key: unknown, value: unknown, rank: number): void {
    const tracker = this._tracker
    const later = tracker._keys().filter(other => (this._ranks.get(other) ?? Infinity) > rank)
    this._ranks.set(key, rank)
    put(tracker, key, toRaw(value))
    // No value changes, so this is no edit. The readers of the order were woken by the new key.
    for (const other of later) moveToEnd(tracker, other)
  }
}
