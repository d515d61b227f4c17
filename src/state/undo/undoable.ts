import { describe, isObject, refuse } from "../../observable/checks.js"
import { addRecorder, removeRecorder } from "../../observable/deep/links.js"
import { DeepObservable } from "../../observable/deep/observable-object.js"
import { existingTracker, type Tracker } from "../../observable/deep/tracker.js"
import { context } from "../../observable/scope/context.js"
import { own } from "../../observable/scope/scope.js"
import type { Observable } from "../../observable/sources/contract.js"
import { History } from "./history.js"

/** What `undoable` returns. Its functions need no `this`, so they can be passed as listeners. */
export interface UndoHistory {
  /** Takes back the newest step, at once. With none, it does nothing. */
  readonly undo: () => void
  /** Makes the step that was last undone again, at once. With none, it does nothing. */
  readonly redo: () => void
  /** Forgets all steps, and leaves the state as it is. */
  readonly clear: () => void
  readonly canUndo: Observable<boolean>
  readonly canRedo: Observable<boolean>
}

/**
 * Records the user's own edits of an `ObservableObject` or any kind of `State`, until the current
 * scope ends. A step is the edits of one flush. What came from another tab or device is never undone.
 */
export function undoable(
  state: { readonly values: object; readonly observable: true },
  options: {
    /** How many steps are kept. The default is 100. */
    limit?: number
  } = {},
): UndoHistory {
  if (!(state instanceof DeepObservable)) {
    refuse(
      "undoable",
      `argument 1 is ${describe(state)}. Pass a State or an ObservableObject itself, not its values.`,
    )
  }
  if (!isObject(options)) {
    refuse(
      "undoable",
      `the options are ${describe(options)}. Pass an object, such as { limit: 100 }.`,
    )
  }
  const { limit = 100 } = options
  if (!(Number.isInteger(limit) && limit >= 0) && limit !== Infinity) {
    const given = typeof limit === "number" ? limit : describe(limit)
    refuse("undoable", `limit is ${given}. Pass a whole number from 0 up, or Infinity.`)
  }
  const root = existingTracker(state.values) as Tracker
  const history = new History(state, root, limit)
  addRecorder(root, history)
  own(context._scope, () => {
    removeRecorder(root, history)
    history._clear()
  })
  return {
    undo: () => history._travel(history._done, history._undone),
    redo: () => history._travel(history._undone, history._done),
    clear: () => history._clear(),
    canUndo: history._canUndo,
    canRedo: history._canRedo,
  }
}
