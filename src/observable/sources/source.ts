import { expectFunction, refuse } from "../checks.js"
import { ComputedNode } from "../graph/computed-node.js"
import { keepRawCallbacksApart } from "../graph/raw-callbacks.js"
import { resume } from "../graph/recovery.js"
import { readDerived, trackSourcesBehind } from "../graph/signals.js"
import type { Equality } from "../graph/trigger.js"
import { type Readable, watchChanges } from "../graph/watcher.js"
import type { Owned, Reference, Scope } from "../scope/context.js"
import { context, isolate, untracked } from "../scope/context.js"
import { clear, endWithRender, isRooted, lease, own } from "../scope/scope.js"
import type { Handler, Observable } from "./contract.js"
import { EventListeners, type ListenerOptions } from "./event-listeners.js"

/** The public face of every Observable that nyooom makes. */
export abstract class Source<T> implements Observable<T>, Readable<T> {
  declare _listeners?: EventListeners
  /** Takes a user's write. Present on the writable ones. */
  _write?(value: T): void
  /** Takes the library's own write. Present on cells, which store their value. */
  _set?(value: T): void

  abstract get value(): T
  abstract set value(value: T)
  abstract peek(): T

  _equals(previous: T, next: T): boolean {
    return Object.is(previous, next)
  }

  /** The setter of `value`. A class that overrides the getter has to repeat the setter. */
  _assign(value: T): void {
    if (!this._write) refuse("value", "this Observable is read-only. Write to its source.")
    this._write(value)
  }

  /** Calls `callback` after each change. With `rooted`, the sources keep the callback alive. */
  _watch(callback: (value: T) => void, rooted: boolean): () => void {
    return watchChanges(this, callback, rooted)
  }

  get observable(): true {
    return true
  }

  /**
   * signals-core's `createModel` makes every function that it finds run untracked, ours included,
   * except inside an object that has a `brand`.
   */
  get brand(): unknown {
    return true
  }

  map<Result>(transform: (value: T) => Result): Observable<Result> {
    expectFunction("map", transform)
    return new Computed(() => transform(this.value))
  }

  subscribe(callback: (value: T) => void): () => void {
    expectFunction("subscribe", callback)
    const stop = this._watch(callback, isRooted())
    own(context._scope, stop)
    isolate(() => callback(this.peek()), context._scope)
    return stop
  }

  addEventListener(type: string, handler: Handler<Event> | null, options?: ListenerOptions): void {
    if (type !== "change") return
    this._listeners ??= new EventListeners(this)
    // A cell holds its listeners, and cannot change once nothing holds it. A computed can, so there the
    // listener is rooted: the sources keep it alive.
    this._listeners._add(type, handler, options, changed => this._watch(changed, !this._set))
  }

  removeEventListener(type: string, handler: unknown, options?: ListenerOptions): void {
    this._listeners?._find(type, handler, options)?._remove()
  }

  toString(): string {
    return String(this.value)
  }

  toJSON(): unknown {
    // JSON.stringify asks only once, and a Date has an answer of its own.
    const value = this.value as { toJSON?: unknown } | undefined
    return typeof value?.toJSON === "function" ? value.toJSON() : value
  }

  /** What `console.log` shows in Node. */
  [Symbol.for("nodejs.util.inspect.custom")](): unknown {
    return { value: this.peek() }
  }
}

/**
 * A function with a cached result. It is also a scope, which owns what the last run made. It shares
 * this file with its base class, since that one's `map` makes a Computed.
 */
export class Computed<T> extends Source<T> implements Scope {
  _result: unknown = undefined
  _failed = false
  _owned: Owned | undefined = undefined
  _graph: ComputedNode = new ComputedNode(this)
  /** The scope that it was made in, until that is cleared. */
  _outer: Reference<Scope> | undefined = lease()
  /** How the scope around it knows it, once a run has made something. */
  declare _reference?: WeakRef<this>
  declare _get: () => T

  constructor(get: () => T, set?: (value: T) => void, equals?: Equality<T>) {
    super()
    this._get = get
    if (set) this._write = set
    if (equals) this._equals = equals
    keepRawCallbacksApart()
  }

  get value(): T {
    const node = this._graph
    if (node._isRunning()) {
      trackSourcesBehind(node)
      throw new Error(
        "computed: found a cycle. It reads its own value, directly or through others.",
      )
    }
    readDerived.call(node)
    // A read inside another computed passes the error on, up to the read that has the most stack left.
    if (this._failed && !(context._scope instanceof Computed)) resume(this)
    if (this._failed) throw this._result
    return this._result as T
  }

  set value(value: T) {
    this._assign(value)
  }

  peek(): T {
    return untracked(() => this.value)
  }

  get _parent(): Scope | undefined {
    return this._outer?.deref()
  }

  /** Has what it made end with the scope around it. Most computeds make nothing, and so skip this. */
  _joinParent(): void {
    if (!this._reference) {
      this._reference = new WeakRef(this)
      own(this._parent, this._reference)
    }
    // Nodes from a server render are not live, so a later render must not find them cached.
    endWithRender(this._reference)
  }

  _check(): void {
    this._graph._update()
  }

  /** For `dispose`: ends what its last run made, unless another binding still shows that. */
  _abandon(): void {
    if (!this._graph._isWatched()) this._stop()
  }

  /** Stops what the last run made. The computed itself can still be read. */
  _stop(): void {
    if (this._owned) this._graph._invalidate()
    clear(this)
  }
}
