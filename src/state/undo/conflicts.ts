/**
 * Works out which parts of a step have to stand, since others have edited the state after it:
 *
 * - a move of an item that others have moved or removed since, or that has no place to return to;
 * - an object that the step added and others have edited, since their edit would leave with it. If it
 *   is a copy of one that the step took out, it leaves after all, and that one takes over the edit.
 *
 * A move is two changes, and taking back only one would lose or double the item. So the items that
 * have to stay where they are, the pinned ones, are worked out before anything is taken back.
 *
 * Invariant: a pinned item neither leaves its place nor returns to an old one, and whatever holds it
 * stays in the state or hands it over.
 */

import { isObject } from "../../observable/checks.js"
import { ancestry } from "../../observable/deep/links.js"
import { wrap } from "../../observable/deep/proxy.js"
import { existingTracker, type Tracker, toRaw } from "../../observable/deep/tracker.js"
import { catchUpWithCopies } from "../shared/borrowed.js"
import { Arrivals } from "./arrivals.js"
import { CarryOver, type StepFacts } from "./carry-over.js"
import {
  containersIn,
  type DataChange,
  isItemsChange,
  isOneForOne,
  isOverwrite,
  type KeyChange,
  valuesPlacedBy,
  valuesTakenBy,
} from "./changes.js"
import type { Ledger } from "./ledger.js"
import type { Turnover } from "./turnover.js"

export class Conflicts implements StepFacts {
  /** The values that the step put in more often than it took them out. */
  _created = new Set<unknown>()
  /** All the other values that it took out. */
  _taken = new Set<unknown>()
  /** Those of `_taken` that it put in as often as it took them out: moved, or added and removed again. */
  _moved = new Set<unknown>()
  _pinned = new Set<unknown>()
  /** Primitives that the step put in and others have removed, once for each. They have no identity to pin. */
  _lost: unknown[] = []
  /** The containers at or below the taken values that are now out of the state. */
  _absent = new Set<Tracker>()
  /** From each item that the step replaced by a copy, or moved as one, to that copy. */
  _copies = new Map<Tracker, Tracker>()
  /** Whether anything has been received since the step began. */
  _isContested: boolean
  /** The ledger's clock at the start of the step. */
  _since: number
  /** The copies that `_isSafe` skips, since their originals take over their edits. */
  _carried = new Set<Tracker>()
  /** The new containers that stay as they are, with what the step did inside them. */
  _kept = new Set<Tracker>()
  /** The old containers that have taken over the received edits. */
  _alreadyMerged = new Set<Tracker>()
  _arrivals: Arrivals

  constructor(
    readonly _ledger: Ledger,
    readonly _data: DataChange[],
    readonly _turnover: Turnover,
  ) {
    this._since = _data[0]?._time ?? _ledger._clock
    this._isContested = this._since < _ledger._clock
    this._arrivals = new Arrivals(_ledger, this._since)
  }

  /** Pins what has to stay, and prepares what returns. */
  _settle(): void {
    if (!this._isContested) return
    const { _left, _passed } = this._turnover
    for (const tracker of [..._left.keys(), ..._passed.keys()]) catchUpWithCopies(tracker)
    this._copies = this._turnover._findCopies(this._ledger._keyOf)
    this._carried = new Set(this._copies.values())
    this._findPinned()
    this._carryEdits()
  }

  /** Whether an item that the step took out of `array` can go back. Ask once for each. */
  _canReturn(value: unknown, array: Tracker): boolean {
    const lostAt = this._lost.indexOf(value)
    if (lostAt >= 0) this._lost.splice(lostAt, 1)
    if (lostAt >= 0 || this._pinned.has(value)) return false
    const hasMoved = this._moved.has(value) || this._copies.has(existingTracker(value) as Tracker)
    return hasMoved || !this._arrivals._hasTwinOf(value, array)
  }

  /** Whether a value can leave its place without taking a received edit out of the state. */
  _isSafe(value: unknown, since: number): boolean {
    const ledger = this._ledger
    const isAtRisk = (tracker: Tracker): boolean =>
      this._turnover._isNew(tracker) && !this._carried.has(tracker) && !this._isInterim(tracker)
    return ![...containersIn([value], isAtRisk)].some(
      tracker => (ledger._received.get(tracker)?._at ?? 0) > since,
    )
  }

  /** Whether an item with a key came and went within the step, as the first of two copies does. */
  _isInterim(tracker: Tracker): boolean {
    const holder = this._turnover._passed.get(tracker)
    return holder?._kind === "array" && this._ledger._keyOf(tracker._raw) !== undefined
  }

  _pin(value: unknown): void {
    if (isObject(value)) this._pinned.add(value)
  }

  _sortValues(): void {
    const gains = new Map<unknown, number>()
    const count = (value: unknown, by: number) => gains.set(value, (gains.get(value) ?? 0) + by)
    for (const change of this._data) {
      for (const value of valuesTakenBy(change)) count(value, -1)
      for (const value of valuesPlacedBy(change)) count(value, 1)
    }
    for (const [value, gain] of gains) {
      if (gain > 0) this._created.add(value)
      else this._taken.add(value)
      if (gain === 0) this._moved.add(value)
    }
  }

  _findPinned(): void {
    const ledger = this._ledger
    this._sortValues()
    this._findLost()
    this._absent = containersIn([...this._taken], tracker => !ledger._isInState(tracker))
    // What is out of the state, and not by this step, went with something that others have removed.
    for (const tracker of this._absent) {
      if (!this._turnover._hasTakenOut(tracker)) this._pin(wrap(tracker._raw))
    }
    this._pinMovedOn()
    // One pin leads to others: a pinned item keeps a new column in the state, and that its other items.
    // Nothing is ever unpinned, so this ends.
    let count: number
    do {
      count = this._pinned.size
      this._followCopies()
      this._pinContents()
      this._pinInterims()
      this._holdPinned()
      // In the order of the undo, so that a container has returned before the changes made in it come up.
      const returning = new Set<Tracker>()
      for (const change of [...this._data].reverse()) {
        this._pinDisplaced(change, returning)
        this._pinEdited(change)
      }
      for (const [original, copy] of this._copies) this._pinEditedIn(copy, original, this._since)
    } while (this._pinned.size > count)
  }

  /** Pins the new objects that others have moved. */
  _pinMovedOn(): void {
    const ledger = this._ledger
    for (const [tracker, holder] of this._turnover._entered) {
      const value = tracker._proxy
      if (!ledger._wasDisplaced(value, this._since) || !ledger._isInState(tracker)) continue
      // What the step put into a list can still be taken out after others have sorted that list.
      const isOnlySorted = this._created.has(value) && tracker._parent === holder
      if (!isOnlySorted) this._pin(value)
    }
  }

  _findLost(): void {
    const changes = this._data.filter(isItemsChange)
    const takenSlots = new Set(changes.flatMap(change => change._removed))
    for (const change of changes) {
      if (isOneForOne(change) || isOverwrite(change)) continue
      for (const slot of Object.values(change._added)) {
        const isLost = slot._isGone && !takenSlots.has(slot) && !isObject(slot._value)
        if (isLost) this._lost.push(slot._value)
      }
    }
  }

  /** Pins what others have moved or removed, and what has no place to return to. Adds the rest to `returning`. */
  _pinDisplaced(change: DataChange, returning: Set<Tracker>): void {
    const ledger = this._ledger
    const { _tracker: home, _time: time } = change
    const above = ancestry([home])
    const isHomeGone = !above.has(ledger._root) && !returning.has(home)
    const isPlaceGone = isHomeGone || (!isItemsChange(change) && this._isFieldBlocked(change))
    for (const value of valuesTakenBy(change).filter(isObject)) {
      const tracker = existingTracker(value) as Tracker
      const wouldHoldItself = above.has(tracker) && ledger._wasEditedInside(tracker, time)
      // `_moved` misses an item that was put back inside something new, as by `[...done, item]`.
      const hasMoved = this._moved.has(value) || (!!tracker && !this._absent.has(tracker))
      const cannotReturn = hasMoved && (isPlaceGone || wouldHoldItself)
      if (cannotReturn || ledger._wasDisplaced(value, time)) this._pin(value)
    }
    for (const value of valuesPlacedBy(change)) {
      const isOld = isObject(value) && !this._turnover._isNew(existingTracker(value) as Tracker)
      if (isOld && ledger._wasDisplaced(value, time)) this._pin(value)
    }
    // Whoever removed the place that an item was moved to has removed the item.
    if (isHomeGone) for (const value of valuesPlacedBy(change)) this._pin(value)
    if (isPlaceGone) {
      this._pinStranded(valuesTakenBy(change))
    } else {
      const canReturn = (tracker: Tracker): boolean =>
        this._absent.has(tracker) && !ledger._wasDisplaced(tracker._proxy, this._since)
      for (const tracker of containersIn(valuesTakenBy(change), canReturn)) returning.add(tracker)
    }
  }

  /** Whether others have written a field since the change, or one of its two values is pinned. */
  _isFieldBlocked({ _tracker, _key, _time, _from, _to }: KeyChange): boolean {
    const writtenAt = this._ledger._received.get(_tracker)?._keys?.get(toRaw(_key))?._at ?? 0
    return writtenAt > _time || this._pinned.has(_from) || this._pinned.has(_to)
  }

  /**
   * An original returns with the edits of its copy. If the copy has to stay, or others have moved or
   * removed it, the original must not return beside it.
   */
  _followCopies(): void {
    const ledger = this._ledger
    for (const [original, copy] of this._copies) {
      const value = wrap(copy._raw)
      const isInPlace = ledger._isInState(copy) && !ledger._wasDisplaced(value, this._since)
      if (isInPlace && !this._pinned.has(value)) continue
      this._pin(value)
      this._pin(wrap(original._raw))
      this._pinStranded([original._raw])
    }
  }

  /** A new object that stays keeps all that the step moved into it. */
  _pinContents(): void {
    for (const [tracker] of this._turnover._entered) {
      const isPending = this._pinned.has(tracker._proxy) && !this._kept.has(tracker)
      if (isPending && this._ledger._isInState(tracker)) this._pinWhole(tracker._raw)
    }
  }

  /** The interim copies of a pinned item must not return beside it. */
  _pinInterims(): void {
    const { _entered: entered, _passed: passed } = this._turnover
    const keyOf = (tracker: Tracker): unknown => this._ledger._keyOf(tracker._raw)
    const keys = new Set<unknown>()
    for (const [tracker, holder] of entered) {
      if (holder._kind === "array" && this._pinned.has(tracker._proxy)) keys.add(keyOf(tracker))
    }
    for (const [tracker] of passed) {
      if (this._isInterim(tracker) && keys.has(keyOf(tracker))) this._pin(wrap(tracker._raw))
    }
  }

  /**
   * Records the pinned items as moved from elsewhere, for good, so that no step moves them or takes them
   * out. Their holders then fail `_isSafe`, which can pin more.
   */
  _holdPinned(): void {
    for (const value of this._pinned) {
      const holder = existingTracker(value)?._parent
      this._ledger._clock++
      this._ledger._displace(value)
      if (holder) this._ledger._protect(holder)
    }
  }

  /** Pins what the step took from a place that is gone, and put elsewhere as itself or as a copy. */
  _pinStranded(values: unknown[]): void {
    const isAbsent = (tracker: Tracker): boolean => this._absent.has(tracker)
    for (const tracker of containersIn(values, isAbsent)) {
      this._pin(wrap(this._copies.get(tracker)?._raw))
      if (tracker._kind !== "array") continue
      tracker._eachChild(item => isAbsent(item) || this._pin(wrap(item._raw)))
    }
  }

  /** Whether `old` returns in the place of `value`, which stands in `holder`, and can take over its edits. */
  _canTakeOver(old: unknown, value: unknown, holder: Tracker): boolean {
    const isVersion = new CarryOver(this, this._since)._isVersionOf(old, value, holder)
    return isVersion && !this._isInterim(existingTracker(old) as Tracker)
  }

  /** Pins the new objects that others have edited, with all that the step moved into them. */
  _pinEdited(change: DataChange): void {
    const { _tracker: holder, _time: time } = change
    const taken = valuesTakenBy(change)
    const placed = valuesPlacedBy(change)
    placed.forEach((value, offset) => {
      if (this._isSafe(value, time)) return
      if (taken.length === placed.length && this._canTakeOver(taken[offset], value, holder)) {
        const [current, old] = [value, taken[offset]].map(existingTracker) as [Tracker, Tracker]
        this._pinEditedIn(current, old, time)
      } else {
        this._pinWhole(value)
        // Its earlier version would stand beside it.
        for (const old of taken) if (this._canTakeOver(old, value, holder)) this._pin(old)
      }
    })
  }

  /** `old` takes over the edits of `current`. An edited child that it has no version of is pinned. */
  _pinEditedIn(current: Tracker, old: Tracker, since: number): void {
    const counterpartOf = new CarryOver(this, since)._counterpartsIn(old, current)
    current._eachChild((child, key) => {
      if (this._isSafe(child._raw, since)) return
      const other = counterpartOf(child, key)
      // What both share was put there by another change of the step, which is checked by itself.
      if (other === child) return
      if (other && this._canTakeOver(other._raw, child._raw, current)) {
        this._pinEditedIn(child, other, since)
      } else {
        this._pinWhole(child._raw)
      }
    })
  }

  _pinWhole(value: unknown): void {
    for (const tracker of containersIn([value])) {
      this._pin(wrap(tracker._raw))
      if (this._turnover._isNew(tracker)) this._kept.add(tracker)
    }
  }

  /** Brings all that is about to return up to date. */
  _carryEdits(): void {
    const carryOver = new CarryOver(this, this._since)
    for (const value of this._taken) carryOver._dropDisplaced(value)
    for (const [original, copy] of this._copies) {
      if (this._pinned.has(copy._proxy)) continue
      // While it counts as safe, `_prepare` would find nothing to carry.
      this._carried.delete(copy)
      carryOver._prepare(wrap(original._raw), wrap(copy._raw), copy._parent as Tracker)
      this._carried.add(copy)
    }
  }
}
