import { endWithRender } from "../scope/scope.js"
import { enqueue, type Job, settledQueue } from "./scheduler.js"
import { endWrite } from "./signals.js"
import { Trigger } from "./trigger.js"

/** A trigger that needs upkeep to hear of changes, such as a listener, and has it while in use. */
export abstract class OnDemandTrigger extends Trigger implements Job {
  _isActive = false
  _queued = false

  abstract _release(): void

  /** Called when the upkeep has begun. */
  _activate(): void {
    this._isActive = true
    if (this._isWatched()) return
    // The reader may be about to subscribe, so the decision waits for the end of the flush.
    enqueue(settledQueue, this)
    endWithRender(() => this._idle())
  }

  _run(): void {
    this._idle()
  }

  override _idle(): void {
    if (!this._isActive || this._isWatched()) return
    this._isActive = false
    // Cached results that came from this trigger can no longer be trusted.
    this._change()
    this._release()
    endWrite()
  }
}
