import { type ReadonlySignal, signal } from "@preact/signals-core"
import { context } from "../scope/context.js"
import { own } from "../scope/scope.js"
import { Atom } from "./atom.js"
import { enqueue, finalQueue, type Job, write } from "./scheduler.js"

/**
 * An atom that needs something kept up to hear of changes, such as a listener. It gives that up
 * when nothing watches it, and is then spent: the next read makes a new one.
 */
export abstract class OnDemandAtom extends Atom implements Job {
  declare _spent?: boolean
  declare _watchedBySignals?: boolean

  abstract _release(): void

  override _createSignal(): ReadonlySignal<number> {
    return signal(this._version, {
      watched: () => {
        this._watchedBySignals = true
      },
      unwatched: () => {
        this._watchedBySignals = false
        this._idle()
      },
    })
  }

  override _track(): void {
    super._track()
    // The reader may be about to subscribe, so the decision waits for the end of the flush.
    enqueue(finalQueue, this)
    own(context._inert, () => this._idle())
  }

  _run(): void {
    this._idle()
  }

  override _idle(): void {
    if (this._readers || this._watchedBySignals || this._spent) return
    this._spent = true
    this._release()
    // Cached results that came from this atom can no longer be trusted.
    if (this._signal) write(() => this._change())
  }
}
