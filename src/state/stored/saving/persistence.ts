import { type Dictionary, refuse, setOwn } from "../../../observable/checks.js"
import { copy } from "../../../observable/deep/snapshot.js"
import { ABSENT, type Tracker, trackerOf } from "../../../observable/deep/tracker.js"
import { effectQueue, enqueue } from "../../../observable/graph/scheduler.js"
import { Trigger } from "../../../observable/graph/trigger.js"
import { hooks } from "../../../observable/hooks.js"
import { untracked, within } from "../../../observable/scope/context.js"
import { type Fault, failingAs } from "../../shared/fault.js"
import { Patch } from "../../shared/in-place.js"
import { createKeyOf, type KeyOf } from "../../shared/keys.js"
import { isBrowser } from "../../shared/platform.js"
import { Status } from "../../shared/status.js"
import type { StorageLike, StoredStateOptions } from "../options.js"
import { isLocalStorage, needsFence, openStorage } from "../storage/areas.js"
import { fenced, isPageLeaving } from "../tabs/fence.js"
import { type Follower, follow, type Membership } from "../tabs/followers.js"
import { isContended, isNoteKey, notesFor } from "../tabs/handover.js"
import { Edits } from "./edits.js"
import { mergeNotes, rebase, writeProperty } from "./saving.js"
import { step } from "./steps.js"
import { StoredProperty } from "./stored-property.js"

/** Keeps the values of one state and its entries equal. */
export class Persistence implements Follower {
  readonly _anchor = new Trigger()
  readonly _status: Status = new Status(this)
  readonly _properties = new Map<string, StoredProperty>()
  /** Changed here, and not yet saved. */
  readonly _pending = new Set<StoredProperty>()
  /** For each update that waits, the properties that have been reset since it was asked for. */
  readonly _updates = new Set<Set<StoredProperty>>()
  readonly _keyOf: KeyOf
  _storage: StorageLike | undefined
  _membership: Membership | undefined
  _root!: Tracker
  _edits!: Edits
  _emit: ((fault: Fault) => void) | undefined
  _hasNotes = false
  _awaitsTurn = false
  _isDisposed = false

  constructor(readonly _options: StoredStateOptions<Dictionary>) {
    this._keyOf = createKeyOf(_options.key)
  }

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
    this._edits = new Edits(
      this._root,
      () => this._saveInTurn(),
      () => this._options.merge && this._status._beginSaving(),
    )
    if (!this._storage) return
    this._root._anchor = this._anchor
    this._membership = follow(this._storage, this)
    this._lookForNotes()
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

  _needsFence(): boolean {
    return !!this._storage && needsFence(this._storage)
  }

  _keys(): string[] {
    return [...this._properties.values()].map(property => property._key)
  }

  _valueOf(property: StoredProperty): unknown {
    return this._root._peek(property._property)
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

  /** Moves what the user has edited to `_pending`. */
  _collect(): void {
    for (const [name, differs] of this._edits._takeNames()) {
      if (typeof name !== "string") continue
      const property = this._properties.get(name) ?? new StoredProperty(name, ABSENT, this._options)
      // A key that came and went, or a getter with a setter.
      if (!differs && !this._properties.has(name)) continue
      this._properties.set(name, property)
      this._pending.add(property)
    }
  }

  /** Shows a value that is not the user's edit, since it came from storage or is the default. */
  _show({ _property: name }: StoredProperty, value: unknown): void {
    const root = this._root
    // Listeners with `defer: false` wait for the batch, so their own writes are not dropped.
    step(() => {
      this._collect()
      this._edits._isShowing = true
      DEV: hooks._receiving?.(true)
      try {
        new Patch(root, this._keyOf)._show({ [name]: value })
      } finally {
        this._edits._isShowing = false
        DEV: hooks._receiving?.(false)
        this._edits._forget()
      }
    })
  }

  _receive(key?: string): void {
    if (this._isDisposed && key !== undefined) return
    if (key !== undefined && isNoteKey(key)) this._lookForNotes()
    // While turns follow each other, ours is about to come, and merges all their writes at once.
    else if (key !== undefined && this._awaitsTurn && isContended(key)) return
    this._collect()
    step(() => {
      for (const property of this._properties.values()) {
        if (key !== undefined && key !== property._key) continue
        if (this._options.merge && (this._pending.has(property) || property._isWorthRetrying())) {
          this._attempt(() => rebase(this, property))
        } else if (!this._pending.has(property)) {
          // Without `merge`, a pending write meets the new entry when it is saved in this flush.
          const result = this._reload(property)
          if (result) this._show(property, result[0])
        }
      }
    })
    this._updateStatus()
  }

  _lookForNotes(): void {
    this._hasNotes ||= isLocalStorage(this._storage) && notesFor(this._keys()).length > 0
    if (this._hasNotes) this._askForTurn()
  }

  /** With the fence held: saves what waits, and reads what is new. Returns whether it wrote. */
  _catchUp(): boolean {
    const wrote = this._save()
    this._receive()
    if (!this._hasNotes || isPageLeaving()) return wrote
    this._hasNotes = false
    mergeNotes(this)
    return true
  }

  _askForTurn(): void {
    if (this._awaitsTurn) return
    this._awaitsTurn = true
    const turn = (): boolean => {
      this._awaitsTurn = false
      return within(undefined, () => step(() => !!this._storage && this._catchUp()))
    }
    // Where the fence is not to be had, edits are saved without it.
    fenced(this._keys(), turn).catch(() => this._awaitsTurn && turn())
  }

  _saveInTurn(): void {
    this._collect()
    if (!this._options.merge || !this._needsFence()) this._save()
    else if (this._pending.size) this._askForTurn()
    if (!this._pending.size) this._edits._assigned.clear()
    this._updateStatus()
  }

  /** Returns whether storage changed. */
  _save(): boolean {
    this._collect()
    if (!this._pending.size) return false
    for (const property of this._properties.values()) {
      if (property._isWorthRetrying()) this._pending.add(property)
    }
    return step(() => {
      const written = [...this._pending].filter(property =>
        this._write(property, this._valueOf(property)),
      )
      if (!this._pending.size) this._edits._assigned.clear()
      return this._finish(written)
    })
  }

  /** Writes `ABSENT` as a removal. Returns whether storage changed. */
  _write(property: StoredProperty, value: unknown): boolean {
    let changed = false
    this._pending.delete(property)
    property._writeFault = this._attempt(() => {
      changed = writeProperty(this, property, value)
    })
    if (value === ABSENT) this._show(property, property._freshDefault())
    return changed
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
    for (const dropped of this._updates) for (const property of properties) dropped.add(property)
    step(() => this._finish(properties.filter(property => this._write(property, ABSENT))))
  }

  _finish(written: StoredProperty[]): boolean {
    this._updateStatus()
    for (const { _key } of written) this._membership?._announce(_key)
    return written.length > 0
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
    const isSaving = this._options.merge && this._pending.size
    this._status._set(isUnsaved ? "unsaved" : isMemory ? "memory" : isSaving ? "saving" : "saved")
  }

  _dispose(): void {
    this._isDisposed = true
    this._save()
    // An update that was asked for earlier still has to be saved, also if the page is left.
    if (this._updates.size) return
    this._membership?._leave()
    this._storage = undefined
  }
}
