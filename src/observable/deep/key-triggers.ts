/** A trigger for each key that a reader has asked for. Keys that come and go, or miss, do not pile up. */

import { enqueue, publish, settledQueue } from "../graph/scheduler.js"
import { type Trigger, trackNewTrigger } from "../graph/trigger.js"

/** How many triggers may gather before those of absent keys are looked for. */
const ALLOWANCE = 1000

export type KeyTriggers = Map<unknown, Trigger> & { _limit?: number }

interface Container {
  _has(key: unknown): boolean
}

/** Returns the triggers, which are made when the first is needed. */
export function trackKey(
  container: Container,
  known: KeyTriggers | undefined,
  key: unknown,
): KeyTriggers | undefined {
  const existing = known?.get(key)
  existing?._track()
  const trigger = !existing && trackNewTrigger()
  if (!trigger) return known
  const triggers: KeyTriggers = (known ?? new Map()).set(key, trigger)
  if (triggers.size > (triggers._limit ?? ALLOWANCE)) pruneAllLater(container, triggers)
  return triggers
}

/** Runs at the end of a flush, when the readers that are leaving have left. */
function prune(container: Container, triggers: KeyTriggers, key: unknown): void {
  const trigger = triggers.get(key)
  if (!trigger || trigger._isWatched() || container._has(key)) return
  triggers.delete(key)
  // Whatever cached a read through this trigger has to find its successor.
  trigger._change()
  publish()
}

export function pruneLater(
  container: Container,
  triggers: KeyTriggers | undefined,
  key: unknown,
): void {
  if (triggers?.has(key)) enqueue(settledQueue, { _run: () => prune(container, triggers, key) })
}

function pruneAllLater(container: Container, triggers: KeyTriggers): void {
  triggers._limit = Infinity
  enqueue(settledQueue, {
    _run() {
      for (const key of triggers.keys()) prune(container, triggers, key)
      triggers._limit = 2 * triggers.size + ALLOWANCE
    },
  })
}
