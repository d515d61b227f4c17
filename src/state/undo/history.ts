/** Sorts the edits of a state into steps, and keeps those that can be undone and redone. */

import { Baseline } from "../../observable/deep/baseline.js"
import { currentOrigin, type Edit, isSplice } from "../../observable/deep/record.js"
import type { Tracker } from "../../observable/deep/tracker.js"
import {
  batch,
  batchQueue,
  enqueue,
  type Job,
  progress,
  settledQueue,
} from "../../observable/graph/scheduler.js"
import { untracked } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"
import { type Change, isDataChange, isItemsChange, toChange } from "./changes.js"
import { KeyOrder } from "./key-order.js"
import { Ledger } from "./ledger.js"
import { Reversal } from "./reversal.js"
import { textUndo, type UndoRecorder } from "./reversible.js"
import { Turnover } from "./turnover.js"

/** Writes to one string that are at most this many milliseconds apart are one step. */
const TYPING_PAUSE = 500

class Step {
  _changes: Change[] = []
  _turnover = new Turnover()

  /** `_time` is the ledger's clock when the step began. */
  constructor(readonly _time: number) {}
}

interface Typing {
  _tracker: Tracker
  _key: unknown
  _time: number
}

/** The place to which an edit wrote a string, if that is all it did. */
function typingOf(edit: Edit): Typing | undefined {
  const isString = isSplice(edit)
    ? edit._removed.length === 1 && edit._added.length === 1 && typeof edit._added[0] === "string"
    : typeof edit._to === "string"
  const _key = isSplice(edit) ? edit._index : edit._key
  return isString ? { _tracker: edit._tracker, _key, _time: Date.now() } : undefined
}

const isSamePlace = (one: Typing | undefined, other: Typing | undefined): boolean =>
  !!one && one._tracker === other?._tracker && one._key === other._key

/** Adds a change to a step. Writes to one field fold into one, so a typed step keeps only its first and last string. */
function append({ _changes: step }: Step, change: Change): void {
  const [last, next] = [step.at(-1), change].map(each =>
    each && isDataChange(each) && !isItemsChange(each) ? each : undefined,
  )
  const follows =
    last &&
    next &&
    last._tracker === next._tracker &&
    last._key === next._key &&
    last._to === next._from &&
    typeof last._to === "string" &&
    typeof next._to === "string"
  if (!follows) step.push(change)
  else if (last._from === next._to) step.pop()
  else last._to = next._to
}

/** The user's edits of the current flush. */
class OpenStep {
  _baselines = new Map<Tracker, Baseline>()

  /** `_typing` stays set for as long as all its edits write one string. */
  constructor(
    readonly _step: Step,
    public _typing: Typing | undefined,
  ) {}

  _add(edit: Edit, change: Change): void {
    append(this._step, change)
    const tracker = edit._tracker
    const baseline =
      this._baselines.get(tracker) ?? new Baseline(tracker, tracker._kind !== "array")
    this._baselines.set(tracker, baseline._add(edit))
    if (!isSamePlace(this._typing, typingOf(edit))) this._typing = undefined
  }

  _cancelsOut(): boolean {
    return ![...this._baselines.values()].some(baseline => baseline._differs())
  }
}

export class History implements UndoRecorder {
  _canUndo = new Cell(false)
  _canRedo = new Cell(false)
  _done: Step[] = []
  _undone: Step[] = []
  _open: OpenStep | undefined
  /** What the newest step typed in, while more typing may join it. */
  _typing: Typing | undefined
  /**
   * The step that `undo` or `redo` has made in this flush. Edits by effects are added to it, so they
   * make no step of their own and do not clear redo.
   */
  _lastInverse: Step | undefined
  /** Set while a step is taken back: the step that takes that back in turn. */
  _inverse: Step | undefined
  /** Whether any of that has shown in the state. */
  _hasShown = false
  _ledger: Ledger
  _closeJob: Job = { _run: () => this._close() }
  _showJob: Job = { _run: () => this._show() }

  constructor(
    readonly _state: object,
    root: Tracker,
    readonly _limit: number,
  ) {
    this._ledger = new Ledger(root)
  }

  get _isReverting(): boolean {
    return !!this._inverse
  }

  _beforeDelete(tracker: Tracker): void {
    const orders = this._ledger._keyOrders
    if (!currentOrigin && !orders.has(tracker)) orders.set(tracker, new KeyOrder(tracker))
  }

  _hear(edit: Edit): void {
    if (this._inverse) {
      this._hasShown = true
      this._inverse._turnover._follow(edit, this._ledger)
    } else if (!edit._origin) this._record(edit)
    else if (this._open || this._done.length || this._undone.length) this._ledger._receive(edit)
    else this._ledger = new Ledger(this._ledger._root)
  }

  _record(edit: Edit): void {
    const isText = !isSplice(edit) && typeof edit._from === "string" && typeof edit._to === "string"
    const change = (isText && textUndo.get(this._state)?.(edit)) || toChange(edit, this._ledger)
    this._ledger._lastStepAt = this._ledger._clock
    if (this._lastInverse && progress._isFlushing && !this._open) {
      this._lastInverse._changes.push(change)
      this._lastInverse._turnover._follow(edit, this._ledger)
      return
    }
    if (!this._open) {
      this._open = new OpenStep(new Step(this._ledger._clock), typingOf(edit))
      this._undone = []
      enqueue(settledQueue, this._closeJob)
      // A recorder must not write, so `canUndo` follows at the end of this write.
      enqueue(batchQueue, this._showJob)
    }
    this._open._add(edit, change)
    this._open._step._turnover._follow(edit, this._ledger)
  }

  _close(): void {
    const open = this._open
    this._open = this._lastInverse = undefined
    if (!open) return
    const typing = open._typing
    const changes = open._step._changes
    const last = this._done.at(-1)
    const goesOnTyping =
      isSamePlace(typing, this._typing) &&
      (typing as Typing)._time - (this._typing as Typing)._time <= TYPING_PAUSE
    if (last && goesOnTyping) {
      for (const change of changes) append(last, change)
      this._typing = typing
      if (!last._changes.length) this._done.pop()
      if (!last._changes.length) this._typing = undefined
    } else if (open._cancelsOut()) {
      // It is no step, but `pop` and `push` give an item a new slot, which undo has to give back.
      if (changes.some(isItemsChange)) for (const change of changes) last?._changes.push(change)
    } else {
      this._push(this._done, open._step)
      this._typing = typing
    }
    this._show()
  }

  _push(steps: Step[], step: Step): void {
    if (steps.push(step) > this._limit) steps.shift()
    const ledger = this._ledger
    ledger._firstStepAt = Math.min(
      ...[this._done, this._undone].map(([first = step]) => first._time),
    )
    ledger._lastStepAt = ledger._clock
  }

  _show(): void {
    this._canUndo._set(this._limit > 0 && (!!this._open || this._done.length > 0))
    this._canRedo._set(this._undone.length > 0)
  }

  /** Takes back the newest step of `from` that still changes anything, and puts its inverse on `to`. */
  _travel(from: Step[], to: Step[]): void {
    // As a batch, so that no listener sees half a step, or writes in the middle of one.
    batch(() => {
      this._close()
      this._typing = undefined
      const inverse = new Step(this._ledger._clock)
      this._inverse = inverse
      this._hasShown = false
      try {
        while (from.length && !this._hasShown) {
          const { _changes, _turnover } = from.pop() as Step
          inverse._changes = untracked(() => new Reversal(this._ledger, _changes, _turnover)._run())
          this._hasShown ||= !inverse._changes.every(isDataChange)
          if (!this._hasShown) continue
          this._push(to, inverse)
          this._lastInverse = inverse
          enqueue(settledQueue, this._closeJob)
        }
      } finally {
        this._inverse = undefined
        this._show()
      }
    })
  }

  _clear(): void {
    this._done = []
    this._undone = []
    this._open = this._typing = this._lastInverse = undefined
    this._ledger = new Ledger(this._ledger._root)
    batch(() => this._show())
  }
}
