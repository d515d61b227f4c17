import { context, type Reference } from "../scope/context.js"
import { clear } from "../scope/scope.js"
import { type Computation, judgeFailure, uncachedFailures } from "./recovery.js"
import { progress } from "./scheduler.js"
import { DerivedNode, freshVersion, isRawCycle, trackSourcesBehind } from "./signals.js"
import { type Origin, stamp } from "./trigger.js"
import { pin, regain } from "./weak-links.js"

/** The part of a computed that its sources hold while it is watched. See `weak-links.ts`. */
export class ComputedNode extends DerivedNode {
  _link: Reference<Computation> | undefined = undefined
  _origin: Origin | undefined = undefined

  constructor(public _owner: Computation | undefined) {
    super(ComputedNode.prototype._compute)
  }

  /** With its first reader it subscribes to its sources, which from then on lead to it. */
  _watched(): void {
    pin(this)
  }

  _isUnwatched(): boolean {
    return !this._isWatched()
  }

  /** Runs the computed's function, and takes a new version if the result is a new one. */
  _compute(): void {
    const owner = this._owner ?? regain(this)
    if (!owner) {
      // The computed was collected. Saying "changed" has its readers run and find what replaced it.
      this._version = freshVersion()
      return
    }
    const { _get: get, _equals: equals, _result: previous, _failed: hadFailed } = owner
    const { _scope, _isComputing } = context
    const failuresBefore = uncachedFailures
    context._scope = owner
    context._isComputing = true
    try {
      if (owner._owned) clear(owner)
      owner._result = get()
      owner._failed = false
    } catch (error) {
      owner._result = error
      owner._failed = true
    }
    context._scope = _scope
    context._isComputing = _isComputing
    if (owner._failed) {
      judgeFailure(owner, failuresBefore)
      const raw = context._rawComputed
      if (raw && isRawCycle(owner._result)) trackSourcesBehind(raw)
      clear(owner)
    }
    if (owner._owned) owner._joinParent()
    const isComparable = this._version && !hadFailed && !owner._failed
    if (isComparable && equals(previous, owner._result)) return
    // Outside a flush, this may be a read between two writes, the second of which undoes the first.
    if (isComparable && !progress._isFlushing) stamp(this, previous, owner._result, equals)
    else this._version = freshVersion()
  }
}
