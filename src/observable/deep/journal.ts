import { freshVersion } from "../graph/atom.js"
import { enqueue, type Job, type Queue } from "../graph/scheduler.js"
import { addRecorder, reach, removeRecorder } from "./links.js"
import { ABSENT, type Edit, existingTracker, type Recorder, type Tracker } from "./tracker.js"

/** Collects the edits at any depth under one container, and sums them up by top-level key. */
export class Journal implements Recorder, Job {
  _originals = new Map<Tracker, Map<unknown, unknown>>()
  _since = freshVersion()

  /** `_run` is put in `_queue` by each edit. */
  constructor(
    readonly _root: Tracker,
    readonly _queue: Queue,
    readonly _run: () => void,
  ) {
    addRecorder(_root, this)
  }

  _record(tracker: Tracker, edits: Edit[]): void {
    const originals = this._originals.get(tracker) ?? new Map<unknown, unknown>()
    this._originals.set(tracker, originals)
    const keepsOrder = tracker._kind === "map" || tracker._kind === "set"
    for (const [key, from] of edits) {
      if (!originals.has(key)) originals.set(key, from)
      // The entry is back, but at the end, so it counts as new.
      else if (keepsOrder && from === ABSENT) originals.set(key, ABSENT)
    }
    enqueue(this._queue, this)
  }

  /** A branch can be taken out, edited where no recorder hears it, and put back. */
  _wasEditedMeanwhile(value: unknown): boolean {
    const tracker = existingTracker(value)
    const branch = tracker ? [...reach([tracker], each => each._children())] : []
    return branch.some(each => each._editedAt > this._since)
  }

  /** The top-level keys that differ since the last call, each with its earlier raw value. */
  _take(): Map<unknown, unknown> {
    const root = this._root
    const changed = new Map<unknown, unknown>()
    const edited = new Set<Tracker>()
    for (const [tracker, originals] of this._originals) {
      for (const [key, from] of originals) {
        if (Object.is(from, tracker._peek(key)) && !this._wasEditedMeanwhile(from)) continue
        if (tracker === root) changed.set(key, from)
        else if (edited.add(tracker)) break
      }
    }
    this._originals.clear()
    this._since = freshVersion()
    if (!edited.size) return changed
    const above = reach(edited, tracker => tracker._parents.filter(parent => parent !== root))
    const leadsToEdit = (value: unknown): boolean => above.has(existingTracker(value) as Tracker)
    for (const [key, value] of root._entries()) {
      if (!changed.has(key) && (leadsToEdit(value) || leadsToEdit(key))) changed.set(key, value)
    }
    return changed
  }

  _close(): void {
    removeRecorder(this._root, this)
    this._queue.delete(this)
  }
}
