import { ABSENT } from "../../../observable/deep/tracker.js"
import { Fault, failingAs } from "../../shared/fault.js"
import type { KeyOf } from "../../shared/keys.js"
import { applyNotes, type Reading } from "../notes/apply.js"
import { type Change, checksum, createNote, isOwnNote, readNotes, writeOf } from "../notes/note.js"
import { outlineTexts } from "../notes/outline.js"
import { repairEntries } from "../notes/repair.js"
import type { StorageLike } from "../options.js"
import { isLocalStorage } from "../storage/areas.js"
import { writeEntry } from "../storage/entry.js"
import {
  isMidSave,
  isRecent,
  tryWrite,
  type Write,
  writeTogether,
} from "../storage/write-together.js"
import { isPageLeaving, rememberSaved } from "../tabs/fence.js"
import { currentRevision, isContended, isOwnRevision } from "../tabs/revision.js"
import { wasCutOff } from "./steps.js"
import type { Report, StoredProperty } from "./stored-property.js"

type Texts = Map<StoredProperty, string | null>

/** `ABSENT` stands for the removal of an entry. */
export type Values = Map<StoredProperty, unknown>

/**
 * The stored side of a state: all its reads and writes. It knows nothing of the values in memory.
 *
 * Storage holds entries, and notes that are not yet folded into them. `_read` gives one text for each
 * property, with the notes applied, so that the rest of the state need not know of notes.
 *
 * Invariant: a save writes entries and removes notes together, so no note counts twice or never.
 */
export class Store {
  /**
   * The entries at the last read. Listing the notes is slow, so `_read` does it only if one of these
   * has changed or `_mayHaveNotes` is set.
   */
  _entries: Texts = new Map()
  _reading: Reading<StoredProperty> = { _texts: new Map(), _notes: [], _spent: new Set() }
  _mayHaveNotes = true
  _revision: unknown
  /** Whether another tab had had a turn between the last two reads. */
  _hadOtherTurn = false
  /** Set when the notes did not fit into the entries. Two tabs would else take turns to try for ever. */
  _isStuck = false
  /** Counts the saves that changed storage. */
  _saves = 0
  readonly _takesNotes: boolean

  constructor(
    readonly _storage: StorageLike,
    readonly _properties: Map<string, StoredProperty>,
    readonly _keyOf: KeyOf,
  ) {
    this._takesNotes = isLocalStorage(_storage)
  }

  _getEntries(report: Report): Texts {
    const entries: Texts = new Map()
    for (const property of this._properties.values()) {
      try {
        const get = (): string | null => this._storage.getItem(property._key) ?? null
        entries.set(property, failingAs("unavailable", property._property, get))
        if (property._phase === "saved") property._fault = undefined
      } catch (fault) {
        if (!property._fault) report(fault as Fault)
        property._fault ??= fault as Fault
      }
    }
    return entries
  }

  /** Returns the stored text of each property that storage answers for. */
  _read(report: Report): Texts {
    let entries = this._getEntries(report)
    this._reading = { _texts: entries, _notes: [], _spent: new Set() }
    const differs = [...entries].some(([property, text]) => text !== this._entries.get(property))
    if (differs) this._isStuck = false
    if (this._takesNotes && entries.size && (differs || this._mayHaveNotes)) {
      const notes = readNotes([...entries.keys()].map(property => property._key))
      this._mayHaveNotes = notes.length > 0
      this._hadOtherTurn =
        this._revision !== currentRevision() && !!currentRevision() && !isOwnRevision()
      this._revision = currentRevision()
      if (notes.length) {
        if (repairEntries()) entries = this._getEntries(report)
        this._reading = applyNotes(entries, notes, this._keyOf)
      }
    }
    this._entries = entries
    return this._reading._texts
  }

  /**
   * Whether the last read found a reset: its note, or an entry that is missing after another tab's
   * turn. `clear()` removes the revision too, so it does not count.
   */
  _wasReset(property: StoredProperty): boolean {
    const { _spent: spent, _texts: texts } = this._reading
    const isReset = ([key, , after]: Change): boolean => key === property._key && after === null
    return [...spent].some(isReset) || (this._hadOtherTurn && texts.get(property) === null)
  }

  _canFold(): boolean {
    return this._reading._spent.size > 0 && !this._isStuck
  }

  /** The last turn of a disposed state. Returns whether it wrote, or undefined if it has to wait. */
  _foldAlone(): boolean | undefined {
    if (isMidSave(this._storage)) return undefined
    this._read(() => {})
    return this._reading._isDisputed ? undefined : this._canFold() && !this._save(new Map()).length
  }

  /**
   * Saves all the values or none, and returns what went wrong. With `leavesNote` it writes a note, and
   * previews unless other tabs are busy. Otherwise, or if no note can be left, it writes the entries
   * and folds in the notes of the last read.
   */
  _save(values: Values, leavesNote?: boolean): Fault[] {
    const texts: Texts = new Map()
    const faults: Fault[] = []
    for (const [property, value] of values) {
      try {
        if (wasCutOff()) {
          const cause = new Error("The browser stopped the script.")
          throw new Fault("unavailable", property._property, cause)
        }
        const text = value === ABSENT ? null : writeEntry(value, property)
        // Even an entry that looks empty is reset, since a write to it may be on its way.
        if (text !== property._text || (text === null && leavesNote)) texts.set(property, text)
      } catch (fault) {
        faults.push(fault as Fault)
      }
    }
    if (faults.length) return faults
    // With no room for a note, a race is better than a sure loss.
    if (!leavesNote || (texts.size && !this._leaveNote(texts, values))) {
      faults.push(...this._writeEntries(texts))
    }
    if (!faults.length) for (const [property, text] of texts) property._setText(text)
    return faults
  }

  _writeEntries(texts: Texts): Fault[] {
    const { _texts: folded, _spent: spent } = this._reading
    const all: Texts = new Map([
      ...[...folded].filter(([property, text]) => text !== this._entries.get(property)),
      ...texts,
    ])
    // Notes go first, since the entries may need their room.
    const faults = this._write([...this._withoutChanges(texts, spent), ...this._writesOf(all)])
    this._isStuck = faults.length > 0
    if (faults.length) return faults
    for (const [property, text] of all) {
      this._entries.set(property, text)
      folded.set(property, text)
    }
    // The unchanged ones too, or `repairEntries` might put back a text from before a note that is now
    // gone.
    if (this._takesNotes) for (const [{ _key }, text] of folded) rememberSaved(_key, text)
    if (spent.size) this._reading = { _texts: folded, _notes: [], _spent: new Set() }
    return faults
  }

  /** Returns whether it could. A note cannot be applied to an entry that is unreadable. */
  _leaveNote(texts: Texts, values: Values): boolean {
    const edited = [...texts.keys()].filter(property => texts.get(property) !== null)
    if (edited.some(property => property._readFault)) return false
    const { _notes: notes, _isDisputed: isDisputed } = this._reading
    // A new note of another page means that a turn is about to fold it in. A page that stays will
    // write the entry in a moment, so it need not risk a preview on top of that turn.
    const expectsTurn = notes.some(note => !isOwnNote(note) && isRecent(note._time))
    const isBusy =
      (expectsTurn && !isPageLeaving()) ||
      isDisputed ||
      isMidSave(this._storage) ||
      edited.some(property => isContended(property._key))
    const sides = outlineTexts(edited, values, texts, this._keyOf)
    const changes = [...texts].map(([property, text]): Change => {
      const [before = null, after = null] = sides.get(property) ?? []
      const change: Change = [property._key, before, after]
      if (text !== null && !isBusy) change.push(checksum(text))
      return change
    })
    const previews: Texts = new Map([...texts].filter(([, text]) => text === null || !isBusy))
    this._mayHaveNotes = true
    return !this._write([
      ...this._withoutChanges(texts),
      ...this._writesOf(previews),
      writeOf(createNote(changes, currentRevision(), notes)),
    ]).length
  }

  /** Rewrites the notes without the changes that are spent, or whose entries are being removed. */
  _withoutChanges(texts: Texts, spent?: Set<Change>): Write[] {
    const removed = [...texts].flatMap(([{ _key }, text]) => (text === null ? _key : []))
    return this._reading._notes.flatMap(note => {
      const rest = note._changes.filter(each => !spent?.has(each) && !removed.includes(each[0]))
      return rest.length < note._changes.length ? [writeOf({ ...note, _changes: rest })] : []
    })
  }

  /** Text that could not be read is never overwritten without a backup. */
  _writesOf(texts: Texts): Write[] {
    return [...texts].flatMap(([property, text]): Write[] => {
      const entry: Write = [property._key, text, property._property]
      if (!property._readFault) return [entry]
      const backup = this._backupKeyOf(property)
      if (text !== null) return [[backup, property._text, property._property], entry]
      // A reset is the one way out of an entry that is too large to back up.
      tryWrite(this._storage, backup, property._text)
      return [entry]
    })
  }

  /** An earlier backup is data too, so each different text gets a key of its own. */
  _backupKeyOf({ _key, _text }: StoredProperty): string {
    for (let number = 1; ; number++) {
      const key = `nyooom:backup:${number}:${_key}`
      try {
        if ((this._storage.getItem(key) ?? _text) === _text) return key
      } catch {
        // The write reads this key first, and so reports the fault.
        return key
      }
    }
  }

  _write(writes: Write[]): Fault[] {
    const faults = writeTogether(this._storage, writes)
    if (writes.length && !faults.length) this._saves++
    return faults
  }
}
