/**
 * Problem: many writes in one task should update the page once, with effects after the DOM.
 *
 * Idea: a write only marks its readers, and each watcher among them puts itself in a queue. A flush
 * runs the queues in rounds, and what a job queues waits for the next round. So a feedback loop shows
 * as rounds that do not end, and can be cut off.
 *
 * Invariant: whenever a job waits for a flush, a microtask is on its way that will flush.
 */

import { batch as batchSignals } from "@preact/signals-core"
import { hooks } from "../hooks.js"
import { context, isLive, report, within } from "../scope/context.js"
import type { SourceNode } from "./signals.js"

export interface Job {
  /** Set while it waits. Clearing it takes the job out. */
  _queued?: boolean
  _run(): void
  /** Called in place of `_run` when a feedback loop is cut off. */
  _skip?(): void
}

export const ROUND_LIMIT = 100

/**
 * The guard against feedback loops, to be called once for each round, counted from 0. It reports the
 * loop when the limit is reached. Returns 0 for the rounds before that, then 1, 2 and so on.
 */
export function roundsOverLimit(round: number): number {
  if (round === ROUND_LIMIT) {
    const error = new Error(
      `nyooom: stopped a feedback loop after ${ROUND_LIMIT} rounds. Something keeps writing what it reads.`,
    )
    DEV: hooks._feedbackLoop?.(error)
    report(error)
  }
  return Math.max(round - ROUND_LIMIT + 1, 0)
}

export class Queue {
  _jobs: Job[] = []

  /** `_grace` is the number of rounds over the limit in which its jobs still run. */
  constructor(readonly _grace = 0) {}

  _add(job: Job): void {
    if (!job._queued) this._jobs.push(job)
    job._queued = true
  }

  /** Runs the jobs that wait now. */
  _runRound(overLimit = 0): void {
    const jobs = this._jobs
    if (!jobs.length) return
    this._jobs = []
    for (const job of jobs) {
      if (!job._queued) continue
      job._queued = false
      try {
        if (overLimit > this._grace) job._skip?.()
        else job._run()
      } catch (error) {
        report(error)
      }
    }
    queueWoken()
  }
}

/** Runs as part of each write, since the reads after it depend on it: the relays of `selector`. */
export const writeQueue = /* @__PURE__ */ new Queue()
/** Runs before all else in a flush: the relays that a raw signal woke, whose write we cannot join. */
export const earlyQueue = /* @__PURE__ */ new Queue(1)
/** Runs after each write, or after the batch around it: events with `defer: false`. */
export const batchQueue = /* @__PURE__ */ new Queue()
/** The first step of a flush: DOM updates. After a loop, it still shows the last values. */
export const renderQueue = /* @__PURE__ */ new Queue(1)
/** The second step: effects and events, which so find the DOM current. */
export const effectQueue = /* @__PURE__ */ new Queue()
/**
 * The last step, once the others have come to rest, and one that a loop must not prevent: saving, the
 * router's scrolling, `head`, the end of on-demand subscriptions, and warnings.
 */
export const settledQueue = /* @__PURE__ */ new Queue(ROUND_LIMIT)

/** Called in each round of a flush, after the DOM updates and again after the effects. */
export const afterRender: (() => void)[] = []

export const progress = {
  /** Counts flushes. */
  _flush: 0,
  /** Set when a watcher runs for the first time in this flush. One made during it does not count. */
  _hasFirstRun: false,
  _isFlushing: false,
}

/**
 * The triggers that have changed in the write under way. It is empty in a raw signal's write, which is
 * how `selector.ts` tells those from ours.
 */
export const unpublished: SourceNode[] = []

/** The nodes that remember what they were at the last flush. See `trigger.ts`. */
export const stamped: { _origin: unknown }[] = []

/** signals-core marks the newest reader first. This stack turns that around, so the oldest runs first. */
const woken: (Job & { _queue: Queue })[] = []

let isScheduled = false
let batchDepth = 0

/** Makes sure that a flush follows in a microtask. */
export function schedule(): void {
  if (isScheduled) return
  isScheduled = true
  // Fake timers replace queueMicrotask, and one lost callback would end all updates.
  Promise.resolve().then(() => {
    isScheduled = false
    flush()
  })
}

export function enqueue(queue: Queue, job: Job): void {
  queue._add(job)
  schedule()
}

/** Queues a watcher that is being marked. */
export function wake(job: Job & { _queue: Queue }): void {
  woken.push(job)
  schedule()
}

function queueWoken(): void {
  for (let job = woken.pop(); job; job = woken.pop()) job._queue._add(job)
}

const hasUpdates = (): number =>
  earlyQueue._jobs.length + renderQueue._jobs.length + effectQueue._jobs.length

function runFlush(): void {
  queueWoken()
  for (let round = 0; hasUpdates() || settledQueue._jobs.length; ) {
    const overLimit = roundsOverLimit(round)
    progress._hasFirstRun = false
    earlyQueue._runRound(overLimit)
    renderQueue._runRound(overLimit)
    for (const hook of afterRender) hook()
    effectQueue._runRound(overLimit)
    for (const hook of afterRender) hook()
    if (!hasUpdates()) settledQueue._runRound(overLimit)
    // 150 effects that each write the next one's source are no loop: each round runs a new one.
    if (overLimit || !progress._hasFirstRun) round++
  }
}

/**
 * Does all queued work now: DOM updates, effects, change events and saving. Inside a flush, a computed
 * or a server render it does nothing, and the work is done in the microtask.
 */
export function flush(): void {
  // Watchers would take the unfinished computed for a cycle, or make the server's kind of nodes.
  if (progress._isFlushing || context._isComputing || context._rawComputed || !isLive()) return
  progress._isFlushing = true
  progress._flush++
  try {
    within(undefined, runFlush)
  } finally {
    progress._isFlushing = false
    for (let node = stamped.pop(); node; node = stamped.pop()) node._origin = undefined
  }
}

function runBatchQueue(): void {
  for (let round = 0; batchQueue._jobs.length; round++) batchQueue._runRound(roundsOverLimit(round))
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
    if (batchDepth === 1 && batchQueue._jobs.length) within(undefined, runBatchQueue)
    batchDepth--
  }
}

function markReaders(): void {
  try {
    for (const trigger of unpublished) {
      trigger._markReaders()
      queueWoken()
    }
  } finally {
    // Unlike setting the length, this keeps the array's memory for the next write.
    while (unpublished.pop());
  }
  writeQueue._runRound()
}

/** Ends a write. Its triggers are marked in one batch, so no raw effect sees only some of them. */
export function publish(): void {
  if (unpublished.length) batchSignals(markReaders)
}

/** Ends a write to a deep object, which may also have queued events with `defer: false`. */
export const publishEdit = (): void => (batchQueue._jobs.length ? batch(publish) : publish())
