import type { KeyEdit } from "../../observable/deep/record.js"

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
