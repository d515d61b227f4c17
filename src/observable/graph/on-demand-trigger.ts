import { endWithRender } from "../scope/scope.js"
import { enqueue, type Job, settledQueue } from "./scheduler.js"
import { freshVersion } from "./signals.js"
import { Trigger } from "./trigger.js"

/**
 * A trigger that needs upkeep to hear of changes, such as a listener on a foreign Observable. It has
 * that while it is watched, and after a plain read until the end of the next flush.
 */
export abstract class OnDemandTrigger extends Trigger implements Job {
  _isActive = false
  _queued = false

  override _unwatched(): void {
    this._run()
  }

  /** Ends the upkeep. */
  abstract _release(): void

  /** To be called when the upkeep has begun. */
  _activate(): void {
    this._isActive = true
    if (this._isWatched()) return
    // The reader may be about to subscribe, so the decision waits for the end of the flush.
    enqueue(settledQueue, this)
    endWithRender(() => this._run())
  }

  /** Ends the upkeep if no reader is subscribed. */
  _run(): void {
    if (!this._isActive || this._isWatched()) return
    this._isActive = false
    // From now on it misses changes, so a computed that has read it must not trust its cache.
    this._version = freshVersion()
    this._origin = undefined
    this._markReaders()
    this._release()
  }
}
