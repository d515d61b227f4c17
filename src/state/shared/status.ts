import type { Trigger } from "../../observable/graph/trigger.js"
import { context } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"

/**
 * `"unsaved"`: storage is full, or a value was refused. `"memory"`: storage is missing or throws, or an
 * entry is a newer version's.
 */
export type StorageStatus = "saved" | "unsaved" | "memory"

/** With `merge: true`, an edit may be waiting for its turn. */
export type MergingStatus = StorageStatus | "saving"

/** A state's `status`. Reading it tracks the state's anchor, so an effect on it keeps the state alive. */
export class Status extends Cell<MergingStatus> {
  constructor(readonly _owner: { _anchor: Trigger }) {
    super("saved")
  }

  override get value(): MergingStatus {
    this._owner._anchor._track()
    return super.value
  }

  override set value(value: MergingStatus) {
    this._assign(value)
  }

  override _watch(callback: (value: MergingStatus) => void, rooted: boolean): () => void {
    return super._watch(callback, rooted || !context._scope)
  }

  /** Called in the middle of an edit, which publishes this change together with its own. */
  _beginSaving(): void {
    if (this._current !== "saved") return
    this._current = "saving"
    this._trigger?._change("saved", "saving", Object.is)
  }
}
