/**
 * A watcher is the end of every chain of sources: a binding, an effect, a subscription or a listener.
 * A change queues it. When its turn comes it works in two steps: `_pull` reads the source, tracked,
 * and `_deliver` hands a new value to the subclass's `_apply`.
 *
 * A watcher is also a scope, which owns what was made for its current value.
 */

import { hooks } from "../hooks.js"
import { context, isLive, type Reference, report } from "../scope/context.js"
import { clear, own, PlainScope, updateOutsideIn } from "../scope/scope.js"
import type { RosterLink } from "./roster.js"
import { effectQueue, type Job, progress, type Queue, wake } from "./scheduler.js"
import { freshVersion, SinkNode } from "./signals.js"
import { pin, regain } from "./weak-links.js"

/** A value that is tracked when it is read. */
export interface Readable<T> {
  readonly value: T
  _equals(previous: T, next: T): boolean
  /** Stops what its last run made, unless something still watches it. */
  _abandon?(): void
}

/** What a watcher follows. A function runs in the watcher's scope, and each run counts as news. */
export type Watched<T> = Readable<T> | (() => T)

/** What a watcher has in `_seen`. */
// biome-ignore lint/suspicious/noConstEnum: it is not exported
const enum Holds {
  /** Nothing was read yet, or the last value was not applied. The next value counts as new. */
  Nothing,
  /** The last value that was read. */
  Value,
  /** What the last read threw, until that is reported. */
  Error,
}

/** The part of a watcher that its sources and its scope hold. See `weak-links.ts`. */
class WatcherNode extends SinkNode implements Job {
  _owner: Watcher<unknown> | undefined = undefined
  _link: Reference<Watcher<unknown>> | undefined = undefined
  /** In a row, these two lead to the owner in place of the two above. */
  _roster: RosterLink<unknown> | undefined = undefined
  _position = 0
  _queued = false
  _lastFlush = progress._flush

  constructor(
    owner: Watcher<unknown>,
    readonly _queue: Queue,
    isRooted?: boolean,
  ) {
    super(WatcherNode.prototype._readSource, isLive())
    const isWeak = isLive() && !isRooted
    if (isWeak) this._roster = owner._parent?._roster?._link as RosterLink<unknown> | undefined
    if (this._roster) this._position = this._roster._add(owner, this)
    else this._owner = owner
    if (isWeak && !this._roster) pin(this)
  }

  /** The watcher, unless it has stopped or was collected. */
  deref(): Watcher<unknown> | undefined {
    if (this._roster) return this._roster._find(this._position) as Watcher<unknown> | undefined
    return this._owner ?? regain(this)
  }

  _readSource(): void {
    if (this.deref()?._read()) this._version = freshVersion()
  }

  _wake(): void {
    wake(this)
  }

  _run(): void {
    const owner = this.deref()
    if (this._lastFlush !== progress._flush) progress._hasFirstRun = true
    this._lastFlush = progress._flush
    // A branch around it may be about to go, and then it must not see the value that ends the branch.
    if (owner?._parent) updateOutsideIn(owner._parent)
    owner?._check()
  }

  _end(): void {
    this._roster?._remove(this._position)
    this._owner = this._link = this._roster = undefined
    this._unsubscribe()
  }
}

export abstract class Watcher<T> extends PlainScope {
  /** Gone once the watcher has stopped. */
  declare _source: Watched<T> | undefined
  _seen: unknown = undefined
  _holds = Holds.Nothing
  declare _graph: WatcherNode

  /** The sources keep a rooted watcher alive. Any other needs something else to hold it. */
  constructor(source: Watched<T>, queue: Queue, isRooted?: boolean) {
    super(context._scope)
    this._source = source
    this._graph = new WatcherNode(this as Watcher<unknown>, queue, isRooted)
    own(this._parent, this._graph)
    DEV: hooks._made?.(this)
  }

  abstract _apply(value: T): void

  /** Whether `_seen` is an error. */
  get _failed(): boolean {
    return this._holds === Holds.Error
  }

  /** The node's run. Returns whether there is something to apply or to report. */
  _read(): boolean {
    const source = this._source
    const outer = context._scope
    try {
      if (typeof source === "function") {
        // What the last run made has to end before this one makes its successors.
        if (this._owned) clear(this)
        context._scope = this
        // A cleanup may have stopped the watcher.
        if (this._source) this._seen = source()
      } else {
        const value = source?.value as T
        if (this._holds === Holds.Value && source?._equals(this._seen as T, value)) return false
        this._seen = value
      }
      this._holds = Holds.Value
    } catch (error) {
      this._seen = error
      this._holds = Holds.Error
    }
    context._scope = outer
    return true
  }

  /** Reads the source if it may have changed. Returns whether `_deliver` has something to do. */
  _pull(): boolean {
    const hasNews = this._graph._update()
    // A stop during the run could not unsubscribe, nor end what the rest of the run has made.
    if (this._stopped) this._stop()
    else this._graph._wakeIfStale()
    return hasNews
  }

  _deliver(): void {
    const isFunction = typeof this._source === "function"
    DEV: hooks._ran?.(this)
    try {
      if (this._failed) throw this._seen
      // For an Observable it is `_apply` that makes the output, so the last one ends here.
      if (!isFunction && this._owned) clear(this)
      if (!this._stopped) this._apply(this._seen as T)
    } catch (error) {
      // Half an output is of no use. But if an Observable threw, the last good output stays live.
      if (isFunction || !this._failed) clear(this)
      this._seen = undefined
      this._holds = Holds.Nothing
      report(error, this)
    }
  }

  /** Brings the watcher up to date now. */
  _check(): void {
    if (!this._stopped && this._pull()) this._deliver()
  }

  override _stop(): void {
    this._source = undefined
    // A run that stops its own watcher and then throws still has its error reported.
    if (this._holds === Holds.Value) this._seen = undefined
    this._graph._end()
    super._stop()
  }
}

class ChangeWatcher<T> extends Watcher<T> {
  declare _callback: ((value: T) => void) | undefined
  declare _rooted: boolean

  _apply(value: T): void {
    this._callback?.(value)
  }
}

/** Calls `callback` in each flush that finds a new value. Returns a function that ends it. */
export function watchChanges<T>(
  source: Watched<T>,
  callback: ((value: T) => void) | undefined,
  isRooted: boolean,
): () => void {
  const watcher = new ChangeWatcher(source, effectQueue, isRooted)
  watcher._rooted = isRooted
  watcher._check()
  // Only now, since the first value is no change.
  watcher._callback = callback
  return () => watcher._stop()
}
