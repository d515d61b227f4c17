import { context, type Scope } from "../scope/context.js"
import { clear } from "../scope/scope.js"
import { progress } from "./scheduler.js"
import { DerivedNode, freshVersion } from "./signals.js"
import { type Equality, stamp } from "./trigger.js"
import { pin } from "./weak-links.js"

/** The user's side of a derived value. */
export interface Computation extends Scope {
  _get(): unknown
  _equals: Equality<never>
  /** What the last run returned or threw. */
  _result: unknown
  _failed: boolean
  peek(): unknown
  /** Called after a run that made something. */
  _adopt(): void
}

/** The innermost computed that the stack has overflowed in. */
let stuck: Computation | undefined

/** Works a long chain out from the place where it overflowed, so that the next read gets further. */
export function resume(outermost: Computation): boolean {
  const inner = stuck
  stuck = undefined
  const canResume = !!inner && inner !== outermost
  if (canResume) inner.peek()
  return canResume
}

/** The part of a computed that its sources may hold. While it is not watched, none does. */
export class ComputedNode extends DerivedNode {
  declare _owner: Computation | undefined
  declare _link: WeakRef<Computation> | undefined
  declare _origin: number

  constructor(owner: Computation) {
    super()
    this._owner = owner
    this._link = undefined
    this._origin = 0
  }

  _watched(): void {
    pin(this)
  }

  _loosen(): void {
    if (!this._owner || !this._isWatched()) return
    this._link ??= new WeakRef(this._owner)
    this._owner = undefined
  }

  x(): void {
    if (!this._owner) {
      this._owner = this._link?.deref()
      pin(this)
    }
    const owner = this._owner
    if (!owner) {
      // With its owner collected the answer is "changed", and whoever cares reads again.
      this._version = freshVersion()
      return
    }
    const { _get: get, _result: previous, _failed: hadFailed } = owner
    const outer = context._scope
    if (owner._owned) clear(owner)
    context._scope = owner
    try {
      owner._result = get()
      owner._failed = false
    } catch (error) {
      context._scope = outer
      owner._result = error
      owner._failed = true
      if (this._noteFailure(error)) stuck ??= owner
      clear(owner)
    }
    context._scope = outer
    if (owner._owned) owner._adopt()
    const equals = owner._equals as Equality<unknown>
    const isComparable = this._version && !hadFailed && !owner._failed
    if (isComparable && equals(previous, owner._result)) return
    // A read between two writes must not make a change of what those two undo.
    if (isComparable && !progress._isFlushing) stamp(this, previous, owner._result, equals)
    else this._version = freshVersion()
  }
}
