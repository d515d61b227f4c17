/**
 * Two tabs may both have removed an item. If the other one undoes that first, the item arrives here as
 * a new object with the same key. Ours must then not return, also if that one has since moved on.
 *
 * Only the array that it arrived in counts, since another may rightly hold an item with that key.
 */

import type { Tracker } from "../../observable/deep/tracker.js"
import { containersIn } from "./changes.js"
import type { Ledger } from "./ledger.js"

/** The items of the state that have come from elsewhere since a step began. */
export class Arrivals {
  /** Their keys, by array. Finding them takes a walk of the state, so it waits until someone asks. */
  _keys: Map<Tracker, Set<unknown>> | undefined

  constructor(
    readonly _ledger: Ledger,
    readonly _since: number,
  ) {}

  _hasTwinOf(value: unknown, array: Tracker): boolean {
    const keys = this._keysIn(array)
    return keys.size > 0 && keys.has(this._ledger._keyOf(value))
  }

  /** An old array that returns in the place of `current` has had the arrivals of that one. */
  _handOver(current: Tracker, old: Tracker): void {
    for (const key of this._keysIn(current)) this._keysIn(old).add(key)
  }

  _keysIn(array: Tracker): Set<unknown> {
    if (!this._keys) {
      this._keys = new Map()
      this._findKeys()
    }
    const keys = this._keys.get(array) ?? new Set()
    this._keys.set(array, keys)
    return keys
  }

  _findKeys(): void {
    const { _ledger: ledger, _since: since } = this
    const hasArrived = (tracker: Tracker): boolean => ledger._wasDisplaced(tracker._proxy, since)
    const isTouched = (tracker: Tracker): boolean =>
      hasArrived(tracker) || ledger._wasEditedInside(tracker, since)
    const arrived = [...containersIn([ledger._root._raw], isTouched)].filter(hasArrived)
    // An item may have moved on into a list that arrived as a whole.
    for (const item of containersIn(arrived.map(tracker => tracker._raw))) {
      const first = ledger._arrivals.get(item)
      if (!first || !hasArrived(item)) continue
      const key = ledger._keyOf(item._raw)
      if (key === undefined) continue
      this._keysIn(item._parent as Tracker).add(key)
      const firstArray = first._at > since && first._array.deref()
      if (firstArray) this._keysIn(firstArray).add(key)
    }
  }
}
