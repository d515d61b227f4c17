/** Marks the readers that an edit concerns. `publish` has to follow. */

import type { Trigger } from "../graph/trigger.js"
import { Baseline } from "./baseline.js"
import { itemAt, itemBefore, toIndex } from "./items.js"
import { pruneLater } from "./key-triggers.js"
import { type Edit, growthOf, isSplice, type Splice } from "./record.js"
import { ABSENT, type Tracker } from "./tracker.js"

export function announceKey(tracker: Tracker, key: unknown, from: unknown, to: unknown): void {
  if (Object.is(from, to)) return
  tracker._valueTriggers?.get(key)?._change(from, to, Object.is)
  if (from !== ABSENT && to !== ABSENT) return
  tracker._presenceTriggers?.get(key)?._change(from === ABSENT, to === ABSENT, Object.is)
  if (to !== ABSENT) return
  pruneLater(tracker, tracker._valueTriggers, key)
  pruneLater(tracker, tracker._presenceTriggers, key)
}

/** Goes through the indices that may have changed or through those that are read, whichever are fewer. */
function announceItems(splice: Splice): void {
  const { _tracker: tracker, _index: start } = splice
  const triggers = tracker._valueTriggers
  if (!triggers) return
  const array = tracker._raw as unknown[]
  const oldLength = array.length - growthOf(splice)
  const end = growthOf(splice) ? Math.max(oldLength, array.length) : start + splice._added.length
  const splices = [splice]
  const announceIndex = (index: number): void =>
    announceKey(tracker, `${index}`, itemBefore(splices, array, index), itemAt(array, index))
  if (end - start <= triggers.size)
    for (let index = start; index < end; index++) announceIndex(index)
  else for (const key of triggers.keys()) if (toIndex(key) >= start) announceIndex(toIndex(key))
  announceKey(tracker, "length", oldLength, array.length)
}

/**
 * For a trigger that stands for many keys. A trigger remembers the first "previous value" that it
 * gets in a flush, and passes that to `equals` at each later change. Here that value is the place
 * where the edits of the flush add up, so `push` and then `pop` wake nobody.
 */
function announceToAll(trigger: Trigger, edit: Edit): void {
  const own: { _edit: Edit; _baseline?: Baseline } = { _edit: edit, _baseline: undefined }
  trigger._change(own, own, first => {
    first._baseline ??= new Baseline(edit._tracker, edit._tracker._kind !== "array")._add(
      first._edit,
    )
    return !first._baseline._add(edit)._differs()
  })
}

const presenceOf = (value: unknown): unknown => (value === ABSENT ? ABSENT : true)

export function announce(edit: Edit): void {
  const tracker = edit._tracker
  if (isSplice(edit)) {
    announceItems(edit)
  } else {
    const { _key, _from, _to } = edit
    announceKey(tracker, _key, _from, _to)
    if (tracker._keysTrigger && (_from === ABSENT || _to === ABSENT)) {
      announceToAll(tracker._keysTrigger, {
        ...edit,
        _from: presenceOf(_from),
        _to: presenceOf(_to),
      })
    }
  }
  if (tracker._contentsTrigger) announceToAll(tracker._contentsTrigger, edit)
}
