/**
 * Takes back one step: each change in reverse, newest first. Where others have edited since, a field
 * is set back only if it still has the step's value, and items are found by their slots. What else has
 * to stand is worked out beforehand, in `conflicts.ts`.
 */

import { isObject } from "../../observable/checks.js"
import { drop, put } from "../../observable/deep/edit.js"
import { wrap } from "../../observable/deep/proxy.js"
import { ABSENT, toRaw } from "../../observable/deep/tracker.js"
import { isEqual } from "../shared/compare.js"
import { CarryOver } from "./carry-over.js"
import {
  type Change,
  type ItemsChange,
  isDataChange,
  isItemsChange,
  isOneForOne,
  isOverwrite,
  type KeyChange,
} from "./changes.js"
import { Conflicts } from "./conflicts.js"
import { KeyOrder } from "./key-order.js"
import type { Ledger } from "./ledger.js"
import type { Slot, Slots } from "./slots.js"
import type { Turnover } from "./turnover.js"

/** A Date that has been through storage is another object with the same time. */
const isSame = (one: unknown, other: unknown): boolean =>
  Object.is(one, other) || (one instanceof Date && isEqual(one, other))

export class Reversal {
  /** What takes this reversal back in turn. */
  _inverse: Change[] = []
  _conflicts: Conflicts

  constructor(
    readonly _ledger: Ledger,
    readonly _changes: Change[],
    turnover: Turnover,
  ) {
    this._conflicts = new Conflicts(_ledger, _changes.filter(isDataChange), turnover)
  }

  _run(): Change[] {
    this._conflicts._settle()
    for (const change of [...this._changes].reverse()) {
      if (isDataChange(change) && this._conflicts._kept.has(change._tracker)) continue
      if (isItemsChange(change)) this._revertItems(change)
      else if (isDataChange(change)) this._revertKey(change)
      else this._inverse.push(...[change._revert() ?? []].flat())
    }
    // What was carried over above is part of this reversal, and did not come after it.
    for (const change of this._inverse.filter(isDataChange)) change._time = this._ledger._clock
    return this._inverse
  }

  _revertKey(change: KeyChange): void {
    const { _tracker: tracker, _from: from, _to: to, _rank: rank } = change
    const key = toRaw(change._key)
    const current = wrap(tracker._peek(key))
    const pinned = this._conflicts._pinned
    if (!isSame(current, to) || pinned.has(to) || pinned.has(from)) return
    new CarryOver(this._conflicts, change._time)._prepare(from, to, tracker)
    const orders = this._ledger._keyOrders
    if (from === ABSENT && !orders.has(tracker)) orders.set(tracker, new KeyOrder(tracker))
    const order = orders.get(tracker)
    let _rank: number | undefined
    if (order && rank !== undefined) {
      order._restore(key, from, rank)
    } else {
      if (!(from === ABSENT ? drop(tracker, key) : put(tracker, key, from))) return
      _rank = order?._follow({ _key: key, _from: current, _to: from })
    }
    this._inverse.push({ ...change, _time: this._ledger._clock, _from: current, _to: from, _rank })
  }

  _replace(slots: Slots, index: number, count: number, added: Slot[]): void {
    if (!count && !added.length) return
    const { _tracker } = slots
    this._inverse.push({
      _tracker,
      _time: this._ledger._clock,
      ...slots._replace(index, count, added),
    })
  }

  _revertItems(change: ItemsChange): void {
    const { _index: index, _removed: removed, _added: added } = change
    const slots = this._ledger._slotsOf(change._tracker)
    const isAsLeft =
      !this._conflicts._isContested &&
      slots._at(index - 1) === change._left &&
      added.every((slot, offset) => slots._at(index + offset) === slot)
    if (isAsLeft) {
      this._replace(slots, index, added.length, removed)
    } else if (added.length > 1 && isOverwrite(change)) {
      added.forEach((slot, offset) => {
        const _removed = removed.slice(offset, offset + 1)
        this._revertAmongOthers(slots, {
          ...change,
          _index: index + offset,
          _removed,
          _added: [slot],
        })
      })
    } else {
      this._revertAmongOthers(slots, change)
    }
  }

  /** The indices, in order, of the items that a change added and that can be taken out again. */
  _findAdded(slots: Slots, { _index, _added }: ItemsChange): number[] {
    const indices: number[] = []
    _added.forEach((slot, offset) => {
      const value = slot._value
      if (this._conflicts._pinned.has(value)) return
      let index = slots._find(slot, (indices.at(-1) ?? _index + offset - 1) + 1)
      // A new object is still the user's own after others have sorted the list. A moved one would stand
      // twice if it were not found.
      const { _created: created, _moved: moved } = this._conflicts
      if (
        index < 0 &&
        slot._isGone &&
        isObject(value) &&
        (created.has(value) || moved.has(value))
      ) {
        index = slots._array.findIndex(item => toRaw(item) === toRaw(value))
      }
      if (index >= 0) indices.push(index)
    })
    return indices.sort((one, other) => one - other)
  }

  _revertAmongOthers(slots: Slots, change: ItemsChange): void {
    const indices = this._findAdded(slots, change)
    const returning = change._removed.filter(slot =>
      this._conflicts._canReturn(slot._value, change._tracker),
    )
    const carryOver = new CarryOver(this._conflicts, change._time)
    const successor = isOneForOne(change) ? change._added[0]?._value : undefined
    if (isOneForOne(change) && !indices.length) {
      // Like a field, a place that others have written stays. Half of a swap still has to return.
      const old = returning[0]?._value
      if (!isObject(old) || !this._conflicts._moved.has(old)) return
    }
    for (const slot of returning) carryOver._prepare(slot._value, successor, change._tracker)
    const [first] = indices
    if (first === undefined) {
      this._replace(slots, placeBetweenNeighbours(slots, change), 0, returning)
    } else {
      const count = (indices.at(-1) as number) + 1 - first
      this._replace(slots, first, count, interleave(slots, indices, returning))
    }
  }
}

function placeBetweenNeighbours(slots: Slots, change: ItemsChange): number {
  const left = slots._find(change._left, change._index - 1)
  if (left >= 0) return left + 1
  const right = slots._find(change._right, change._index)
  return right >= 0 ? right : Math.min(change._index, slots._array.length)
}

/**
 * The new slots for the range that the `leaving` indices span. What others have put inside that range
 * stays behind the item that it follows now, if that is among the `returning` ones, as after a sort.
 */
function interleave(slots: Slots, leaving: number[], returning: Slot[]): Slot[] {
  const followers = new Map<unknown, Slot[]>()
  leaving.forEach((index, position) => {
    const leader = slots._at(index)?._value
    for (let next = index + 1; next < (leaving[position + 1] ?? 0); next++) {
      const slot = slots._at(next) as Slot
      followers.get(leader)?.push(slot) ?? followers.set(leader, [slot])
    }
  })
  const merged = returning.flatMap(slot => {
    const behind = followers.get(slot._value) ?? []
    followers.delete(slot._value)
    return [slot, ...behind]
  })
  return merged.concat([...followers.values()].flat())
}
