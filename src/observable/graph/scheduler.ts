import { batch as batchSignals, untracked } from "@preact/signals-core"
import { hooks } from "../hooks.js"
import { context, isLive, report } from "../scope/context.js"
import { afterWrite, endWrite } from "./signals.js"

export interface Job {
  /** Set while it waits. Clearing it takes the job out. */
  _queued?: boolean
  _run(): void
  /** Called in place of `_run` when a feedback loop is cut off. */
  _skip?(): void
}

export class Queue {
  _jobs: (Job | undefined)[] = []
  _next = 0
  _size = 0

  _add(job: Job): void {
    if (job._queued) return
    job._queued = true
    this._jobs[this._size++] = job
  }

  /** Jobs that these add wait for the next round. */
  _runRound(skip?: boolean): void {
    for (const end = this._size; this._next < end && this._next < this._size; ) {
      const job = this._jobs[this._next] as Job
      this._jobs[this._next++] = undefined
      if (!job._queued) continue
      job._queued = false
      try {
        if (skip) job._skip?.()
        else job._run()
      } catch (error) {
        report(error)
      }
    }
    if (this._next === this._size) this._next = this._size = 0
    queueWoken()
  }
}

/** Runs as part of each write: work that later reads depend on. */
export const writeQueue = /* @__PURE__ */ new Queue()
/** Runs after each write, or after the batch around it. */
export const batchQueue = /* @__PURE__ */ new Queue()
/** The first step of a flush: DOM updates. */
export const renderQueue = /* @__PURE__ */ new Queue()
/** The second step: effects and events, which so find the DOM current. */
export const effectQueue = /* @__PURE__ */ new Queue()
/** The last step, once the other two have come to rest. */
export const settledQueue = /* @__PURE__ */ new Queue()
/** Runs after the flush in the microtask, but not after one that is called by hand. */
export const afterFlushQueue = /* @__PURE__ */ new Queue()

/** Called in each round of a flush, after the DOM updates and after the effects. */
export const afterRender: (() => void)[] = []

export const ROUND_LIMIT = 100

export const progress = {
  /** Counts flushes. */
  _flush: 0,
  /** Set by a watcher's first run in a flush. A round with one is a cascade and not yet a loop. */
  _advanced: false,
  _isFlushing: false,
}

/** Each node that has changed since the last flush, followed by its value and version before. */
export const origins: unknown[] = []

let scheduled = false
let batchDepth = 0

/** signals-core notifies the newest reader first, and this stack turns that around. */
const woken: (Job & { _queue: Queue })[] = []

export function reportFeedbackLoop(): void {
  const error = new Error(
    `nyooom: stopped a feedback loop after ${ROUND_LIMIT} rounds. Something keeps writing what it reads.`,
  )
  DEV: hooks._feedbackLoop?.(error)
  report(error)
}

export function schedule(): void {
  if (scheduled) return
  scheduled = true
  // Fake timers replace queueMicrotask, and one lost callback would end all updates.
  Promise.resolve().then(() => {
    scheduled = false
    flush()
    afterFlushQueue._runRound()
  })
}

export function enqueue(queue: Queue, job: Job): void {
  queue._add(job)
  schedule()
}

// A write to a raw signal does not pass through `publish`.
const drainAfterWrite = /* @__PURE__ */ afterWrite(() => apart(drainWrites))

export function wake(job: Job & { _queue: Queue }): void {
  woken.push(job)
  if (job._queue === writeQueue) drainAfterWrite()
  schedule()
}

export function queueWoken(): void {
  for (let job = woken.pop(); job; job = woken.pop()) job._queue._add(job)
}

/** Runs jobs untracked and unowned, whoever asked for them. */
function apart(run: () => void): void {
  const scope = context._scope
  context._scope = undefined
  try {
    untracked(run)
  } finally {
    context._scope = scope
  }
}

function drain(queue: Queue): void {
  queueWoken()
  for (let round = 0; queue._size; round++) {
    if (round === ROUND_LIMIT) reportFeedbackLoop()
    queue._runRound(round >= ROUND_LIMIT)
  }
}

const drainWrites = (): void => drain(writeQueue)

function runHooks(): void {
  for (const hook of afterRender) hook()
}

function drainFlush(): void {
  queueWoken()
  for (let round = 0; renderQueue._size + effectQueue._size + settledQueue._size; ) {
    if (round === ROUND_LIMIT) reportFeedbackLoop()
    progress._advanced = false
    // Even after a loop, the page has to show the last values, and they have to be saved.
    if (renderQueue._size) renderQueue._runRound(round > ROUND_LIMIT)
    if (afterRender.length) runHooks()
    if (effectQueue._size) effectQueue._runRound(round >= ROUND_LIMIT)
    // What effects did to the DOM is seen in this flush too, where a loop can be cut off.
    if (afterRender.length) runHooks()
    if (settledQueue._size && !renderQueue._size && !effectQueue._size)
      settledQueue._runRound(round > 2 * ROUND_LIMIT)
    if (!progress._advanced || round >= ROUND_LIMIT) round++
  }
}

/** Does all queued work now: DOM updates, effects, change events and saving. */
export function flush(): void {
  // During a server render, the work would be done with the server's nodes and no subscriptions.
  if (progress._isFlushing || !isLive()) return
  progress._isFlushing = true
  progress._flush++
  try {
    apart(drainFlush)
  } finally {
    progress._isFlushing = false
    while (origins.length) origins.pop()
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
    if (batchDepth === 1 && batchQueue._size) apart(() => drain(batchQueue))
    batchDepth--
  }
}

/** Ends a write, after all its triggers have changed, so that no reader sees only some of them. */
export function publish(): void {
  if (writeQueue._size + batchQueue._size) batch(endWriteAndDrain)
  else endWrite()
}

function endWriteAndDrain(): void {
  endWrite()
  apart(drainWrites)
}
