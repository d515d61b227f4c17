import { isObject } from "../../../observable/checks.js"
import { addRecorder, ancestry } from "../../../observable/deep/links.js"
import { type Edit, isSplice, type Recorder } from "../../../observable/deep/record.js"
import { ABSENT, existingTracker, type Tracker } from "../../../observable/deep/tracker.js"
import { borrowed } from "../../shared/borrowed.js"
import type { Part } from "../../shared/parts.js"
import type { KnownEdits } from "../merge/three-way.js"

/** What was done to one container. */
interface Log {
  /** The keys that were written, with the values that they had before. */
  _written: Map<unknown, unknown>
  /** Items were put into this array, or taken out of it. */
  _wasSpliced?: boolean
  /** It was put into an array, and replaced nothing there. */
  _wasInserted?: boolean
}

/**
 * What the user has done to a state and storage does not have yet. An assignment counts even if it
 * changes nothing, since another tab may have changed that value meanwhile.
 */
export class Edits implements Recorder, KnownEdits {
  _logs = new Map<Tracker, Log>()
  /** The containers and the top-level names that were edited since the last `_takeNames`. */
  _touched = new Set<Tracker>()
  _names = new Set<unknown>()

  /** `_onEdit` is called in the middle of each edit, so it must not edit. */
  constructor(
    readonly _root: Tracker,
    readonly _onEdit: () => void,
  ) {
    addRecorder(_root, this)
  }

  _logOf(tracker: Tracker): Log {
    const log = this._logs.get(tracker) ?? { _written: new Map() }
    this._logs.set(tracker, log)
    return log
  }

  _hear(edit: Edit): void {
    // What another state receives into an object that it shares with this one is an edit here.
    if (edit._origin === this) return
    const tracker = edit._tracker
    if (!isSplice(edit)) {
      if (isObject(edit._to) && tracker._kind !== "set") borrowed.add(edit._to)
      this._logWrite(tracker, edit._key, edit._from)
      return
    }
    if (edit._added.length !== edit._removed.length) this._logOf(tracker)._wasSpliced = true
    for (const item of edit._removed.length ? [] : Object.values(edit._added)) {
      const inserted = existingTracker(item)
      if (inserted) this._logOf(inserted)._wasInserted = true
    }
    this._touched.add(tracker)
    this._onEdit()
  }

  _touch(tracker: Tracker, key: unknown): void {
    this._logWrite(tracker, key, tracker._peek(key))
  }

  _logWrite(tracker: Tracker, key: unknown, from: unknown): void {
    const written = this._logOf(tracker)._written
    if (!written.has(key)) written.set(key, from)
    if (tracker === this._root) this._names.add(key)
    else this._touched.add(tracker)
    this._onEdit()
  }

  /** The top-level names under which these containers stand. */
  _namesAbove(trackers: Iterable<Tracker>): unknown[] {
    const above = ancestry(trackers, this._root)
    const names: unknown[] = []
    this._root._eachChild((child, name) => above.has(child) && names.push(name))
    return names
  }

  /** The top-level names that were edited since the last call. */
  _takeNames(): Set<unknown> {
    const names = this._names
    for (const name of this._touched.size ? this._namesAbove(this._touched) : []) names.add(name)
    this._touched.clear()
    this._names = new Set()
    return names
  }

  /** Forgets all but the edits under these names. A saved assignment must not win a later merge. */
  _keepOnly(names: unknown[]): void {
    if (!names.length) this._logs.clear()
    for (const [tracker, { _written: written }] of this._logs) {
      if (tracker === this._root) {
        for (const name of written.keys()) if (!names.includes(name)) written.delete(name)
      } else if (!this._namesAbove([tracker]).some(name => names.includes(name))) {
        this._logs.delete(tracker)
      }
    }
  }

  _logFor(value: unknown): Log | undefined {
    return this._logs.get(existingTracker(value) as Tracker)
  }

  /** A merge holds the top-level values in an object of its own, which stands for the root. */
  _wasAssigned({ _parent: parent, _name: name }: Part): boolean {
    const tracker = existingTracker(parent?._value) ?? (parent?._parent ? undefined : this._root)
    return !!this._logFor(tracker?._raw)?._written.has(name)
  }

  _wasSpliced(part: Part): boolean {
    return !!this._logFor(part._value)?._wasSpliced
  }

  _wasInserted(part: Part): boolean {
    return !!this._logFor(part._value)?._wasInserted
  }

  _beforeEdits({ _kind: kind, _value: item }: Part): unknown {
    const written = this._logFor(item)?._written
    if (kind !== "object" || !written?.size) return undefined
    const fields = new Map([...Object.entries(item as object), ...written])
    return Object.fromEntries([...fields].filter(([, value]) => value !== ABSENT))
  }
}
