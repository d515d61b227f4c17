/** Changes the triggers that an edit concerns. Their readers wake at the `publish` that has to follow. */

import type { Trigger } from "../graph/trigger.js"
import { Baseline } from "./baseline.js"
import { itemAt, itemBefore, toIndex } from "./items.js"
import { type Edit, growthOf, isSplice, type Splice } from "./record.js"
import { ABSENT, type Tracker } from "./tracker.js"

export function announceKey(tracker: Tracker, key: unknown, from: unknown, to: unknown): void {
  if (Object.is(from, to)) return
  tracker._valueTriggers?.get(key)?._change(from, to, Object.is)
  if (from !== ABSENT && to !== ABSENT) return
  tracker._presenceTriggers?.get(key)?._change(from === ABSENT, to === ABSENT, Object.is)
  if (to !== ABSENT) return
  tracker._valueTriggers?._pruneLater(key)
  tracker._presenceTriggers?._pruneLater(key)
}

/**
 * A `shift` changes all 100,000 indices of an array, of which perhaps one has a reader. So this goes
 * through the indices that may have changed or through those that are read, whichever are fewer.
 */
function announceItems(splice: Splice): void {
  const { _tracker: tracker, _index: start } = splice
  const triggers = tracker._valueTriggers
  if (!triggers) return
  const array = tracker._raw as unknown[]
  const oldLength = array.length - growthOf(splice)
  const end = growthOf(splice) ? Math.max(oldLength, array.length) : start + splice._added.length
  const announceIndex = (index: number): void =>
    announceKey(tracker, `${index}`, itemBefore([splice], array, index), itemAt(array, index))
  if (end - start <= triggers.size)
    for (let index = start; index < end; index++) announceIndex(index)
  else for (const key of triggers.keys()) if (toIndex(key) >= start) announceIndex(toIndex(key))
  announceKey(tracker, "length", oldLength, array.length)
}

/**
 * For a trigger that stands for many keys, and so has no one value to compare. It is given a baseline
 * as its value instead, which it keeps until the flush. So `push` and then `pop` wake nobody.
 */
function announceToAll(trigger: Trigger | undefined, edit: Edit): void {
  if (!trigger) return
  const known = trigger._origin?._value as Baseline | undefined
  const baseline = known ?? new Baseline(edit._tracker, edit._tracker._kind !== "array")
  trigger._change(baseline._add(edit), baseline, isUnchanged)
}

const isUnchanged = (baseline: Baseline): boolean => !baseline._differs()

export function announce(edit: Edit): void {
  const { _contentsTrigger, _keysTrigger } = edit._tracker
  announceToAll(_contentsTrigger, edit)
  if (isSplice(edit)) {
    announceItems(edit)
  } else {
    announceKey(edit._tracker, edit._key, edit._from, edit._to)
    // Readers of the keys do not care about values, so to them every value is `true`.
    if (edit._from === ABSENT) announceToAll(_keysTrigger, { ...edit, _to: true })
    if (edit._to === ABSENT) announceToAll(_keysTrigger, { ...edit, _from: true })
  }
}
