/**
 * What a history knows beside its steps: the places of items and keys, and what came from elsewhere
 * and when. All of it hangs weakly on the containers, and only what a step may still ask about is kept.
 */

import { isObject } from "../../observable/checks.js"
import { ancestry } from "../../observable/deep/links.js"
import { wrap } from "../../observable/deep/proxy.js"
import {
  type Edit,
  growthOf,
  isSplice,
  type KeyEdit,
  type Splice,
} from "../../observable/deep/record.js"
import { ABSENT, existingTracker, type Tracker } from "../../observable/deep/tracker.js"
import { createKeyOf, type KeyOf, keyOfState } from "../shared/keys.js"
import type { KeyOrder } from "./key-order.js"
import { matchSlots, Slots } from "./slots.js"

/** What was received for one container. Times are readings of the ledger's clock. */
interface Received {
  /** The last edit of the container itself, and the last at any depth of it. */
  _at: number
  _deeplyAt: number
  /** The last edit that made the items of an array change places, as a write to an index does not. */
  _shiftedAt?: number
  /** How many items an array has gained from elsewhere, less those that it has lost. */
  _growth?: number
  /** The keys that were written, oldest first. `_wasAbsent` says that no step has seen this one. */
  _keys?: Map<unknown, { _at: number; _wasAbsent: boolean }>
  /** The names of items that were taken out of an array. See `_nameOf`. */
  _removals?: { _name: unknown; _at: number }[]
}

const idOf = /* @__PURE__ */ createKeyOf(undefined)

export class Ledger {
  /**
   * Goes up at each received edit, and when a reversal pins an item. Whatever has a later time than a
   * change came after that change.
   */
  _clock = 0
  /** The times of the oldest and the newest step that are kept. */
  _firstStepAt = 0
  _lastStepAt = 0
  _slots = new WeakMap<Tracker, Slots>()
  _keyOrders = new WeakMap<Tracker, KeyOrder>()
  _received = new WeakMap<Tracker, Received>()
  /** When an object was last put somewhere, or taken out of an array, from elsewhere. */
  _displacedAt = new WeakMap<object, number>()
  /** The array in which an item first came from elsewhere, and when. The item may outlive that array. */
  _arrivals = new WeakMap<Tracker, { _array: WeakRef<Tracker>; _at: number }>()

  readonly _keyOf: KeyOf

  constructor(readonly _root: Tracker) {
    this._keyOf = keyOfState.get(_root) ?? idOf
  }

  /**
   * What a value in `holder` and a copy of it have in common: its `id`, or itself if it is no object.
   * In an array, the state's `key` option comes before the `id`.
   */
  _nameOf(value: unknown, holder: Tracker | undefined): unknown {
    if (!isObject(value)) return value
    return holder?._kind === "array" ? this._keyOf(value) : idOf(value)
  }

  _slotsOf(tracker: Tracker): Slots {
    const slots = this._slots.get(tracker) ?? new Slots(tracker)
    this._slots.set(tracker, slots)
    return slots
  }

  _isInState(tracker: Tracker): boolean {
    return ancestry([tracker]).has(this._root)
  }

  _wasDisplaced(value: unknown, since: number): boolean {
    return isObject(value) && (this._displacedAt.get(value) ?? 0) > since
  }

  _wasEditedInside(tracker: Tracker, since: number): boolean {
    return (this._received.get(tracker)?._deeplyAt ?? 0) > since
  }

  /** Notes that a container holds something which no earlier step may take out of the state. */
  _protect(container: Tracker): Received {
    this._clock++
    for (const tracker of ancestry([container], this._root)) {
      const received = this._received.get(tracker) ?? { _at: 0, _deeplyAt: 0 }
      received._deeplyAt = this._clock
      this._received.set(tracker, received)
    }
    const received = this._received.get(container) as Received
    received._at = this._clock
    return received
  }

  _receive(edit: Edit): void {
    const received = this._protect(edit._tracker)
    if (isSplice(edit)) this._receiveItems(edit, received)
    else this._receiveKey(edit, received)
  }

  _displace(value: unknown): void {
    if (isObject(value)) this._displacedAt.set(value, this._clock)
  }

  _receiveKey(edit: KeyEdit, received: Received): void {
    this._keyOrders.get(edit._tracker)?._follow(edit)
    this._displace(wrap(edit._to))
    received._keys ??= new Map()
    const keys = received._keys
    const earlier = keys.get(edit._key)
    const _wasAbsent =
      earlier && earlier._at > this._lastStepAt
        ? earlier._wasAbsent
        : edit._from === ABSENT && !earlier
    keys.delete(edit._key)
    if (!_wasAbsent || edit._to !== ABSENT) keys.set(edit._key, { _at: this._clock, _wasAbsent })
    for (const [key, { _at }] of keys) {
      if (_at > this._firstStepAt) break
      keys.delete(key)
    }
  }

  _receiveItems(edit: Splice, received: Received): void {
    const _at = this._clock
    const { _removed, _added } = this._slotsOf(edit._tracker)._follow(edit, removed =>
      matchSlots(removed, edit._added, _at),
    )
    const old = new Set(Object.values(edit._removed))
    received._growth = (received._growth ?? 0) + growthOf(edit)
    if (growthOf(edit) || edit._added.every(item => old.has(item))) received._shiftedAt = _at
    for (const slot of Object.values(_added)) {
      if (slot._receivedAt !== _at) continue
      this._displace(slot._value)
      const item = existingTracker(slot._value)
      if (item && !this._arrivals.has(item))
        this._arrivals.set(item, { _array: new WeakRef(edit._tracker), _at })
    }
    for (const slot of Object.values(_removed)) {
      if (!slot._isGone) continue
      this._displace(slot._value)
      // An item that came and went from elsewhere since the last step leaves no trace.
      if (slot._receivedAt > this._lastStepAt) continue
      received._removals ??= []
      received._removals.push({ _name: this._nameOf(slot._value, edit._tracker), _at })
    }
    const removals = received._removals ?? []
    const firstNeeded = removals.findIndex(each => each._at > this._firstStepAt)
    removals.splice(0, firstNeeded < 0 ? removals.length : firstNeeded)
  }
}
