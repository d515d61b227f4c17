import { context, type Owned, type Scope, withContext } from "../scope/context.js"
import { clear, own } from "../scope/scope.js"
import type { Atom, Equality, Readable } from "./atom.js"
import { DerivedAtom } from "./derived-atom.js"

class Failure {
  constructor(readonly _error: unknown) {}
}

/** A function with a cached result, whose runs are tracked and own what they make. */
export class Derivation<T> implements Readable<T>, Scope {
  _parent = context._scope
  _owned: Owned | undefined
  _rooted = false
  _reference = new WeakRef(this)
  _derived: DerivedAtom = new DerivedAtom(this._reference)
  _result: T | Failure = new Failure(undefined)
  _asked = false

  constructor(
    readonly _get: () => T,
    readonly _private = false,
    readonly _equals: Equality<T> = Object.is,
  ) {
    own(this._parent, this._reference)
  }

  _atom(): Atom {
    return this._derived
  }

  _update(): void {
    const atom = this._derived
    atom._signal ??= atom._createSignal()
    this._asked = true
    try {
      atom._signal.peek()
    } finally {
      this._asked = false
    }
  }

  _read(): T {
    this._update()
    if (this._result instanceof Failure) throw this._result._error
    return this._result
  }

  _compute(): boolean {
    const atom = this._derived
    // signals-core calls at the write of a raw signal, but effects and renders wait for the flush.
    if (this._private && !this._asked) {
      atom._invalidate()
      return false
    }
    const previous = this._result
    const reads = new Set<Atom>()
    clear(this)
    try {
      this._result = withContext(this, reads, this._get)
    } catch (error) {
      this._result = new Failure(error)
      clear(this)
    }
    atom._setSources(reads)
    // Nodes from a server render are not live, so a later render must not find them cached.
    if (this._owned) own(context._inert, this._reference)
    const equals = this._equals as Equality<unknown>
    if (!equals(previous, this._result)) atom._stamp(previous, this._result, equals)
    return true
  }

  _refresh(): void {
    if (this._derived._stale && this._derived._readers) this._update()
  }

  _abandon(): void {
    if (!this._derived._readers) this._stop()
  }

  /** Stops what the last run made. The derivation itself can still be read. */
  _stop(): void {
    if (this._owned) this._derived._invalidate()
    clear(this)
    this._parent = undefined
  }
}
