/** Warns of a write to an item that another tab's change has taken out of its state. */

import { isLinked } from "../observable/deep/links.js"
import type { Tracker } from "../observable/deep/tracker.js"
import { enqueue, settledQueue } from "../observable/graph/scheduler.js"
import { here } from "./places.js"
import { warn } from "./warn.js"

/** The objects that a change from storage has taken out of their state. */
const replaced = new WeakSet<object>()
let isReceiving = false

export function noteReceiving(now: boolean): void {
  isReceiving = now
}

export function noteUnlinked(tracker: object): void {
  if (isReceiving) replaced.add(tracker)
  else replaced.delete(tracker)
}

export function checkEdit(tracker: object): void {
  if (isReceiving || !replaced.has(tracker) || isLinked(tracker as Tracker)) return
  const place = here()
  // The item may be put back in the same task, so the check waits for the end of the flush.
  const check = (): unknown =>
    isLinked(tracker as Tracker) ||
    warn(
      "this write is not saved, since a change from another tab has replaced or removed the item. Give items an id, or name their key with the key option, so that they are matched.",
      place,
    )
  enqueue(settledQueue, { _run: check })
}
