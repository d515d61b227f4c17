/** The user's edits as a history keeps them. Containers are held as proxies, whose identity lasts. */

import { wrap } from "../../observable/deep/proxy.js"
import { type Edit, isSplice } from "../../observable/deep/record.js"
import { existingTracker, type Tracker } from "../../observable/deep/tracker.js"
import type { Ledger } from "./ledger.js"
import type { Reversible } from "./reversible.js"
import { createSlot, type SlotSplice } from "./slots.js"

interface AnyChange {
  _tracker: Tracker
  /** The ledger's clock when it was made. */
  _time: number
}

export interface KeyChange extends AnyChange {
  _key: unknown
  _from: unknown
  _to: unknown
  /** Where a deleted key stood. See `KeyOrder`. */
  _rank: number | undefined
}

export type ItemsChange = AnyChange & SlotSplice

export type DataChange = KeyChange | ItemsChange

export type Change = DataChange | Reversible

// Not the `in` operator: the build shortens members' names, but not strings that spell them.
export const isDataChange = (change: Change): change is DataChange =>
  !!(change as DataChange)._tracker

export const isItemsChange = (change: Change): change is ItemsChange =>
  !!(change as ItemsChange)._added

export const isOneForOne = ({ _removed, _added }: ItemsChange): boolean =>
  _removed.length === 1 && _added.length === 1

/** Whether a splice wrote new values over as many old ones, as `fill` does and `sort` does not. */
export function isOverwrite({ _removed, _added }: ItemsChange): boolean {
  if (_removed.length !== _added.length) return false
  const old = new Set(_removed.map(slot => slot?._value))
  return _added.some(slot => !old.has(slot._value))
}

export const valuesTakenBy = (change: DataChange): unknown[] =>
  isItemsChange(change) ? Object.values(change._removed).map(slot => slot._value) : [change._from]

export const valuesPlacedBy = (change: DataChange): unknown[] =>
  isItemsChange(change) ? Object.values(change._added).map(slot => slot._value) : [change._to]

export function toChange(edit: Edit, ledger: Ledger): DataChange {
  const { _tracker } = edit
  const _time = ledger._clock
  if (isSplice(edit)) {
    const slotsFor = () => edit._added.map(item => createSlot(item))
    return { _tracker, _time, ...ledger._slotsOf(_tracker)._follow(edit, slotsFor) }
  }
  const _rank = ledger._keyOrders.get(_tracker)?._follow(edit)
  return {
    _tracker,
    _time,
    _key: wrap(edit._key),
    _from: wrap(edit._from),
    _to: wrap(edit._to),
    _rank,
  }
}

/** The containers among `values` and inside them. `enters` can leave out one with all it holds. */
export function containersIn(
  values: unknown[],
  enters: (tracker: Tracker) => boolean = () => true,
): Set<Tracker> {
  const found = new Set<Tracker>()
  const add = (tracker: Tracker | undefined): unknown =>
    tracker && enters(tracker) && found.add(tracker)
  for (const value of values) add(existingTracker(value))
  for (const tracker of found) tracker._eachChild(add)
  return found
}
