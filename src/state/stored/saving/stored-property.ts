import type { Dictionary } from "../../../observable/checks.js"
import { copy } from "../../../observable/deep/snapshot.js"
import type { Fault } from "../../shared/fault.js"
import type { StoredStateOptions } from "../options.js"
import { type Rules, readEntry, readUnchecked, writeEntry } from "../storage/entry.js"

/** How the value in memory relates to the stored one. docs/architecture.md has the transitions. */
type Phase =
  | "saved"
  /** It has edits that wait to be saved. */
  | "edited"
  /** Storage did not take its batch. The state's next save or update, or its end, tries again. */
  | "failed"
  /** A value in its batch cannot be stored, so only a change to the batch can help. */
  | "refused"
  /** The entry is a newer version's, and the value lives on in memory. */
  | "outdated"

export type Report = (fault: Fault) => void

/** One top-level property, and what was stored for it when it was last read or written. */
export class StoredProperty implements Rules {
  readonly _key: string
  _phase: Phase = "saved"
  /** The properties that were edited together with this one, and are saved with it or not at all. */
  _batch = new Set<StoredProperty>([this])
  /** The last thing that went wrong, for as long as it decides the state's `status`. */
  _fault: Fault | undefined
  /** The stored text that the value in memory is based on. */
  _text: string | null = null
  /** Why that text could not be read. */
  _readFault: Fault | undefined
  /** That text is still of an older version. */
  _isMigrated = false
  /** The value of `_text`, where reading it again might give another, as with made-up ids. */
  _baseValue: [unknown] | undefined

  constructor(
    readonly _property: string,
    readonly _default: unknown,
    readonly _options: StoredStateOptions<Dictionary>,
  ) {
    this._key = (_options.prefix ?? "") + _property
  }

  _hasEdits(): boolean {
    return this._phase !== "saved" && this._phase !== "outdated"
  }

  /** Leaves its batch, since nothing of its own is left to save. */
  _settle(phase: Phase = "saved", fault?: Fault): void {
    this._batch.delete(this)
    // Its value may be the one that held the others back.
    for (const other of this._batch) if (other._phase === "refused") other._phase = "edited"
    this._batch = new Set([this])
    this._phase = phase
    this._fault = fault
  }

  /** A new copy of the value that the edits in memory started from. */
  _base(): unknown {
    return this._baseValue
      ? copy(this._baseValue[0])
      : readUnchecked(this._readFault ? null : this._text, this)
  }

  _accepts(value: unknown): boolean {
    try {
      writeEntry(value, this)
      return true
    } catch {
      return false
    }
  }

  _setText(text: string | null): void {
    this._text = text
    this._readFault = this._baseValue = undefined
    this._isMigrated = false
  }

  /** Takes in a text from storage, and returns its value, or the default if it has none. */
  _read(text: string | null, report: Report): unknown {
    this._setText(text)
    if (this._phase === "outdated") this._settle()
    try {
      if (text !== null) {
        const [value, isMigrated] = readEntry(`${text}`, this)
        this._isMigrated = !!isMigrated
        if (isMigrated || this._options.schema?.[this._property]) this._baseValue = [copy(value)]
        return value
      }
    } catch (fault) {
      this._readFault = fault as Fault
      report(this._readFault)
      if (this._readFault.reason === "version") this._settle("outdated", this._readFault)
    }
    return copy(this._default)
  }
}

/** Makes one batch of these properties and of those that they already wait with. */
export function markEdited(properties: StoredProperty[]): void {
  const writable = properties.filter(property => property._phase !== "outdated")
  const batch = new Set(writable.flatMap(property => [...property._batch]))
  for (const property of batch) {
    property._batch = batch
    property._phase = "edited"
  }
}

export function markUnsaved(batch: Iterable<StoredProperty>, fault: Fault): void {
  for (const property of batch) {
    property._phase = /quota|unavailable/.test(fault.reason) ? "failed" : "refused"
    property._fault = fault
  }
}
