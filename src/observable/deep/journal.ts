import { enqueue, type Job, type Queue } from "../graph/scheduler.js"
import { Baseline } from "./baseline.js"
import { addRecorder, ancestry, placesIn, removeRecorder } from "./links.js"
import type { Edit, Recorder } from "./record.js"
import type { Tracker } from "./tracker.js"

/** Without a listener nobody asks what changed, so edits are only listed, up to this many. */
const BACKLOG = 1000

/**
 * Collects the edits at any depth under one container, and sums them up by top-level key. It keeps a
 * `Baseline` for each edited container, so that edits which cancel out are reported as none.
 */
export class Journal implements Recorder, Job {
  _queued = false
  _backlog: Edit[] = []
  _baselines: Map<Tracker, Baseline> | undefined = undefined

  /** After an edit, `_run` is called from `_queue`. It has to take the edits or forget them. */
  constructor(
    readonly _root: Tracker,
    readonly _queue: Queue,
    readonly _run: () => void,
  ) {
    addRecorder(_root, this)
  }

  _hear(edit: Edit): void {
    if (this._backlog.push(edit) > BACKLOG) this._addUp()
    enqueue(this._queue, this)
  }

  _addUp(): Map<Tracker, Baseline> {
    this._baselines ??= new Map()
    for (const edit of this._backlog) {
      const tracker = edit._tracker
      const isCollection = tracker._kind === "map" || tracker._kind === "set"
      const baseline = this._baselines.get(tracker) ?? new Baseline(tracker, isCollection)
      this._baselines.set(tracker, baseline._add(edit))
    }
    this._backlog = []
    return this._baselines
  }

  _forget(): void {
    this._backlog = []
    this._baselines = undefined
  }

  /** The containers that differ since the last call, and all that hold them, up to the root. */
  _takeEdited(): Set<Tracker> {
    const edited: Tracker[] = []
    for (const [tracker, baseline] of this._addUp()) if (baseline._differs()) edited.push(tracker)
    this._forget()
    return ancestry(edited, this._root)
  }

  /** The top-level keys that differ since the last call, each with its earlier raw value. */
  _take(): Map<unknown, unknown> {
    const root = this._root
    const changed = this._addUp().get(root)?._changes() ?? new Map()
    for (const key of this._keysLeadingTo(this._takeEdited())) {
      if (!changed.has(key)) changed.set(key, root._peek(key))
    }
    return changed
  }

  /** The root's keys that hold any of `trackers`. It is searched only if some `_lastKey` is outdated. */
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
