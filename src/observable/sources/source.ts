import { expectFunction, refuse } from "../checks.js"
import type { Atom, Equality, Readable } from "../graph/atom.js"
import { Derivation } from "../graph/derivation.js"
import { watchChanges } from "../graph/watcher.js"
import { context, isolate, unowned } from "../scope/context.js"
import { isRooted, own } from "../scope/scope.js"
import type { Handler, Observable } from "./contract.js"
import { type ListenerOptions, Listeners } from "./event-listeners.js"

/** The public face of every Observable that nyooom makes. */
export abstract class Source<T> implements Observable<T>, Readable<T> {
  declare _listeners?: Listeners
  /** Present on the writable ones. */
  _write?(value: T): void
  /** Present on those that have no sources. */
  _set?(value: T): void

  abstract _atom(): Atom
  abstract _read(): T

  _equals(previous: T, next: T): boolean {
    return Object.is(previous, next)
  }

  /** `rooted` asks that the sources keep the callback alive. */
  _watch(callback: (value: T) => void, rooted: boolean): () => void {
    return watchChanges(this, callback, rooted)
  }

  get observable(): true {
    return true
  }

  get value(): T {
    this._atom()._track()
    return this._read()
  }

  set value(value: T) {
    if (!this._write) refuse("value", "this Observable is read-only. Write to its source.")
    this._write(value)
  }

  peek(): T {
    return this._read()
  }

  map<Result>(transform: (value: T) => Result): Observable<Result> {
    expectFunction("map", transform)
    return new Computed(() => transform(this.value))
  }

  subscribe(callback: (value: T) => void): () => void {
    expectFunction("subscribe", callback)
    const stop = this._watch(callback, isRooted())
    own(context._scope, stop)
    isolate(() => callback(this._read()))
    return stop
  }

  addEventListener(type: string, handler: Handler<Event> | null, options?: ListenerOptions): void {
    if (type !== "change") return
    this._listeners ??= new Listeners(this)
    // A cell can only change while something holds it, and it holds its listeners.
    this._listeners._add(type, handler, options, deliver =>
      unowned(() => this._watch(() => deliver(new Event(type)), !this._set)),
    )
  }

  removeEventListener(type: string, handler: unknown, options?: ListenerOptions): void {
    this._listeners?._find(type, handler, options)?._remove()
  }
}

/** Lives beside `Source`, since `map` makes one. */
export class Computed<T> extends Source<T> {
  _derivation: Derivation<T>

  constructor(get: () => T, set?: (value: T) => void, equals?: Equality<T>) {
    super()
    this._derivation = new Derivation(get, false, equals)
    this._write = set
  }

  _atom(): Atom {
    return this._derivation._derived
  }

  _read(): T {
    return this._derivation._read()
  }

  override _equals(previous: T, next: T): boolean {
    return this._derivation._equals(previous, next)
  }

  _abandon(): void {
    this._derivation._abandon()
  }
}
