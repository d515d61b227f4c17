/**
 * This browser's copy of a document: a log of Yjs updates in IndexedDB, which all tabs add to.
 *
 * An update may be applied twice and in any order, so tabs need no lock. Compaction reads the log
 * and replaces it in one transaction, so it cannot drop what another tab adds.
 *
 * Invariant: an update stays in `_unsaved` until a transaction that holds it has completed.
 */

import * as Y from "yjs"
import { FORMAT, type Report } from "../document/tree.js"
import { createNoteKey, findNotes, fromText, readNote, toText, writeNote } from "./notes.js"

/** Whether this browser's copy holds what the state shows. */
export type SyncedStatus = "loading" | "saved" | "saving" | "unsaved" | "memory"

const LOG = "updates"
/** The tab whose update gets a multiple of this as its row number compacts the log. */
const COMPACTION_INTERVAL = 500
const FIRST_DELAY = 250
const LONGEST_DELAY = 8000

export class Store {
  _status: SyncedStatus = "loading"
  readonly _name: string
  readonly _channel: BroadcastChannel
  /** Changes with each `erase`. A tab that was frozen meanwhile has missed the message. */
  readonly _erasure: string | null | undefined
  readonly _unsaved = new Set<Uint8Array>()
  readonly _noteKey: string
  _database: IDBDatabase | undefined
  /** Set from a failure until everything has been written again. */
  _hasFailed = false
  /** How many tries in a row have failed. Only the first is reported. */
  _failures = 0
  _isLoading = true
  _isLeaving = false
  _isClosing = false
  _retry: ReturnType<typeof setTimeout> | undefined

  /** `_onStatus` is called whenever `_status` may have changed. */
  constructor(
    name: string,
    readonly _doc: Y.Doc,
    readonly _report: Report,
    readonly _onStatus: () => void,
  ) {
    this._name = `nyooom.sync:${name}`
    this._noteKey = createNoteKey(this._name)
    this._erasure = readNote(this._name)
    this._channel = new BroadcastChannel(this._name)
    this._channel.onmessage = ({ data }) => (data ? this._apply(() => data) : this._stop())
    // Under Node, an open channel would keep the process alive.
    ;(this._channel as { unref?(): void }).unref?.()
    _doc.on("update", this._add)
    if (_doc.store.clients.size) this._unsaved.add(Y.encodeStateAsUpdate(_doc))
    this._open()
  }

  _add = (update: Uint8Array, origin: unknown, _: Y.Doc, { local }: Y.Transaction): void => {
    if (origin === this || this._checkStopped()) return
    this._unsaved.add(update)
    this._channel.postMessage(update)
    if (!this._hasFailed && !this._isLoading) this._transact(log => this._append(log, update))
    // A hidden tab may receive thousands of updates. Their sender has them, so they can wait.
    this._settle(local)
  }

  /** Returns whether the update could be read. */
  _apply(read: () => Uint8Array): boolean {
    try {
      Y.applyUpdate(this._doc, read(), this)
      return true
    } catch (error) {
      this._report("unreadable", error)
      return false
    }
  }

  /** Whether the store has stopped. It stops now, if another tab has erased the copy. */
  _checkStopped(): boolean {
    const erasure = readNote(this._name)
    if (erasure && erasure !== this._erasure) this._stop()
    return this._status === "memory"
  }

  _open(): void {
    if (this._checkStopped()) return
    try {
      const request = indexedDB.open(this._name, FORMAT)
      request.onupgradeneeded = () =>
        this._checkStopped()
          ? request.transaction?.abort()
          : request.result.createObjectStore(LOG, { autoIncrement: true })
      request.onerror = () => this._fail(request.error)
      request.onsuccess = () => {
        const database = request.result
        this._database = database
        database.onclose = database.onversionchange = () => this._fail("The database was closed.")
        if (this._checkStopped()) database.close()
        else this._transact(log => this._readAll(log, this._hasFailed))
      }
    } catch (error) {
      this._fail(error)
    }
  }

  _transact(run: (log: IDBObjectStore) => void): void {
    const database = this._database as IDBDatabase
    const fail = (error: unknown): unknown => database === this._database && this._fail(error)
    try {
      const transaction = database.transaction(LOG, "readwrite")
      transaction.onabort = () => fail(transaction.error)
      run(transaction.objectStore(LOG))
    } catch (error) {
      fail(error)
    }
  }

  _whenDone(log: IDBObjectStore, updates: Uint8Array[], then?: () => void): void {
    log.transaction.oncomplete = () => {
      for (const update of updates) this._unsaved.delete(update)
      this._failures = 0
      then?.()
      this._settle()
    }
  }

  _append(log: IDBObjectStore, update: Uint8Array): void {
    const request = log.add(update)
    this._whenDone(log, [update], () => {
      if ((request.result as number) % COMPACTION_INTERVAL === 0 && !this._isClosing)
        this._transact(next => this._readAll(next, true))
    })
    // Without this, the browser waits for the page to say that the transaction is over.
    log.transaction.commit?.()
  }

  /** Reads the log and the notes, and adds what the log lacks. `compacts` replaces it instead. */
  _readAll(log: IDBObjectStore, compacts: boolean): void {
    const request = log.getAll()
    request.onsuccess = () => {
      if (this._checkStopped()) return
      const notes = findNotes(this._name).map(key => [key, readNote(key)] as [string, string])
      let damaged: unknown[] = []
      const applyAll = (): void => {
        damaged = request.result.filter(update => !this._apply(() => update))
        for (const [, text] of notes) if (!this._apply(() => fromText(text))) damaged.push(text)
      }
      Y.transact(this._doc, applyAll, this, false)
      // The document may have turned out to be of a newer format.
      if (this._status === "memory") return
      const updates = [...this._unsaved]
      const isWhole = compacts || notes.length > 0
      try {
        if (isWhole) log.clear()
        // What cannot be read is kept, since it may be all that is left of someone's data.
        const rows = isWhole ? [...damaged, Y.encodeStateAsUpdate(this._doc)] : updates
        for (const row of rows) log.add(row)
      } catch (error) {
        this._fail(error)
        log.transaction.abort()
        return
      }
      this._hasFailed = this._isLoading = false
      this._whenDone(log, updates, () => {
        // A tab that is only hidden may have added to its note since.
        for (const [key, text] of notes) if (readNote(key) === text) writeNote(key)
        // A tab that opened meanwhile has neither heard these nor read them.
        if (this._status !== "memory")
          for (const update of updates) this._channel.postMessage(update)
      })
      if (this._status === "loading") this._settle()
    }
  }

  _fail(error: unknown): void {
    this._database?.close()
    this._database = undefined
    if (this._checkStopped()) return
    const { name } = Object(error)
    const reason =
      name === "VersionError" ? "version" : /quota/i.test(name) ? "quota" : "unavailable"
    const delay = Math.min(FIRST_DELAY * 2 ** this._failures, LONGEST_DELAY)
    if (!this._failures++ || reason === "version") this._report(reason, error)
    this._hasFailed = true
    this._isLoading = false
    clearTimeout(this._retry)
    if (reason === "version") this._stop()
    else this._retry = setTimeout(() => this._open(), delay)
    this._settle()
  }

  /**
   * Finishes a `_close` that was waiting, and sets `_status`. This tab's note is removed once all
   * is saved, and with `renewsNote` it is written if the page may be about to end.
   */
  _settle(renewsNote?: boolean): void {
    if (this._status === "memory") return
    const isSaving = this._unsaved.size > 0
    if (!isSaving) writeNote(this._noteKey)
    else if (renewsNote && this._isLeaving)
      writeNote(this._noteKey, toText(Y.mergeUpdates([...this._unsaved])))
    if (this._isClosing && (this._hasFailed || !isSaving)) this._stop()
    else if (!this._isLoading)
      this._status = this._hasFailed ? "unsaved" : isSaving ? "saving" : "saved"
    this._onStatus()
  }

  _setLeaving(isLeaving: boolean): void {
    this._isLeaving = isLeaving
    if (!this._checkStopped()) this._settle(true)
  }

  /** Stops once what is pending has been saved, or left as a note. */
  _close(): void {
    this._doc.off("update", this._add)
    this._isClosing = true
    this._setLeaving(true)
  }

  _stop(): void {
    this._status = "memory"
    this._doc.off("update", this._add)
    this._channel.close()
    this._database?.close()
    clearTimeout(this._retry)
    this._onStatus()
  }

  _erase(): Promise<void> {
    this._stop()
    writeNote(this._name, `${Math.random()}`)
    for (const key of findNotes(this._name)) writeNote(key)
    const channel = new BroadcastChannel(this._name)
    channel.postMessage(null)
    channel.close()
    return new Promise((resolve, reject) => {
      const request = indexedDB.deleteDatabase(this._name)
      request.onsuccess = () => resolve()
      request.onerror = () => reject(request.error)
    })
  }
}
