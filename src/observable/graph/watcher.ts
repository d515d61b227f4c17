import { hooks } from "../hooks.js"
import { context, isLive, report } from "../scope/context.js"
import { clear, own, PlainScope, refresh } from "../scope/scope.js"
import { effectQueue, type Job, progress, type Queue, wake } from "./scheduler.js"
import { freshVersion, SinkNode } from "./signals.js"
import { endAfter, pin, type WeakLink } from "./weak-links.js"

/** A value that is tracked when it is read. */
export interface Readable<T> {
  readonly value: T
  _equals(previous: T, next: T): boolean
  /** Stops what its last run made, unless something still watches it. */
  _abandon?(): void
}

/** What a watcher follows. A function runs in the watcher's scope, and each run counts as news. */
export type Watched<T> = Readable<T> | (() => T)

/** Stands for the value before the first one, and for one that could not be applied. */
const UNSEEN = Symbol()

/** The part of a watcher that its sources and its scope may hold. */
class WatcherNode extends SinkNode implements Job {
  declare _owner: Watcher<unknown> | undefined
  declare _queue: Queue
  declare _link: WeakLink<Watcher<unknown>> | undefined
  declare _position: number
  declare _queued: boolean
  declare _lastFlush: number

  constructor(owner: Watcher<unknown>, queue: Queue) {
    super()
    this._owner = owner
    this._queue = queue
    this._link = undefined
    this._position = 0
    this._queued = false
    this._lastFlush = progress._flush
  }

  deref(): Watcher<unknown> | undefined {
    if (!this._owner && this._link) {
      this._owner = this._link.deref(this._position)
      pin(this)
    }
    return this._owner
  }

  _loosen(): void {
    const owner = this._owner
    this._owner = undefined
    if (!owner || this._link) return
    const roster = owner._parent?._roster
    if (roster) this._position = roster._add(owner, this)
    else endAfter(owner, this)
    this._link = (roster?._link ?? new WeakRef(owner)) as WeakLink<Watcher<unknown>>
  }

  x(): void {
    if (this.deref()?._compute()) this._version = freshVersion()
  }

  _wake(): void {
    wake(this)
  }

  _run(): void {
    const owner = this.deref()
    if (this._lastFlush !== progress._flush) progress._advanced = true
    this._lastFlush = progress._flush
    if (owner?._parent) refresh(owner._parent)
    owner?._check()
  }

  _end(): void {
    this._link?._vacate?.(this._position)
    this._owner = this._link = undefined
    this._unsubscribe()
  }
}

/** The end of every chain of sources: queued by a change, it hands the new value to `_apply`. */
export abstract class Watcher<T> extends PlainScope {
  /** Gone once the watcher has stopped. */
  declare _source: Watched<T> | undefined
  /** What the last read gave or threw. */
  declare _seen: unknown
  declare _failed: boolean
  declare _graph: WatcherNode

  /** Unless `rooted`, the sources hold the watcher weakly, and something else has to keep it. */
  constructor(source: Watched<T>, queue: Queue, rooted?: boolean) {
    super(context._scope)
    this._source = source
    this._seen = UNSEEN
    this._failed = false
    this._graph = new WatcherNode(this as Watcher<unknown>, queue)
    own(this._parent, this._graph)
    DEV: hooks._made?.(this)
    if (!isLive()) return
    this._graph._subscribe()
    if (!rooted) pin(this._graph)
  }

  abstract _apply(value: T): void

  /** Reads the source, tracked. Returns whether there is something to apply or report. */
  _compute(): boolean {
    const source = this._source
    const outer = context._scope
    try {
      if (typeof source !== "function") {
        const { _seen: previous } = this
        const value = source?.value as T
        if (previous !== UNSEEN && source?._equals(previous as T, value)) return false
        this._seen = value
      } else {
        if (this._owned) clear(this)
        context._scope = this
        // A cleanup may have stopped it.
        if (this._source) this._seen = source()
      }
    } catch (error) {
      this._seen = error
      this._failed = true
    }
    context._scope = outer
    return true
  }

  /** Runs the source if it has to. Returns whether `_deliver` has something to do. */
  _pull(): boolean {
    const node = this._graph
    const hasNews = node._update()
    // It may have been stopped during the run, or have missed a flush that was called from it.
    if (this._stopped) this._stop()
    else if (node._isStale()) node.N()
    return hasNews
  }

  _deliver(): void {
    const value = this._seen
    DEV: hooks._ran?.(this)
    const ownsRun = typeof this._source === "function"
    try {
      // A function has made its output by now, and a value is about to.
      if (this._owned && ownsRun === this._failed) clear(this)
      if (this._failed) throw value
      if (!this._stopped) this._apply(value as T)
    } catch (error) {
      this._seen = UNSEEN
      this._failed = false
      report(error, this)
    }
  }

  _check(): void {
    if (!this._stopped && this._pull()) this._deliver()
  }

  _refresh(): void {
    if (this._graph._isStale()) this._check()
  }

  override _stop(): void {
    this._source = undefined
    if (!this._failed) this._seen = UNSEEN
    this._graph._end()
    super._stop()
  }
}

class ChangeWatcher<T> extends Watcher<T> {
  _callback: ((value: T) => void) | undefined = undefined
  _rooted = false

  _apply(value: T): void {
    this._callback?.(value)
  }
}

/** Calls `callback` in each flush that finds a new value. Returns a function that ends it. */
export function watchChanges<T>(
  source: Watched<T>,
  callback: ((value: T) => void) | undefined,
  rooted: boolean,
): () => void {
  const watcher = new ChangeWatcher(source, effectQueue, rooted)
  watcher._rooted = rooted
  watcher._check()
  watcher._callback = callback
  return () => watcher._stop()
}
