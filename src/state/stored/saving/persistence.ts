/**
 * Decides when a state reads and saves. `Store` is its stored side, and `Replica` its side in memory.
 *
 * A save is `_pull`, which reads what is new and merges it in, and then `_save`, which writes each
 * batch of edits. Only the writing depends on the fence. With it, or without `merge`, the entries are
 * written. A merging state that cannot wait for it leaves a note. So does any state in a page that is
 * left while other tabs keep saving its entries.
 */

import { type Dictionary, refuse, setOwn } from "../../../observable/checks.js"
import { copy } from "../../../observable/deep/snapshot.js"
import { ABSENT, type Tracker, trackerOf } from "../../../observable/deep/tracker.js"
import {
  effectQueue,
  enqueue,
  type Job,
  settledQueue,
} from "../../../observable/graph/scheduler.js"
import { Trigger } from "../../../observable/graph/trigger.js"
import { untracked, within } from "../../../observable/scope/context.js"
import { type Fault, failingAs } from "../../shared/fault.js"
import { createKeyOf, type KeyOf, keyOfState } from "../../shared/keys.js"
import { isBrowser } from "../../shared/platform.js"
import { Status } from "../../shared/status.js"
import { isNoteKey } from "../notes/note.js"
import type { StoredStateOptions } from "../options.js"
import { needsFence, openStorage } from "../storage/areas.js"
import { isMidSave, LAG, SAVING_KEY } from "../storage/write-together.js"
import { fenced, isPageLeaving, LATER, type Work } from "../tabs/fence.js"
import { type Follower, follow, type Membership } from "../tabs/followers.js"
import { isContended } from "../tabs/revision.js"
import { Replica } from "./replica.js"
import { step } from "./steps.js"
import { Store, type Values } from "./store.js"
import { markEdited, markUnsaved, StoredProperty } from "./stored-property.js"

export class Persistence implements Follower, Job {
  readonly _anchor = new Trigger()
  readonly _status: Status = new Status(this)
  readonly _properties = new Map<string, StoredProperty>()
  /** For each update that waits, the properties that have been reset since it was asked for. */
  readonly _updates = new Set<Set<StoredProperty>>()
  readonly _keyOf: KeyOf
  _store: Store | undefined
  _replica!: Replica
  _membership: Membership | undefined
  _emit: ((fault: Fault) => void) | undefined
  _retry: ReturnType<typeof setTimeout> | undefined
  _queued = false
  _awaitsTurn = false
  _isDisposed = false

  constructor(readonly _options: StoredStateOptions<Dictionary>) {
    this._keyOf = createKeyOf(_options.key)
  }

  /** Opens the storage, and returns the values to start with. */
  _load(defaults: Dictionary): Dictionary {
    const { _options: options, _properties: properties } = this
    const initial = copy(defaults, { _faithful: true })
    for (const name of Object.keys(defaults)) {
      // A getter works its value out from the others.
      if (Object.getOwnPropertyDescriptor(defaults, name)?.get) continue
      properties.set(name, new StoredProperty(name, copy(defaults[name]), options))
    }
    try {
      if (options.storage !== undefined || isBrowser()) {
        const storage = failingAs("unavailable", undefined, () => openStorage(options.storage))
        this._store = new Store(storage, properties, this._keyOf)
      }
    } catch (fault) {
      this._report(fault as Fault)
    }
    untracked(() => {
      const texts = this._store?._read(this._report)
      for (const [name, property] of properties) {
        setOwn(initial, name, property._read(texts?.get(property) ?? null, this._report))
      }
    })
    return initial
  }

  _start(values: object, emit: (fault: Fault) => void): void {
    const root = trackerOf(values) as Tracker
    keyOfState.set(root, this._keyOf)
    this._emit = emit
    this._replica = new Replica(root, this._properties, this._options, this._keyOf, () => {
      enqueue(settledQueue, this)
      if (this._options.merge) this._status._beginSaving()
    })
    if (this._store) {
      root._anchor = this._anchor
      this._membership = follow(this._store._storage, this)
    }
    this._schedule()
  }

  _report = (fault: Fault): void => enqueue(effectQueue, { _run: () => this._emit?.(fault) })

  _inPhase(phase: StoredProperty["_phase"]): StoredProperty[] {
    return [...this._properties.values()].filter(property => property._phase === phase)
  }

  _keys(): string[] {
    return [...this._properties.values()].map(property => property._key)
  }

  _needsFence(): boolean {
    return !!this._store && needsFence(this._store._storage)
  }

  _waitsForTurns(): boolean {
    return !!this._options.merge && this._needsFence() && !isPageLeaving()
  }

  /** The end of a flush with edits. */
  _run(): void {
    this._replica._collect()
    if (this._waitsForTurns()) this._schedule()
    else this._saveNow()
  }

  /** Sees to it that the edits and notes which wait will be saved, and brings `status` up to date. */
  _schedule(): void {
    const hasEdits = this._inPhase("edited").length > 0
    if (hasEdits && !this._waitsForTurns()) enqueue(settledQueue, this)
    else if (hasEdits || this._store?._canFold()) this._askForTurn()
    const reasons = [...this._properties.values()].flatMap(({ _fault }) => _fault?.reason ?? [])
    const isUnsaved = reasons.some(reason => reason !== "version" && reason !== "unavailable")
    const isMemory = !this._store || reasons.length > 0
    const isSaving = hasEdits && this._options.merge
    this._status._set(isUnsaved ? "unsaved" : isMemory ? "memory" : isSaving ? "saving" : "saved")
  }

  /**
   * Reads storage and shows what is new. Returns false, and shows nothing, if another tab is in the
   * middle of a save or is about to put one back, unless this one `cannotWait`.
   */
  _pull(cannotWait?: boolean): boolean {
    const store = this._store
    this._replica._collect()
    if (!store) return true
    if (!cannotWait && isMidSave(store._storage)) return false
    const texts = store._read(this._report)
    if (!cannotWait && store._reading._isDisputed) return false
    try {
      const wasReset = (property: StoredProperty): boolean =>
        !!this._options.merge && store._wasReset(property)
      this._replica._receive(texts, wasReset, this._report)
    } catch (fault) {
      this._report(fault as Fault)
    }
    return true
  }

  _receive(key?: string): void {
    const store = this._store
    if (!store) return
    if (key === undefined || isNoteKey(key)) store._mayHaveNotes = true
    else if (key !== SAVING_KEY && !this._keys().includes(key)) return
    // While turns follow each other, ours is about to come, and merges all their writes at once.
    else if (this._awaitsTurn && isContended(key)) return
    step(() => {
      clearTimeout(this._retry)
      // The tab that we wait for may have crashed, and then no further event comes.
      if (!untracked(() => this._pull())) this._retry = setTimeout(() => this._receive(), LAG)
      this._schedule()
    })
  }

  /** Storage may have room again by now. */
  _retryFailed(): void {
    for (const property of this._inPhase("failed")) markEdited([property])
  }

  /** Saves each batch that waits. Storage must just have been read. */
  _save(leavesNote?: boolean): void {
    if (!this._inPhase("edited").length) return
    this._retryFailed()
    for (const batch of new Set(this._inPhase("edited").map(property => property._batch))) {
      this._write(this._replica._valuesOf(batch), leavesNote)
    }
  }

  _write(values: Values, leavesNote?: boolean): void {
    const writable = new Map([...values].filter(([{ _phase }]) => _phase !== "outdated"))
    const faults = this._store?._save(writable, leavesNote) ?? []
    faults.forEach(this._report)
    if (faults[0]) markUnsaved(writable.keys(), faults[0])
    else for (const property of writable.keys()) property._settle()
    const removed = [...values.keys()].filter(property => values.get(property) === ABSENT)
    this._replica._show(new Map(removed.map(property => [property, copy(property._default)])))
    this._replica._forgetSaved()
  }

  /** Runs `write`, and tells this page's other states if it has changed storage. Returns whether it has. */
  _writing(write: () => void): boolean {
    return step(() => {
      const store = this._store
      const saves = store?._saves
      untracked(write)
      const wrote = saves !== store?._saves
      if (wrote) this._membership?._announce()
      return wrote
    })
  }

  /** For all that cannot wait for a turn: `write` is told whether it has to leave a note. */
  _withoutFence(write: (leavesNote: boolean) => void): void {
    const isContested = isPageLeaving() && this._keys().some(isContended)
    const leavesNote =
      !!this._store?._takesNotes && !!globalThis.indexedDB && (this._options.merge || isContested)
    this._writing(() => {
      this._pull(!leavesNote)
      write(leavesNote)
    })
    // Our own note has to be found and folded in like any other.
    if (leavesNote) this._receive()
    else this._schedule()
  }

  _saveNow(): void {
    this._replica._collect()
    this._retryFailed()
    if (this._inPhase("edited").length) this._withoutFence(leavesNote => this._save(leavesNote))
    else this._schedule()
  }

  _askForTurn(): void {
    if (this._awaitsTurn || isPageLeaving()) return
    this._awaitsTurn = true
    const turn = (cannotWait?: boolean): ReturnType<Work> =>
      this._turn(() => (this._awaitsTurn = false), cannotWait)
    // Where the fence is not to be had, edits are saved without it.
    fenced(turn).catch(() => this._awaitsTurn && turn(true))
  }

  /**
   * With the fence held: reads what is new, saves what waits, and calls `then`. The fence also calls
   * this when the page is left. Then nothing is saved here, since `_saveNow` follows.
   */
  _turn(then: (save: () => void) => void, cannotWait?: boolean): ReturnType<Work> {
    const isLeaving = this._needsFence() && isPageLeaving()
    const save = (): void => {
      if (isLeaving) return
      this._save()
      if (this._store?._canFold()) this._write(new Map())
    }
    let isReady = true
    const wrote = within(undefined, () =>
      this._writing(() => {
        isReady = this._pull(cannotWait) || isLeaving
        if (!isReady) return
        save()
        then(save)
        this._schedule()
      }),
    )
    return isReady ? wrote : LATER
  }

  /** Without a name, resets every property. */
  _reset(name?: string): void {
    this._replica._collect()
    const properties = [...this._properties.values()].filter(
      each => name === undefined || each._property === name,
    )
    if (name !== undefined && !properties.length) {
      refuse("reset", `there is no property "${name}". Name one of the defaults.`)
    }
    for (const dropped of this._updates) for (const property of properties) dropped.add(property)
    for (const property of properties) if (property._hasEdits()) property._settle()
    const removals = new Map(properties.map(property => [property, ABSENT]))
    this._withoutFence(leavesNote => this._write(removals, leavesNote))
  }

  _dispose(): void {
    this._isDisposed = true
    this._saveNow()
    // An update that was asked for earlier still has to be saved, also if the page is left.
    if (this._updates.size) return
    const store = this._store
    this._membership?._leave()
    this._store = undefined
    if (!store?._takesNotes || !store._mayHaveNotes || isPageLeaving()) return
    // The notes are safe where they are, so a turn that fails does no harm.
    fenced(() => (isPageLeaving() ? false : (store._foldAlone() ?? LATER))).catch(() => {})
  }
}
