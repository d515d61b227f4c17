import type { Dictionary } from "../../../observable/checks.js"
import { copy } from "../../../observable/deep/snapshot.js"
import { type Fault, failingAs } from "../../shared/fault.js"
import type { StorageLike, StoredStateOptions } from "../options.js"
import { type Rules, readEntry } from "../storage/entry.js"

/** One top-level property and its entry. It never overwrites text that it could not read. */
export class StoredProperty implements Rules {
  readonly _key: string
  /** The entry as it was last read or written. */
  _text: string | null = null
  /** Why that text could not be read. */
  _readFault: Fault | undefined
  /** Why the value in memory is not the one in storage. */
  _writeFault: Fault | undefined
  /** The value in storage is still that of an older version. */
  _isMigrated = false
  /** The value of `_text`, where reading it again might give another, as with made-up ids. */
  _kept: [unknown] | undefined

  constructor(
    readonly _property: string,
    readonly _default: unknown,
    readonly _options: StoredStateOptions<Dictionary>,
  ) {
    this._key = (_options.prefix ?? "") + _property
  }

  _isFromNewerVersion(): boolean {
    return this._readFault?.reason === "version"
  }

  /** False where the value itself is at fault, since only a change to it can help. */
  _isWorthRetrying(): boolean {
    const fault = this._writeFault
    // A fault of another property means that both were part of an update that was taken back.
    return !!fault && (/quota|unavailable/.test(fault.reason) || fault.property !== this._property)
  }

  _freshDefault(): unknown {
    return copy(this._default)
  }

  /** Returns a function that gives the value which the entry had when it was last seen. */
  _lastSeen(): () => unknown {
    const { _text: text, _kept: kept, _readFault: fault } = this
    return () => {
      if (kept) return kept[0]
      const unchecked = { ...this, _options: { ...this._options, schema: undefined } }
      return text === null || fault ? this._freshDefault() : readEntry(text, unchecked)[0]
    }
  }

  /** Looks at the entry. Returns the value to show, if that has to change. */
  _reload(storage: StorageLike, report: (fault: Fault) => void): [value: unknown] | undefined {
    const text = failingAs("unavailable", this._property, () => storage.getItem(this._key)) ?? null
    if (text === this._text) return undefined
    this._note(text)
    try {
      if (text !== null) {
        const [value, isMigrated] = readEntry(`${text}`, this)
        this._isMigrated = !!isMigrated
        if (isMigrated || this._options.schema?.[this._property]) this._kept = [copy(value)]
        return [value]
      }
    } catch (fault) {
      this._readFault = fault as Fault
      report(this._readFault)
    }
    return this._isFromNewerVersion() ? undefined : [this._freshDefault()]
  }

  _note(text: string | null): void {
    this._text = text
    this._readFault = this._kept = undefined
    this._isMigrated = false
  }

  /** Writes the entry, or removes it for null. Returns whether storage changed. */
  _store(storage: StorageLike, text: string | null): boolean {
    if (this._isFromNewerVersion()) throw this._readFault
    if (text === this._text) return false
    failingAs("unavailable", this._property, () => {
      try {
        if (this._readFault) this._backUp(storage)
      } catch (error) {
        // A reset is the one way out of an entry that is too large to back up.
        if (text !== null) throw error
      }
      if (text === null) storage.removeItem(this._key)
      else storage.setItem(this._key, text)
    })
    this._note(text)
    return true
  }

  /** An earlier backup is data too, so each different text gets a key of its own. */
  _backUp(storage: StorageLike): void {
    for (let number = 1; ; number++) {
      const key = `nyooom:backup:${number}:${this._key}`
      const taken = storage.getItem(key)
      if (taken == null) storage.setItem(key, this._text as string)
      if (taken == null || taken === this._text) return
    }
  }
}
