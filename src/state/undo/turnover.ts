/**
 * Which containers a step has brought into the state, and which it has taken out.
 *
 * Its changes do not tell. `done = [...done, { ...todo.pop() }]` puts in one array, which holds old
 * items beside a new one, and others may have edited that array by the time of the undo. So this is
 * noted at each edit, which costs as much as linking those containers does.
 */

import { type Edit, isSplice } from "../../observable/deep/record.js"
import { existingTracker, type Tracker } from "../../observable/deep/tracker.js"
import { isEqual } from "../shared/compare.js"
import type { KeyOf } from "../shared/keys.js"
import { looksMoved } from "../shared/match.js"
import type { Ledger } from "./ledger.js"

/** Containers, each with the one that held it. */
type Holders = Map<Tracker, Tracker>

/** The containers at and below `values`. `enters` can leave out one with all it holds. */
function walk(values: unknown[], holder: Tracker, enters: (tracker: Tracker) => boolean): Holders {
  const found: Holders = new Map()
  for (const value of Object.values(values)) {
    const tracker = existingTracker(value)
    if (tracker && enters(tracker)) found.set(tracker, holder)
  }
  for (const [parent] of found)
    parent._eachChild(child => enters(child) && found.set(child, parent))
  return found
}

function keyedItems(holders: Holders, keyOf: KeyOf): [item: Tracker, key: unknown][] {
  return [...holders].flatMap(([tracker, holder]) => {
    const key = holder._kind === "array" ? keyOf(tracker._raw) : undefined
    return key === undefined ? [] : [[tracker, key]]
  })
}

export class Turnover {
  /** What was in the state before the step and is not after it, and the reverse. */
  _left: Holders = new Map()
  _entered: Holders = new Map()
  /** What came and went within the step, such as the first of two arrays assigned to one property. */
  _passed: Holders = new Map()

  _isNew(tracker: Tracker): boolean {
    return this._entered.has(tracker) || this._passed.has(tracker)
  }

  _hasTakenOut(tracker: Tracker): boolean {
    return this._left.has(tracker) || this._passed.has(tracker)
  }

  _follow(edit: Edit, ledger: Ledger): void {
    const [taken, placed] = isSplice(edit)
      ? [edit._removed, edit._added]
      : [[edit._from], [edit._to]]
    const home = edit._tracker
    if (!(taken.some(existingTracker) || placed.some(existingTracker))) return
    if (!ledger._isInState(home)) return
    const staying = new Set<Tracker>()
    const inState = new Set<Tracker | undefined>([home])
    const hasLeft = (tracker: Tracker): boolean => {
      // Most of what stays has one parent, so that is asked about only once.
      const parent = tracker._parent
      if (parent && !inState.has(parent) && ledger._isInState(parent)) inState.add(parent)
      const stays = inState.has(parent) || (!!tracker._otherParents && ledger._isInState(tracker))
      if (stays) staying.add(tracker)
      return !stays
    }
    for (const [tracker, holder] of walk(taken, home, hasLeft)) {
      if (this._entered.delete(tracker)) this._passed.set(tracker, holder)
      else this._left.set(tracker, holder)
    }
    const hasEntered = (tracker: Tracker): boolean =>
      this._left.has(tracker) ||
      !(staying.has(tracker) || tracker._otherParents || tracker._places > 1)
    for (const [tracker, holder] of walk(placed, home, hasEntered)) {
      this._passed.delete(tracker)
      if (!this._left.delete(tracker)) this._entered.set(tracker, holder)
    }
  }

  /** From each item that has left to the copy that entered for it, inner items first. */
  _findCopies(keyOf: KeyOf): Map<Tracker, Tracker> {
    const originals = keyedItems(this._left, keyOf)
    const pool = new Map<unknown, Tracker[]>()
    for (const [item, key] of originals.length ? keyedItems(this._entered, keyOf) : []) {
      pool.get(key)?.push(item) ?? pool.set(key, [item])
    }
    const copies = new Map<Tracker, Tracker>()
    // Two lists may both have an id 1, so equal content goes before a mere likeness.
    for (const fits of [isEqual, looksMoved]) {
      for (const [original, key] of originals.filter(([each]) => !copies.has(each))) {
        const alike = pool.get(key) ?? []
        const index = alike.findIndex(copy => fits(original._raw, copy._raw))
        if (index >= 0) copies.set(original, alike.splice(index, 1)[0] as Tracker)
      }
    }
    const paired = originals.reverse().filter(([original]) => copies.has(original))
    return new Map(paired.map(([original]) => [original, copies.get(original) as Tracker]))
  }
}
