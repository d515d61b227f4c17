import { enqueue, type Job, type Queue } from "../graph/scheduler.js"
import { freshVersion } from "../graph/signals.js"
import { addRecorder, ancestry, placesIn, removeRecorder } from "./links.js"
import { ABSENT, type Edit, existingTracker, type Recorder, type Tracker } from "./tracker.js"

/** Collects the edits at any depth under one container, and sums them up by top-level key. */
export class Journal implements Recorder, Job {
  _queued = false
  /** The newest edits, which are sorted in only when more come or someone asks. */
  _newest: Edit[] | undefined = undefined
  _newestIn: Tracker | undefined = undefined
  _originals: Map<Tracker, Map<unknown, unknown>> | undefined = undefined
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
    this._sortIn()
    this._newest = edits
    this._newestIn = tracker
    enqueue(this._queue, this)
  }

  _sortIn(): void {
    const tracker = this._newestIn
    if (!tracker) return
    this._originals ??= new Map()
    const originals = this._originals.get(tracker) ?? new Map<unknown, unknown>()
    this._originals.set(tracker, originals)
    const keepsOrder = tracker._kind === "map" || tracker._kind === "set"
    for (const [key, from] of this._newest as Edit[]) {
      if (!originals.has(key)) originals.set(key, from)
      // The entry is back, but at the end, so it counts as new.
      else if (keepsOrder && from === ABSENT) originals.set(key, ABSENT)
    }
  }

  /** A branch can be taken out, edited where no recorder hears it, and put back. */
  _wasEditedMeanwhile(value: unknown): boolean {
    const top = existingTracker(value)
    const branch = new Set(top && [top])
    for (const tracker of branch) {
      if (tracker._editedAt > this._since) return true
      tracker._eachChild(child => branch.add(child))
    }
    return false
  }

  _forget(): void {
    this._newest = this._newestIn = this._originals = undefined
    this._since = freshVersion()
  }

  /** The top-level keys that differ since the last call, each with its earlier raw value. */
  _take(): Map<unknown, unknown> {
    const root = this._root
    const changed = new Map<unknown, unknown>()
    const edited: Tracker[] = []
    this._sortIn()
    for (const [tracker, originals] of this._originals ?? []) {
      for (const [key, from] of originals) {
        if (Object.is(from, tracker._peek(key)) && !this._wasEditedMeanwhile(from)) continue
        if (tracker === root) changed.set(key, from)
        else if (edited.push(tracker)) break
      }
    }
    this._forget()
    if (edited.length)
      for (const key of this._keysLeadingTo(ancestry(edited, root))) {
        if (!changed.has(key)) changed.set(key, root._peek(key))
      }
    return changed
  }

  /** The root is searched only where a container does not know its one place in it. */
  _keysLeadingTo(trackers: Set<Tracker>): unknown[] {
    const root = this._root
    const toKey = (key: unknown): unknown => (root._kind === "array" ? `${key}` : key)
    const children = [...trackers].filter(child => child !== root && placesIn(child, root))
    const isKnown = ({ _raw, _lastKey }: Tracker): boolean =>
      _lastKey === _raw ? root._has(_raw) : root._peek(_lastKey) === _raw
    if (children.every(child => placesIn(child, root) === 1 && isKnown(child))) {
      return children.map(child => toKey(child._lastKey))
    }
    const keys: unknown[] = []
    root._eachChild((child, key) => {
      child._lastKey = key
      if (child !== root && trackers.has(child)) keys.push(toKey(key))
    })
    return keys
  }

  _close(): void {
    removeRecorder(this._root, this)
    this._queued = false
  }
}
