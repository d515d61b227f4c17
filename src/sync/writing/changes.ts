/** What the record of edits has said about each container since the last write. */

import { isObject } from "../../observable/checks.js"
import { type Edit, isSplice } from "../../observable/deep/record.js"
import { ABSENT, type Tracker } from "../../observable/deep/tracker.js"
import { addTo } from "./pairing.js"

export class Changes {
  /** The keys that were set or deleted, and whether each was added, which puts it last. */
  readonly _keys = new Map<unknown, boolean>()
  /** For each key, the strings that it was given. Comparing each with the last finds what was typed. */
  readonly _drafts = new Map<unknown, string[]>()
  /** `_keys` is not enough: undo has put a key back in the middle, or a Map's key is an object. */
  _needsAllKeys = false
  /** How many items at the start and at the end of an array are untouched. */
  _head = Infinity
  _tail = Infinity
  _wasResized = false
  /** Values that were put in by themselves. When neighbours swap, this says which one moved. */
  readonly _inserted = new Set<unknown>()

  _add(edit: Edit, isUndo: boolean): void {
    if (!isSplice(edit)) {
      const isAdded = edit._from === ABSENT
      this._needsAllKeys ||= (isAdded && isUndo) || isObject(edit._key)
      if (typeof edit._to === "string") addTo(this._drafts, edit._key, edit._to)
      if (isAdded) this._keys.delete(edit._key)
      this._keys.set(edit._key, isAdded || !!this._keys.get(edit._key))
      return
    }
    const { _index: index, _added: added, _removed: removed } = edit
    const { length } = edit._tracker._raw as unknown[]
    this._head = Math.min(this._head, index)
    this._tail = Math.min(this._tail, length - index - added.length)
    this._wasResized ||= added.length !== removed.length
    if (!removed.length && added.length === 1) this._inserted.add(added[0])
  }
}

export type Pending = Map<Tracker, Changes>
