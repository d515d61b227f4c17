/**
 * An index is no lasting name for a place in an array: another tab inserts an item, and it is off by
 * one. Nor is a value, since an array may hold `0` many times. So each array that a history has seen
 * edited gets a second array of slots, and every splice is repeated on that.
 *
 * Invariant: a slot has the same index as the item that it stands for. Slots are made when an edit
 * first concerns them, so the second array is mostly holes.
 */

import { isObject } from "../../observable/checks.js"
import { splice } from "../../observable/deep/edit.js"
import { itemAt, replaceItems } from "../../observable/deep/items.js"
import { wrap } from "../../observable/deep/proxy.js"
import { growthOf, type Splice } from "../../observable/deep/record.js"
import { ABSENT, type Tracker } from "../../observable/deep/tracker.js"

export interface Slot {
  /** The item, or its proxy if it has one. `ABSENT` stands for a hole. */
  _value: unknown
  _isGone: boolean
  /** When the item came from elsewhere, or 0. */
  _receivedAt: number
}

/** A splice in terms of slots. A neighbour is missing at either end of the array. */
export interface SlotSplice {
  _index: number
  _removed: Slot[]
  _added: Slot[]
  _left: Slot | undefined
  _right: Slot | undefined
}

export const createSlot = (item: unknown, _receivedAt = 0): Slot => ({
  _value: wrap(item),
  _isGone: false,
  _receivedAt,
})

export class Slots {
  _all: Slot[] = []

  constructor(readonly _tracker: Tracker) {}

  get _array(): unknown[] {
    return this._tracker._raw as unknown[]
  }

  _at(index: number): Slot | undefined {
    if (index < 0 || index >= this._array.length) return undefined
    const value = wrap(itemAt(this._array, index))
    // They differ if the array was edited while it was not in the state, where nobody hears of it.
    if (!this._all[index] || !Object.is(this._all[index]._value, value)) {
      this._all[index] = createSlot(value)
    }
    return this._all[index]
  }

  /** The index of a slot, or -1. Unless others have edited the array, `guess` is right. */
  _find(slot: Slot | undefined, guess: number): number {
    if (!slot || slot._isGone) return -1
    const index = this._all[guess] === slot ? guess : this._all.indexOf(slot)
    return this._at(index) === slot ? index : -1
  }

  /** Repeats a splice that was made on the array. `slotsFor` gives the slots of the added items. */
  _follow(edit: Splice, slotsFor: (removed: Slot[]) => Slot[]): SlotSplice {
    this._all.length = this._array.length - growthOf(edit)
    const removed = this._all.slice(edit._index, edit._index + edit._removed.length)
    edit._removed.forEach((item, offset) => {
      removed[offset] ??= createSlot(item)
    })
    return this._exchange(edit._index, removed, slotsFor(removed))
  }

  /** Puts the items of `added` in the place of `count` items of the array. */
  _replace(index: number, count: number, added: Slot[]): SlotSplice {
    this._all.length = this._array.length
    const removed = Array.from({ length: count }, (_, offset) => this._at(index + offset) as Slot)
    const items = added.map(slot => slot._value)
    added.forEach((slot, offset) => {
      if (slot._value === ABSENT) delete items[offset]
    })
    splice(this._tracker, index, count, items)
    return this._exchange(index, removed, added)
  }

  _exchange(_index: number, _removed: Slot[], _added: Slot[]): SlotSplice {
    replaceItems(this._all, _index, _removed.length, _added)
    for (const slot of Object.values(_removed)) slot._isGone = true
    for (const slot of Object.values(_added)) slot._isGone = false
    const [_left, _right] = [this._at(_index - 1), this._at(_index + _added.length)]
    return { _index, _removed, _added, _left, _right }
  }
}

/**
 * The slots for the items of a received splice. That often spans more than has changed, so an item
 * that is in it on both sides keeps its slot, unless it has moved away from both its neighbours.
 * Then it gets a new slot, which tells undo that others have moved it.
 */
export function matchSlots(removed: Slot[], added: unknown[], time: number): Slot[] {
  const fresh = added.map(item => createSlot(item, time))
  const offsetsOf = new Map<unknown, number[]>()
  for (let offset = removed.length; offset--; ) {
    const value = removed[offset]?._value
    offsetsOf.get(value)?.push(offset) ?? offsetsOf.set(value, [offset])
  }
  const pairs = fresh.flatMap((slot, to) => {
    const from = offsetsOf.get(slot._value)?.pop()
    return from === undefined ? [] : [{ _from: from, _to: to }]
  })
  // `[5, 0]` to `[7, 5]` is more likely two writes than one 5 that has slid along.
  const inPlace = fresh.map((slot, offset) => {
    const old = removed[offset]
    return old && Object.is(old._value, slot._value) ? old : slot
  })
  const unmoved = inPlace.filter((slot, offset) => slot === removed[offset]).length
  // An object is never the same by chance.
  const hasSlidObject = pairs.some(({ _from, _to }) => _from !== _to && isObject(added[_to]))
  const isOverwrite = removed.length === added.length && pairs.length <= unmoved + 1
  if (isOverwrite && !hasSlidObject) return inPlace

  const ranks = new Map(
    [...pairs].sort((one, other) => one._from - other._from).map((pair, rank) => [pair, rank]),
  )
  const order = [-1, ...pairs.map(pair => ranks.get(pair) as number), pairs.length]
  pairs.forEach(({ _from, _to }, position) => {
    const rank = order[position + 1] as number
    const hasNeighbour = order[position] === rank - 1 || order[position + 2] === rank + 1
    if (hasNeighbour) fresh[_to] = removed[_from] ?? (fresh[_to] as Slot)
  })
  return fresh
}
