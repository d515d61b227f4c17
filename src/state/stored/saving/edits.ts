import { isObject } from "../../../observable/checks.js"
import { Journal } from "../../../observable/deep/journal.js"
import { ancestry } from "../../../observable/deep/links.js"
import { ABSENT, type Edit, type Tracker, trackers } from "../../../observable/deep/tracker.js"
import { enqueue, settledQueue } from "../../../observable/graph/scheduler.js"
import { borrowed } from "../../shared/in-place.js"

/** What the user has done to a state. An assignment counts even if it changes nothing. */
export class Edits extends Journal {
  /** The keys that were assigned since all was last saved. */
  _assigned = new Map<Tracker, Set<unknown>>()
  /** The containers that were assigned to since the last `_takeNames`. */
  _touched = new Set<Tracker>()
  _names = new Set<unknown>()
  /** Set while values from storage are put in, which are not the user's edits. */
  _isShowing = false

  /** `_begun` is called in the middle of each edit, and `run` at the end of the flush. */
  constructor(
    root: Tracker,
    run: () => void,
    readonly _begun: () => void,
  ) {
    super(root, settledQueue, run)
  }

  override _record(tracker: Tracker, edits: Edit[]): void {
    if (this._isShowing) return
    super._record(tracker, edits)
    this._begun()
    if (tracker._kind !== "object" && tracker._kind !== "map") return
    for (const [key, , to] of edits) {
      if (isObject(to)) borrowed.add(to)
      if (to !== ABSENT) this._touch(tracker, key)
    }
  }

  _touch(tracker: Tracker, key: unknown): void {
    if (this._isShowing) return
    this._assigned.set(tracker, (this._assigned.get(tracker) ?? new Set()).add(key))
    if (tracker === this._root) this._names.add(key)
    else this._touched.add(tracker)
    enqueue(settledQueue, this)
  }

  _wasAssigned = (container: unknown, key: unknown): boolean =>
    !!this._assigned.get(trackers.get(container as object) as Tracker)?.has(key)

  /** The top-level names that were edited since the last call, each with whether its value differs. */
  _takeNames(): Map<unknown, boolean> {
    const inside = this._touched.size
      ? this._keysLeadingTo(ancestry(this._touched, this._root))
      : []
    const names = new Map([...this._names, ...inside].map(name => [name, false]))
    for (const name of this._take().keys()) names.set(name, true)
    return names
  }

  override _forget(): void {
    super._forget()
    this._touched.clear()
    this._names.clear()
  }
}
