/**
 * After `todos = todos.filter(…)`, undo puts the old array back. But another tab may have edited the
 * new one since, and those edits would leave with it. So they are first repeated on the old one.
 */

import { isObject } from "../../observable/checks.js"
import { drop, put, splice } from "../../observable/deep/edit.js"
import { addRecorder, removeRecorder } from "../../observable/deep/links.js"
import { wrap } from "../../observable/deep/proxy.js"
import type { Recorder } from "../../observable/deep/record.js"
import { ABSENT, existingTracker, type Tracker } from "../../observable/deep/tracker.js"
import type { Arrivals } from "./arrivals.js"
import { containersIn } from "./changes.js"
import type { Ledger } from "./ledger.js"
import type { Slot } from "./slots.js"

/** What is known about the step that is being taken back. */
export interface StepFacts {
  _ledger: Ledger
  _arrivals: Arrivals
  /** The containers that the step took and that are now out of the state. Only these are edited. */
  _absent: Set<Tracker>
  /** Those of them that have taken over the edits. A second time would double the added items. */
  _alreadyMerged: Set<Tracker>
  /** Whether a value can leave without taking a received edit with it. */
  _isSafe(value: unknown, since: number): boolean
}

export class CarryOver {
  readonly _ledger: Ledger

  constructor(
    readonly _step: StepFacts,
    readonly _since: number,
  ) {
    this._ledger = _step._ledger
  }

  _isSafe(value: unknown): boolean {
    return this._step._isSafe(value, this._since)
  }

  /** Whether `old` is an earlier version of `current`, which stands in `holder`, or something else. */
  _isVersionOf(old: unknown, current: unknown, holder: Tracker): boolean {
    const tracker = existingTracker(old)
    return (
      !!tracker &&
      tracker._kind === existingTracker(current)?._kind &&
      this._ledger._nameOf(old, holder) === this._ledger._nameOf(current, holder) &&
      this._step._absent.has(tracker)
    )
  }

  /** Looks up what `old` has in the stead of a child of `current`: by its name in an array, or else by its place. */
  _counterpartsIn(
    old: Tracker,
    current: Tracker,
  ): (child: Tracker, place: unknown) => Tracker | undefined {
    const nameOf = (item: unknown): unknown => this._ledger._nameOf(item, current)
    const items = Array.isArray(old._raw) ? Object.values(old._raw) : undefined
    let byName: Map<unknown, unknown> | undefined
    return (child, place) => {
      const name = items && nameOf(child._raw)
      if (name === undefined) return existingTracker(old._peek(place))
      byName ??= new Map(items?.map(item => [nameOf(item), item]))
      return existingTracker(byName.get(name))
    }
  }

  /** Edits a value that is about to return. To the other steps, these edits come from elsewhere too. */
  _editAbsent(old: unknown, edit: () => void): void {
    const tracker = existingTracker(old)
    if (!tracker || !this._step._absent.has(tracker)) return
    const recorder: Recorder = { _hear: each => this._ledger._receive(each) }
    addRecorder(tracker, recorder)
    try {
      edit()
    } finally {
      removeRecorder(tracker, recorder)
    }
  }

  /** Brings `old` up to date before it returns in the place of `current`, which stands in `holder`. */
  _prepare(old: unknown, current: unknown, holder: Tracker): void {
    if (!this._isVersionOf(old, current, holder) || this._isSafe(current)) return
    this._editAbsent(old, () => this._carry(old, current, holder))
  }

  /** Items that others have moved or removed must not come back with an old array. */
  _dropDisplaced(old: unknown): void {
    this._editAbsent(old, () => {
      for (const tracker of containersIn([old], inner => this._step._absent.has(inner))) {
        const array = tracker._raw
        if (!Array.isArray(array)) continue
        for (let index = array.length; index--; ) {
          if (!this._ledger._wasDisplaced(wrap(array[index]), this._since)) continue
          // The array that has the item now may be about to leave, and has to hand it over.
          const holder = existingTracker(splice(tracker, index, 1, [])[0])?._parent
          if (holder) this._ledger._protect(holder)
        }
      }
    })
  }

  /** Returns `old` with the received edits of `current`, or `current` if `old` cannot take them. */
  _carry(old: unknown, current: unknown, holder: Tracker): unknown {
    if (this._isSafe(current)) return old
    if (!this._isVersionOf(old, current, holder)) return current
    const [target, source] = [old, current].map(existingTracker) as [Tracker, Tracker]
    if (this._step._alreadyMerged.has(target)) return old
    this._step._alreadyMerged.add(target)
    if (target._kind !== "array") this._carryKeys(target, source)
    else if (this._isTuple(target, source)) this._carryPlaces(target, source)
    else this._carryItems(target, source)
    return old
  }

  /** Whether two arrays are like `[x, y]`, where a place counts and not the value that stands in it. */
  _isTuple(target: Tracker, source: Tracker): boolean {
    const [old, current] = [target._raw, source._raw] as [unknown[], unknown[]]
    const { _shiftedAt: shiftedAt = 0, _growth: growth } = this._ledger._received.get(source) ?? {}
    if (old.length !== current.length || current.some(isObject) || growth) return false
    if (shiftedAt <= this._since) return true
    // From [0, 2] to [2, 0] arrives as a move, but numbers change places by chance. They are ids only
    // if both arrays have several in common.
    const known = new Set(old)
    const common = new Set(current.filter(item => known.has(item)))
    return common.size < 3 && current.every(item => typeof item !== "string")
  }

  _carryPlaces(target: Tracker, source: Tracker): void {
    const slots = this._ledger._slotsOf(source)
    slots._array.forEach((item, index) => {
      if ((slots._at(index) as Slot)._receivedAt > this._since) put(target, `${index}`, item)
    })
  }

  _carryKeys(target: Tracker, source: Tracker): void {
    const received = this._ledger._received.get(source)?._keys
    for (const key of new Set([...source._keys(), ...(received?.keys() ?? [])])) {
      const [old, current] = [target._peek(key), source._peek(key)]
      const isReceived = (received?.get(key)?._at ?? 0) > this._since
      const value = isReceived ? current : this._carry(old, current, source)
      if (value === ABSENT) drop(target, key)
      else if (!Object.is(value, old)) put(target, key, value)
    }
  }

  _carryItems(target: Tracker, source: Tracker): void {
    const nameOf = (item: unknown): unknown => this._ledger._nameOf(item, source)
    const items = (target._raw as unknown[])
      .map(wrap)
      .filter(item => !this._step._arrivals._hasTwinOf(item, source))
    this._step._arrivals._handOver(source, target)
    const slots = this._ledger._slotsOf(source)
    for (const { _name, _at } of this._ledger._received.get(source)?._removals ?? []) {
      const isKnown = _at > this._since && _name !== undefined
      const index = isKnown ? items.findIndex(item => Object.is(nameOf(item), _name)) : -1
      if (index >= 0) items.splice(index, 1)
    }
    const indices = new Map<unknown, number>()
    items.forEach((item, index) => {
      indices.set(nameOf(item) ?? item, index)
    })
    // What came from elsewhere goes behind the nearest item before it that the old array has too.
    const insertionsAfter = new Map<number, unknown[]>()
    /** The indices of old items that have arrived in a newer version. */
    const superseded = new Set<number | undefined>()
    let anchor = -1
    slots._array.forEach((_, index) => {
      const { _value: value, _receivedAt } = slots._at(index) as Slot
      const hasArrived =
        _receivedAt > this._since ||
        this._ledger._wasDisplaced(value, this._since) ||
        this._step._arrivals._hasTwinOf(value, source)
      const isUnnamed = isObject(value) && nameOf(value) === undefined
      const twin =
        indices.get(nameOf(value) ?? value) ??
        (isUnnamed && this._isVersionOf(items[index], value, source) ? index : undefined)
      if (!hasArrived && twin !== undefined) {
        items[twin] = this._carry(items[twin], value, source)
        anchor = twin
      } else if (hasArrived || !this._isSafe(value)) {
        insertionsAfter.get(anchor)?.push(value) ?? insertionsAfter.set(anchor, [value])
        if (isObject(value) && !isUnnamed) superseded.add(twin)
      }
    })
    const merged = items.flatMap((item, index) => [
      ...(superseded.has(index) ? [] : [item]),
      ...(insertionsAfter.get(index) ?? []),
    ])
    const atStart = insertionsAfter.get(-1) ?? []
    splice(target, 0, (target._raw as unknown[]).length, atStart.concat(merged))
  }
}
