/**
 * Makes a read-modify-write of localStorage atomic across tabs.
 *
 * An IndexedDB transaction excludes the other tabs. But each tab reads its own copy of storage,
 * which can lag behind the lock. So each turn ends by writing a new revision to both places, and
 * the next one starts only when its copy shows that revision, and thus every write before it.
 */

import { Fault } from "../../shared/fault.js"
import {
  isLost,
  isOwnRevision,
  lastSaved,
  REVISION_KEY,
  type Revision,
  showsRevision,
  writeRevision,
} from "./revision.js"

const DATABASE = "nyooom"
const STORE = "fence"

/** Seconds until waiting for the database or the lock ends in an error. */
const TIME_LIMIT = 20
/** How many rounds of turns a tab may take before it gives the lock back. */
const STREAK = 8

/** The answer of a work that has done nothing yet, and wants a later turn. */
export const LATER = "later"

/** Returns whether it wrote. It must not throw. */
export type Work = () => boolean | typeof LATER

interface Turn {
  _work: Work
  _finish(fault?: Fault): void
}

const waiting: Turn[] = []
/** Each ends one wait for the lock. */
const waits = new Set<AbortController>()
let isTakingTurns = false
let isLeaving = false
let isWorking = false
let connection: IDBDatabase | undefined

function connect(signal: AbortSignal): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE)
    signal.onabort = () => reject(signal.reason)
    request.onupgradeneeded = () => request.result.createObjectStore(STORE)
    request.onerror = () => reject(request.error)
    request.onsuccess = () => {
      // Someone is deleting the database, and would wait for as long as this stays open.
      request.result.onversionchange = request.result.onclose = disconnect
      resolve(request.result)
    }
  })
}

function disconnect(): void {
  connection?.close()
  connection = undefined
}

/**
 * Once it holds the lock, moves the waiting turns to `turns` and does their work, up to `rounds` times.
 * Each round is a listener of one event. Microtasks run between those, and may ask for the next turn.
 * So all is done in one task: a transaction kept open for longer would be undone if the tab closed.
 */
function transact(
  database: IDBDatabase,
  turns: Turn[],
  signal: AbortSignal,
  rounds: number,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(STORE, "readwrite", { durability: "relaxed" })
    const store = transaction.objectStore(STORE)
    let since: number | undefined
    let attempts = 0
    let hasBegun = false
    let needsRevision = false
    const giveUp = (cause: unknown): void => {
      reject(cause)
      transaction.abort()
    }
    /** Returns whether another round may follow. */
    const runRound = (revision: Revision | undefined, round: number): boolean => {
      since ??= performance.now()
      if (!hasBegun && revision && !showsRevision(revision)) {
        // Asking again keeps the lock, so a lagging tab is not overtaken for ever.
        if (!isLost(revision, since, attempts++)) {
          attempt()
          return false
        }
        // A revision that was given up is replaced, so that nobody waits for it again.
        needsRevision = true
      }
      if (!hasBegun && !isOwnRevision()) lastSaved.clear()
      hasBegun = true
      signal.onabort = null
      const done = turns.length
      if (work(waiting.splice(0, 1000), turns)) needsRevision = true
      if (turns.length > done && round < rounds) return true
      if (needsRevision) writeRevision(store, revision)
      // The lock is then given back even if this page is frozen before its next task.
      transaction.commit?.()
      return false
    }
    const attempt = (): void => {
      const request = store.get(REVISION_KEY)
      for (let round = 1; round <= rounds; round++) {
        request.addEventListener("success", event => {
          try {
            if (runRound(request.result, round)) return
          } catch (cause) {
            giveUp(cause)
          }
          event.stopImmediatePropagation()
        })
      }
    }
    signal.onabort = () => giveUp(signal.reason)
    transaction.oncomplete = () => resolve()
    transaction.onabort = () => reject(transaction.error)
    attempt()
  })
}

/** Adds the turns whose work is done to `done`, and returns whether any of them wrote. */
function work(turns: Turn[], done: Turn[]): boolean {
  const later: Turn[] = []
  let wrote = false
  isWorking = true
  for (const turn of turns) {
    const answer = turn._work()
    ;(answer === LATER ? later : done).push(turn)
    wrote ||= answer === true
  }
  isWorking = false
  waiting.unshift(...later)
  return wrote
}

/** A later write without the fence replaces the text too, so that an older one is never put back. */
export function rememberSaved(key: string, text: string | null): void {
  if (isWorking || lastSaved.has(key)) lastSaved.set(key, text)
}

async function takeTurn(rounds: number): Promise<void> {
  const turns: Turn[] = []
  const limit = new AbortController()
  const isReused = !!connection
  let seconds = 0
  // Seconds are counted and not measured, since time in which this page was blocked says nothing.
  const timer = setInterval(() => {
    if (++seconds === TIME_LIMIT) limit.abort(new Error("It did not answer in time."))
  }, 1000)
  waits.add(limit)
  try {
    connection ??= await connect(limit.signal)
    limit.signal.throwIfAborted()
    await transact(connection, turns, limit.signal, rounds)
    for (const turn of turns) turn._finish()
  } catch (cause) {
    disconnect()
    // A connection can die without an event, and leaving the page is no fault.
    if (!turns.length && seconds < TIME_LIMIT && (isReused || limit.signal.aborted)) return
    const outcome = turns.length
      ? "It wrote, but another tab may overwrite that"
      : "Nothing was changed"
    const problem = `update() needs IndexedDB to keep tabs in step. ${outcome}. ${cause}`
    const fault = new Fault("unavailable", undefined, new Error(problem, { cause }))
    for (const turn of turns.length ? turns : waiting.splice(0)) turn._finish(fault)
  } finally {
    clearInterval(timer)
    waits.delete(limit)
  }
}

/** Only a tab that keeps saving takes a streak, since the others then wait for its rendering too. */
async function takeTurns(): Promise<void> {
  isTakingTurns = true
  await takeTurn(1)
  while (waiting.length) await takeTurn(STREAK)
  isTakingTurns = false
}

function workWithoutFence(): void {
  while (waiting.length && !isWorking) {
    const turns: Turn[] = []
    work(waiting.splice(0), turns)
    // Settled at once, a loop of updates would keep the page from ever leaving.
    for (const turn of turns) setTimeout(() => turn._finish())
  }
}

export const hasTurn = (): boolean => isWorking && !isLeaving

export const isPageLeaving = (): boolean => isLeaving

/** A page that is closed, cached or frozen would keep the others waiting, and lose its own turns. */
export function leave(): void {
  isLeaving = true
  for (const wait of waits) wait.abort()
  workWithoutFence()
}

export function comeBack(): void {
  isLeaving = false
}

/**
 * Calls `work` when no other tab is at work and this one has seen all that they wrote, and again in a
 * later turn if it answers `LATER`. In a page that is being left it is called at once, and must neither
 * write nor answer `LATER`.
 */
export function fenced(work: Work): Promise<void> {
  return new Promise((resolve, reject) => {
    waiting.push({
      _work: work,
      _finish: fault => (fault ? reject(fault) : resolve()),
    })
    if (isLeaving) return workWithoutFence()
    if (!isTakingTurns) takeTurns()
  })
}
