import { context, type Owned, type Reference, report, type Scope } from "../scope/context.js"
import { clear, own, PlainScope, refresh } from "../scope/scope.js"
import type { Atom, Readable, Reader } from "./atom.js"
import { effectQueue, enqueue, type Job, type Queue } from "./scheduler.js"

/** Stands for the value before the first one, and for one that could not be read or applied. */
export const UNSEEN = Symbol()

/** The end of every chain of sources: queued by a change, it hands the new value to `_apply`. */
export abstract class Watcher<T> extends PlainScope implements Job, Owned {
  /** Gone once the watcher has stopped. */
  declare _source: Readable<T> | undefined
  declare _linked: Atom | undefined
  declare _reference: Reference<this>
  declare _seen: T | typeof UNSEEN
  declare _next: Owned | undefined

  /** Unless `rooted`, the source holds the watcher weakly, and something else has to keep it. */
  constructor(source: Readable<T>, rooted?: boolean) {
    super(context._scope)
    this._source = source
    this._linked = undefined
    this._seen = UNSEEN
    const parent = this._parent
    const roster = parent?._roster
    this._reference =
      rooted || context._inert
        ? this
        : ((roster?._add(this) ?? new WeakRef(this)) as Reference<this>)
    // A scope that may hold the watcher takes it as a link of its list, which saves an object.
    this._next = roster && parent._owned
    if (roster) parent._owned = this
    else own(parent, this._reference)
  }

  get _entry(): this {
    return this
  }

  abstract _apply(value: T): void

  _queue(): Queue {
    return effectQueue
  }

  deref(): this {
    return this
  }

  _notify(): void {
    enqueue(this._queue(), this)
  }

  _run(): void {
    refresh(this._parent)
    this._check()
  }

  _skip(): void {
    this._linked?._freshen()
  }

  _refresh(): void {
    if (this._queue().delete(this)) this._check()
  }

  _read(source: Readable<T>): T {
    try {
      return source._read()
    } finally {
      // An effect can stop itself, and what it made after that still has to be cleaned up.
      if (!this._source) source._abandon?.()
      else if (this._linked || !context._inert) this._listen(source)
    }
  }

  _listen(source: Readable<T>): void {
    if (!this._linked) {
      this._linked = source._atom(true)
      this._linked._link(this._reference as Reader)
    }
    this._linked._arm()
  }

  /** Reads the source, and applies its value if that is new. */
  _check(): void {
    const source = this._source
    if (!source) return
    const previous = this._seen
    try {
      const value = this._read(source)
      if (!this._source || (previous !== UNSEEN && source._equals(previous, value))) return
      if (this._owned) clear(this)
      this._seen = value
      this._apply(value)
    } catch (error) {
      this._seen = UNSEEN
      report(error)
    }
  }

  override _stop(): void {
    const source = this._source
    this._source = undefined
    this._seen = UNSEEN
    this._linked?._unlink(this._reference as Reader)
    this._parent?._roster?._remove(this._reference)
    super._stop()
    if (source?._private) (source as unknown as Scope)._stop()
  }
}

class ChangeWatcher<T> extends Watcher<T> {
  _callback: ((value: T) => void) | undefined

  _apply(value: T): void {
    this._callback?.(value)
  }
}

/** Calls `callback` in each flush that finds a new value. Returns a function that ends it. */
export function watchChanges<T>(
  source: Readable<T>,
  callback: (value: T) => void,
  rooted: boolean,
): () => void {
  const watcher = new ChangeWatcher(source, rooted)
  watcher._check()
  watcher._callback = callback
  return () => watcher._stop()
}
