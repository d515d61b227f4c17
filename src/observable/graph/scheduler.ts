import { batch as batchSignals } from "@preact/signals-core"
import { context, report, within } from "../scope/context.js"

export interface Job {
  _run(): void
  /** Called in place of `_run` when a feedback loop is cut off. */
  _skip?(): void
}

export type Queue = Set<Job>

/** Runs as part of each write: work that later reads depend on. */
export const writeQueue: Queue = new Set()
/** Runs after each write, or after the batch around it. */
export const batchQueue: Queue = new Set()
/** The first step of a flush: DOM updates. */
export const renderQueue: Queue = new Set()
/** The second step: effects and events, which so find the DOM current. */
export const effectQueue: Queue = new Set()
/** The last step, once the other two have come to rest. */
export const finalQueue: Queue = new Set()

/** Runs in each round of a flush, between the DOM updates and the effects. */
export const afterRender: Queue = new Set()

export const ROUND_LIMIT = 100

let scheduled = false
let flushing = false
let batchDepth = 0

export function reportFeedbackLoop(): void {
  report(
    new Error(
      `nyooom: stopped a feedback loop after ${ROUND_LIMIT} rounds. Something keeps writing what it reads.`,
    ),
  )
}

export function enqueue(queue: Queue, job: Job): void {
  queue.add(job)
  if (scheduled) return
  scheduled = true
  // Fake timers replace queueMicrotask, and one lost callback would end all updates.
  Promise.resolve().then(() => {
    scheduled = false
    flush()
  })
}

/** Jobs that these add wait for the next round. */
function runAll(queue: Queue, skip: boolean): void {
  for (const job of [...queue]) {
    if (!queue.delete(job)) continue
    try {
      if (skip) job._skip?.()
      else job._run()
    } catch (error) {
      report(error)
    }
  }
}

function drain(...queues: Queue[]): void {
  for (let round = 0; queues.some(queue => queue.size); round++) {
    if (round === ROUND_LIMIT) reportFeedbackLoop()
    for (const queue of queues) {
      if (queue === finalQueue && renderQueue.size + effectQueue.size) break
      // Even after a loop, the page has to show the last values, and they have to be saved.
      const skip = queue !== finalQueue && round >= ROUND_LIMIT + (queue === renderQueue ? 1 : 0)
      if (queue.size) within(undefined, () => runAll(queue, skip))
      if (queue === renderQueue) for (const job of afterRender) job._run()
    }
  }
}

/** Does all queued work now: DOM updates, effects, change events and saving. */
export function flush(): void {
  // During a server render, the work would be done with the server's nodes and no subscriptions.
  if (flushing || context._inert) return
  flushing = true
  try {
    drain(renderQueue, effectQueue, finalQueue)
  } finally {
    flushing = false
  }
}

/**
 * Runs `run` and returns its result. What would react at each write (`defer: false`, and effects
 * of signals-core) waits until it has returned.
 */
export function batch<T>(run: () => T): T {
  batchDepth++
  try {
    return batchSignals(run)
  } finally {
    if (batchDepth === 1 && batchQueue.size) drain(batchQueue)
    batchDepth--
  }
}

/** Announces changes to atoms as one step, so that no reader sees only some of them. */
export function write(announce: () => void): void {
  batch(() => {
    announce()
    if (writeQueue.size) drain(writeQueue)
  })
}
