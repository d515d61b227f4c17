/**
 * Takes back one step. Without edits from elsewhere, that is each change in reverse, newest first.
 * With them, parts of the step have to stand:
 *
 * - a field that no longer has the value which the step gave it;
 * - a move of an item that others have moved or removed since, or that has no place to return to;
 * - an object that the step added and others have edited, since their edit would leave with it. If it
 *   is a copy of one that the step took out, it leaves after all, and that one takes over the edit.
 *
 * A move is two changes, and taking back only one would lose or double the item. So the items that
 * have to stay where they are, the pinned ones, are worked out before anything is changed.
 */

import { isObject } from "../../observable/checks.js"
import { drop, put } from "../../observable/deep/edit.js"
import { ancestry } from "../../observable/deep/links.js"
import { wrap } from "../../observable/deep/proxy.js"
import { ABSENT, existingTracker, type Tracker, toRaw } from "../../observable/deep/tracker.js"
import { catchUpWithCopies } from "../shared/borrowed.js"
import { isEqual } from "../shared/compare.js"
import { Arrivals } from "./arrivals.js"
import { CarryOver } from "./carry-over.js"
import {
  type Change,
  containersIn,
  type DataChange,
  type ItemsChange,
  isDataChange,
  isItemsChange,
  type KeyChange,
  valuesPlacedBy,
  valuesTakenBy,
} from "./changes.js"
import { KeyOrder } from "./key-order.js"
import type { Ledger } from "./ledger.js"
import type { Slot, Slots } from "./slots.js"
import type { Turnover } from "./turnover.js"

/** A Date that has been through storage is another object with the same time. */
const isSame = (one: unknown, other: unknown): boolean =>
  Object.is(one, other) || (one instanceof Date && isEqual(one, other))

const isOneForOne = ({ _removed, _added }: ItemsChange): boolean =>
  _removed.length === 1 && _added.length === 1

/** Whether a splice wrote new values over as many old ones, as `fill` does and `sort` does not. */
function isOverwrite({ _removed, _added }: ItemsChange): boolean {
  if (_removed.length !== _added.length) return false
  const old = new Set(_removed.map(slot => slot?._value))
  return _added.some(slot => !old.has(slot._value))
}

export class Reversal {
  /** What takes this reversal back in turn. */
  _inverse: Change[] = []
  _data: DataChange[]
  /** The values that the step put in more often than it took them out. */
  _created = new Set<unknown>()
  /** All the other values that it took out. */
  _taken = new Set<unknown>()
  /** Those of `_taken` that it put in as often as it took them out. */
  _moved = new Set<unknown>()
  _pinned = new Set<unknown>()
  /** Moved primitives that others have removed since, once for each. They have no identity to pin. */
  _lost: unknown[] = []
  /** The containers that the step took out of the state, as opposed to those that it moved. */
  _absent = new Set<Tracker>()
  /** From each item that the step replaced by a copy, or moved as one, to that copy. */
  _copies = new Map<Tracker, Tracker>()
  /** Whether anything has been received since the step began. */
  _isContested: boolean
  /** The ledger's clock at the start of the step. */
  _since: number
  /** The copies that can leave, since their originals take over their edits. */
  _carried = new Set<Tracker>()
  _arrivals: Arrivals

  constructor(
    readonly _ledger: Ledger,
    readonly _changes: Change[],
    readonly _turnover: Turnover,
  ) {
    this._data = _changes.filter(isDataChange)
    this._since = this._data[0]?._time ?? _ledger._clock
    this._isContested = this._since < _ledger._clock
    this._arrivals = new Arrivals(_ledger, this._since)
  }

  _run(): Change[] {
    if (this._isContested) {
      const { _left, _passed } = this._turnover
      for (const tracker of [..._left.keys(), ..._passed]) catchUpWithCopies(tracker)
      this._copies = this._turnover._findCopies(this._ledger._keyOf)
      this._carried = new Set(this._copies.values())
      this._findPinned()
      this._carryEdits()
    }
    for (const change of [...this._changes].reverse()) {
      if (isItemsChange(change)) this._revertItems(change)
      else if (isDataChange(change)) this._revertKey(change)
      else this._inverse.push(...[change._revert() ?? []].flat())
    }
    // What was carried over above is part of this reversal, and did not come after it.
    for (const change of this._inverse.filter(isDataChange)) change._time = this._ledger._clock
    return this._inverse
  }

  /** Whether a value can leave its place without taking a received edit out of the state. */
  _isSafe(value: unknown, since: number): boolean {
    const ledger = this._ledger
    const isAtRisk = (tracker: Tracker): boolean =>
      this._turnover._isNew(tracker) && !this._carried.has(tracker)
    return ![...containersIn([value], isAtRisk)].some(
      tracker => (ledger._received.get(tracker)?._at ?? 0) > since,
    )
  }

  _carryOver(since: number): CarryOver {
    const isSafe = (value: unknown): boolean => this._isSafe(value, since)
    return new CarryOver(this._ledger, since, this._absent, this._arrivals, isSafe)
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
    // One pin leads to others: a pinned item keeps a new column in the state, and that its other items.
    let count: number
    do {
      count = this._pinned.size
      this._followCopies()
      this._holdPinned()
      const returning = this._findReturning()
      for (const change of this._data) {
        this._pinDisplaced(change, returning)
        this._pinEdited(change)
      }
      for (const [original, copy] of this._copies) this._pinEditedIn(copy, original, this._since)
    } while (this._pinned.size > count)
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

  /** The containers that the step took out of the state, and that can come back. */
  _findReturning(): Set<Tracker> {
    const removed = [...this._taken].filter(value => !this._moved.has(value))
    const canReturn = (tracker: Tracker): boolean =>
      this._absent.has(tracker) && !this._ledger._wasDisplaced(tracker._proxy, this._since)
    return containersIn(removed, canReturn)
  }

  /** Pins what others have moved or removed, and what has no place to return to. */
  _pinDisplaced(change: DataChange, returning: Set<Tracker>): void {
    const ledger = this._ledger
    const { _tracker: home, _time: time } = change
    const above = ancestry([home])
    const isHomeGone = !above.has(ledger._root) && !returning.has(home)
    const isPlaceGone = isHomeGone || (!isItemsChange(change) && this._hasToStand(change))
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
    if (isPlaceGone) this._pinStranded(change)
  }

  /** Whether a field will keep its value, since others have set it or one of its values is pinned. */
  _hasToStand({ _tracker, _key, _time, _from, _to }: KeyChange): boolean {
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
    }
  }

  /** Counts the pinned items as moved from elsewhere, so that no step moves them or takes them out. */
  _holdPinned(): void {
    for (const value of this._pinned) {
      const holder = existingTracker(value)?._parent
      this._ledger._clock++
      this._ledger._displace(value)
      if (holder) this._ledger._protect(holder)
    }
  }

  /** Brings all that is about to return up to date. */
  _carryEdits(): void {
    const carryOver = this._carryOver(this._since)
    for (const value of this._taken) carryOver._dropDisplaced(value)
    for (const [original, copy] of this._copies) {
      if (this._pinned.has(copy._proxy)) continue
      this._carried.delete(copy)
      carryOver._prepare(wrap(original._raw), wrap(copy._raw), copy._parent as Tracker)
      this._carried.add(copy)
    }
  }

  /** Pins what the step took from a place that is gone, and put elsewhere as itself or as a copy. */
  _pinStranded(change: DataChange): void {
    const isAbsent = (tracker: Tracker): boolean => this._absent.has(tracker)
    for (const tracker of containersIn(valuesTakenBy(change), isAbsent)) {
      this._pin(wrap(this._copies.get(tracker)?._raw))
      if (tracker._kind !== "array") continue
      tracker._eachChild(item => isAbsent(item) || this._pin(wrap(item._raw)))
    }
  }

  /** Pins the new objects that others have edited, with all that the step moved into them. */
  _pinEdited(change: DataChange): void {
    const taken = valuesTakenBy(change)
    const placed = valuesPlacedBy(change)
    const carryOver = this._carryOver(change._time)
    const isVersionOf = (old: unknown, value: unknown): boolean =>
      carryOver._isVersionOf(old, value, change._tracker)
    placed.forEach((value, offset) => {
      if (this._isSafe(value, change._time)) return
      if (taken.length === placed.length && isVersionOf(taken[offset], value)) {
        const [current, old] = [value, taken[offset]].map(existingTracker) as [Tracker, Tracker]
        return this._pinEditedIn(current, old, change._time)
      }
      this._pinWhole(value)
      // Its earlier version would stand beside it.
      for (const old of taken) if (isVersionOf(old, value)) this._pin(old)
    })
  }

  /** `old` takes over the edits of `current`. But what it has no version of comes along as it is. */
  _pinEditedIn(current: Tracker, old: Tracker, since: number): void {
    const carryOver = this._carryOver(since)
    const versionOf = carryOver._versionsIn(old, current)
    current._eachChild((child, key) => {
      if (this._isSafe(child._raw, since)) return
      const version = versionOf(child._raw, key)
      // What both share was put there by another change of the step, which answers for it.
      if (version === child) return
      if (version && carryOver._isVersionOf(version._raw, child._raw, current)) {
        this._pinEditedIn(child, version, since)
      } else {
        this._pinWhole(child._raw)
      }
    })
  }

  _pinWhole(value: unknown): void {
    for (const tracker of containersIn([value])) this._pin(wrap(tracker._raw))
  }

  _revertKey(change: KeyChange): void {
    const { _tracker: tracker, _from: from, _to: to, _rank: rank } = change
    const key = toRaw(change._key)
    const current = wrap(tracker._peek(key))
    if (!isSame(current, to) || this._pinned.has(to) || this._pinned.has(from)) return
    this._carryOver(change._time)._prepare(from, to, tracker)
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
      !this._isContested &&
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
      if (this._pinned.has(value)) return
      let index = slots._find(slot, (indices.at(-1) ?? _index + offset - 1) + 1)
      // A new object is still the user's own after others have sorted the list.
      if (index < 0 && slot._isGone && isObject(value) && this._created.has(value)) {
        index = slots._array.findIndex(item => toRaw(item) === toRaw(value))
      }
      if (index >= 0) indices.push(index)
    })
    return indices.sort((one, other) => one - other)
  }

  _canReturn({ _value }: Slot): boolean {
    const lostAt = this._lost.indexOf(_value)
    if (lostAt >= 0) this._lost.splice(lostAt, 1)
    return lostAt < 0 && !this._pinned.has(_value)
  }

  _isBackAlready(value: unknown, home: Tracker): boolean {
    if (this._moved.has(value) || this._copies.has(existingTracker(value) as Tracker)) return false
    return this._arrivals._hasTwinOf(value, home)
  }

  _revertAmongOthers(slots: Slots, change: ItemsChange): void {
    const indices = this._findAdded(slots, change)
    const returning = change._removed.filter(
      slot => this._canReturn(slot) && !this._isBackAlready(slot._value, change._tracker),
    )
    const carryOver = this._carryOver(change._time)
    const successor = isOneForOne(change) ? change._added[0]?._value : undefined
    if (isOneForOne(change) && !indices.length) {
      // Like a field, a place that others have written stays. Half of a swap still has to return.
      const old = returning[0]?._value
      if (!isObject(old) || !this._moved.has(old)) return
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
