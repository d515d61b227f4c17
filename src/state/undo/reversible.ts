/** All that a state may know of its histories. It imports none of their code, so that undo shakes out. */

import type { KeyEdit, Recorder } from "../../observable/deep/record.js"
import type { Tracker } from "../../observable/deep/tracker.js"

/** A history, as it stands among the recorders of a state. */
export interface UndoRecorder extends Recorder {
  _isReverting: boolean
}

const recordersOn = (root: Tracker): Partial<UndoRecorder>[] => root._recorders ?? []

/** Whether what is removed from this state may be brought back. */
export const hasHistory = (root: Tracker): boolean =>
  recordersOn(root).some(recorder => recorder._isReverting !== undefined)

/** Whether the edit that is being made comes from `undo` or `redo`. */
export const isReverting = (root: Tracker): boolean =>
  recordersOn(root).some(recorder => recorder._isReverting)

/** Something that was done to a state, and can be taken back. */
export interface Reversible {
  /** Takes back what is left of it. Returns what takes that back in turn, if anything changed. */
  _revert(): Reversible | undefined
}

/**
 * Where strings merge by character, only the state knows which characters are the user's own. Such
 * a state puts a function here, under itself. That is asked about each of the user's edits from one
 * string to another, and answers for the fields that merge so.
 */
export const textUndo = /* @__PURE__ */ new WeakMap<
  object,
  (edit: KeyEdit) => Reversible | undefined
>()
