/**
 * Problem: edits can cancel out. After `push` and then `pop` nothing has changed, and nobody should be
 * told. A copy of the container to compare with would cost its size at each edit.
 *
 * Idea: keep only the earlier value of each key that differs, and forget it when the key has it again.
 * A `shift` changes every index, so splices that change the length are only listed. A different length,
 * or one index that differs, nearly always proves a change. Only without such proof is the list worked
 * out index by index.
 *
 * Invariant: taking back `_splices`, and then putting back `_earlier`, gives the container as it was.
 */

import { itemAt, itemBefore, replaceItems } from "./items.js"
import { type Edit, growthOf, isSplice, type Splice } from "./record.js"
import { ABSENT, type Tracker } from "./tracker.js"

export class Baseline {
  _earlier = new Map<unknown, unknown>()
  /** Keys that were deleted and added again. They are now at the end, whatever their values. */
  _reordered: Set<unknown> | undefined = undefined
  /** The splices that `_earlier` does not cover yet, and how much longer they made the array. */
  _splices: Splice[] = []
  _growth = 0
  /** The one index that is tried as proof, with the item that it had before those splices. */
  _sample: [index: number, item: unknown] | undefined = undefined

  /** With `_orderMatters`, a key that is deleted and added again counts as a change. */
  constructor(
    readonly _tracker: Tracker,
    readonly _orderMatters: boolean,
  ) {}

  _add(edit: Edit): this {
    if (!isSplice(edit)) {
      this._note(edit._key, edit._from, edit._to)
    } else if (growthOf(edit) || this._splices.length) {
      this._splices.push(edit)
      this._growth += growthOf(edit)
    } else {
      this._noteItems(edit._index, edit._removed, edit._added)
    }
    return this
  }

  _note(key: unknown, from: unknown, to: unknown): void {
    const earlier = this._earlier.has(key) ? this._earlier.get(key) : from
    if (this._orderMatters && from === ABSENT && earlier !== ABSENT) {
      this._reordered = (this._reordered ?? new Set()).add(key)
    }
    if (Object.is(earlier, to) && !this._reordered?.has(key)) this._earlier.delete(key)
    else this._earlier.set(key, earlier)
  }

  _noteItems(start: number, from: unknown[], to: unknown[]): void {
    for (let offset = 0; offset < from.length || offset < to.length; offset++) {
      this._note(`${start + offset}`, itemAt(from, offset), itemAt(to, offset))
    }
  }

  _lowestIndex(): number {
    return this._splices.reduce((lowest, splice) => Math.min(lowest, splice._index), Infinity)
  }

  _differs(): boolean {
    if (this._growth) return true
    if (this._splices.length) {
      const array = this._tracker._raw as unknown[]
      const index = this._sample?.[0] ?? this._lowestIndex()
      this._sample ??= [index, itemBefore(this._splices, array, index)]
      const earlier = this._earlier.has(`${index}`)
        ? this._earlier.get(`${index}`)
        : this._sample[1]
      if (!Object.is(earlier, itemAt(array, index))) return true
    }
    return this._changes().size > 0
  }

  /** The earlier raw value, or `ABSENT`, of each key that differs now. */
  _changes(): Map<unknown, unknown> {
    if (!this._splices.length) return this._earlier
    const array = this._tracker._raw as unknown[]
    const start = this._lowestIndex()
    const before = array.slice(start)
    for (const { _index, _added, _removed } of this._splices.reverse()) {
      replaceItems(before, _index - start, _added.length, _removed)
    }
    this._noteItems(start, before, array.slice(start))
    this._note("length", array.length - this._growth, array.length)
    this._splices = []
    this._growth = 0
    this._sample = undefined
    return this._earlier
  }
}
