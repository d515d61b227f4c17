import { type Dictionary, refuse, setOwn } from "../observable/checks.js"
import { drop, put } from "../observable/deep/edit.js"
import { Journal } from "../observable/deep/journal.js"
import { copy } from "../observable/deep/snapshot.js"
import { ABSENT, type Tracker, trackerOf } from "../observable/deep/tracker.js"
import { batch, effectQueue, enqueue, finalQueue } from "../observable/graph/scheduler.js"
import { untracked } from "../observable/scope/context.js"
import { Cell } from "../observable/sources/cell.js"
import { type Fault, failingAs } from "./fault.js"
import { writeEntry } from "./format/entry.js"
import { merge } from "./merge/in-place.js"
import { isBrowser, openStorage } from "./storage.js"
import { StoredProperty } from "./stored-property.js"
import { type Follower, follow, type Membership } from "./tabs/followers.js"
import type { StorageLike, StorageStatus, StoredStateOptions } from "./types.js"

/** Keeps the values of one state and its entries equal. */
export class Persistence implements Follower {
  readonly _status = new Cell<StorageStatus>("saved")
  readonly _properties = new Map<string, StoredProperty>()
  /** Changed here, and not yet saved. */
  readonly _pending = new Set<StoredProperty>()
  _storage: StorageLike | undefined
  _membership: Membership | undefined
  _root!: Tracker
  _journal!: Journal
  _emit: ((fault: Fault) => void) | undefined

  constructor(readonly _options: StoredStateOptions<Dictionary>) {}

  /** Opens the storage, and returns the values to start with. */
  _load(defaults: Dictionary): Dictionary {
    const { _options } = this
    const initial = copy(defaults, { _faithful: true })
    if (_options.storage !== undefined || isBrowser()) {
      this._attempt(() => {
        this._storage = failingAs("unavailable", undefined, () => openStorage(_options.storage))
      })
    }
    for (const name of Object.keys(defaults)) {
      // A getter works its value out from the others.
      if (Object.getOwnPropertyDescriptor(defaults, name)?.get) continue
      const property = new StoredProperty(name, copy(defaults[name]), _options)
      this._properties.set(name, property)
      const [value] = this._reload(property) ?? [property._freshDefault()]
      setOwn(initial, name, value)
    }
    this._updateStatus()
    return initial
  }

  _start(values: object, emit: (fault: Fault) => void): void {
    this._emit = emit
    this._root = trackerOf(values) as Tracker
    this._journal = new Journal(this._root, finalQueue, () => this._save())
    if (this._storage) this._membership = follow(this._storage, this)
  }

  _report = (fault: Fault): void => enqueue(effectQueue, { _run: () => this._emit?.(fault) })

  /** Reports the fault that `run` throws, and returns it. */
  _attempt(run: () => void): Fault | undefined {
    try {
      untracked(run)
      return undefined
    } catch (fault) {
      // A newer version's entry was reported when it was found.
      if ((fault as Fault).reason !== "version") this._report(fault as Fault)
      return fault as Fault
    }
  }

  _reload(property: StoredProperty): [value: unknown] | undefined {
    const storage = this._storage
    let result: [unknown] | undefined
    const fault = this._attempt(() => {
      result = storage && property._reload(storage, this._report)
    })
    if (fault || result) property._writeFault = fault
    return result
  }

  /** Moves what the journal has to `_pending`. */
  _collect(): void {
    for (const name of this._journal._take().keys()) {
      if (typeof name !== "string") continue
      const property = this._properties.get(name) ?? new StoredProperty(name, ABSENT, this._options)
      this._properties.set(name, property)
      this._pending.add(property)
    }
  }

  /** Shows a value that is not to be saved, since it came from storage or is the default. */
  _show({ _property }: StoredProperty, value: unknown): void {
    const root = this._root
    // Listeners with `defer: false` wait for the batch, so their own writes are not dropped.
    batch(() => {
      this._collect()
      if (value === ABSENT) drop(root, _property)
      else put(root, _property, merge(root._peek(_property), value, root))
      this._journal._take()
    })
  }

  _receive(key?: string): void {
    this._collect()
    batch(() => {
      for (const property of this._properties.values()) {
        // A pending write is the later one, and will replace the entry in this flush.
        if ((key !== undefined && key !== property._key) || this._pending.has(property)) continue
        const result = this._reload(property)
        if (result) this._show(property, result[0])
      }
    })
    this._updateStatus()
  }

  /** Writes `ABSENT` as a removal. Returns whether storage changed. */
  _write(property: StoredProperty, value: unknown): boolean {
    const storage = this._storage
    let changed = false
    this._pending.delete(property)
    property._writeFault = this._attempt(() => {
      if (!storage) return
      // Another tab's entry may be here before its event.
      property._reload(storage, this._report)
      changed = property._store(storage, value === ABSENT ? null : writeEntry(value, property))
    })
    if (value === ABSENT) this._show(property, property._freshDefault())
    return changed
  }

  /** Returns the properties whose entries changed. */
  _save(): StoredProperty[] {
    this._collect()
    if (!this._pending.size) return []
    for (const property of this._properties.values()) {
      if (property._isWorthRetrying()) this._pending.add(property)
    }
    return this._finish(
      [...this._pending].filter(property =>
        this._write(property, this._root._peek(property._property)),
      ),
    )
  }

  /** Without a name, resets every property. */
  _reset(name?: string): void {
    this._collect()
    const properties = [...this._properties.values()].filter(
      each => name === undefined || each._property === name,
    )
    if (name !== undefined && !properties.length) {
      refuse("reset", `there is no property "${name}". Name one of the defaults.`)
    }
    batch(() => this._finish(properties.filter(property => this._write(property, ABSENT))))
  }

  _finish(written: StoredProperty[]): StoredProperty[] {
    this._updateStatus()
    for (const { _key } of written) this._membership?._announce(_key)
    return written
  }

  _updateStatus(): void {
    const reasons = [...this._properties.values()].map(property =>
      property._isFromNewerVersion() ? "version" : property._writeFault?.reason,
    )
    const isMemory =
      !this._storage || reasons.includes("version") || reasons.includes("unavailable")
    const isUnsaved = reasons.some(
      reason => reason && reason !== "version" && reason !== "unavailable",
    )
    this._status._set(isUnsaved ? "unsaved" : isMemory ? "memory" : "saved")
  }

  _stopFollowing(): void {
    this._save()
    this._membership?._leave()
  }
}
