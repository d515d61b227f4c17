import type { Trigger } from "../../observable/graph/trigger.js"
import { context } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"

/** `"unsaved"`: a write has failed. `"memory"`: there is no storage that this tab may write to. */
export type StorageStatus = "saved" | "unsaved" | "memory"

/** With `merge: true`, an edit may be waiting for its turn. */
export type MergingStatus = StorageStatus | "saving"

/** A state's `status`. To watch it is to watch the state, which so goes on following. */
export class Status<Value extends string = MergingStatus> extends Cell<Value | MergingStatus> {
  constructor(readonly _owner: { _anchor: Trigger }) {
    super("saved")
  }

  override get value(): Value | MergingStatus {
    this._owner._anchor._track()
    return super.value
  }

  override set value(value: Value | MergingStatus) {
    this._assign(value)
  }

  override _watch(callback: (value: Value | MergingStatus) => void, rooted: boolean): () => void {
    return super._watch(callback, rooted || !context._scope)
  }

  /** Called in the middle of an edit, which publishes this change together with its own. */
  _beginSaving(): void {
    if (this._current !== "saved") return
    this._current = "saving"
    this._trigger?._change("saved", "saving", Object.is)
  }
}
