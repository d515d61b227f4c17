/**
 * A trigger for each key of a container that a reader has asked for. Keys come and go, and a reader may
 * ask for keys that never exist. So a trigger is dropped once its key is absent and it has no watcher.
 */

import { enqueue, publish, settledQueue } from "../graph/scheduler.js"
import type { Trigger } from "../graph/trigger.js"

/** How many new triggers may gather before all are searched for those that can be dropped. */
const ALLOWANCE = 1000

export class KeyTriggers extends Map<unknown, Trigger> {
  _limit = ALLOWANCE

  constructor(readonly _container: { _has(key: unknown): boolean }) {
    super()
  }

  _add(key: unknown, trigger: Trigger): this {
    if (this.set(key, trigger).size <= this._limit) return this
    this._limit = Infinity
    const sweep = (): void => {
      for (const each of this.keys()) this._prune(each)
      this._limit = 2 * this.size + ALLOWANCE
    }
    enqueue(settledQueue, { _run: sweep })
    return this
  }

  /** Waits for the end of the flush, by when the row that showed a deleted key has stopped reading it. */
  _pruneLater(key: unknown): void {
    if (this.has(key)) enqueue(settledQueue, { _run: () => this._prune(key) })
  }

  _prune(key: unknown): void {
    const trigger = this.get(key)
    if (!trigger || trigger._isWatched() || this._container._has(key)) return
    this.delete(key)
    // An unwatched computed may still depend on it. This makes that run again, and get a new trigger.
    trigger._change()
    publish()
  }
}
