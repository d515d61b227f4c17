/**
 * Makes a read-modify-write of localStorage atomic across tabs.
 *
 * An IndexedDB transaction excludes the other tabs. But each tab reads its own copy of storage,
 * which can lag behind the lock. So each turn ends by writing a new revision to both places, and
 * the next one starts only when its copy shows that revision, and thus every write before it.
 */

import { Fault } from "../fault.js"
import { claim, dropClaims } from "./claims.js"

export const REVISION_KEY = "nyooom:revision"
const DATABASE = "nyooom"
const STORE = "fence"

/** Milliseconds until a revision that never shows is taken as lost, as in a crash. */
const LAG_LIMIT = 5000
/** The same when there is no revision at all, which is most likely the work of `clear()`. */
const CLEARED_LIMIT = 1400
/** Milliseconds without a storage event after which this tab has worked off its backlog. */
const QUIET = 100
/** Seconds until waiting for the database or the lock ends in an error. */
const TIME_LIMIT = 20
/** How many places in a row a tab takes in the queue while it keeps saving. */
const STREAK = 8

interface Revision {
  token: string
  time: number
}

interface Turn {
  /** Returns whether it wrote. */
  _work(): boolean
  _finish(fault?: Fault): void
  /** The state's next save can be asked for before this one's transaction has ended. */
  _isSave?: boolean
}

const waiting: Turn[] = []
/** Each ends one wait for the lock. */
const waits = new Set<AbortController>()
let isTakingTurns = false
let isLeaving = false
let isWorking = false
let connection: IDBDatabase | undefined
let lastSeen: string | null = null
let lastEventAt = 0

/** Remembers the revisions that other tabs write, since `clear()` may wipe one before it is read. */
export function noteStorageEvent({ key, newValue }: StorageEvent): void {
  lastEventAt = performance.now()
  if (key === REVISION_KEY && newValue) lastSeen = newValue
}

/**
 * A revision names the one before it. Should a tab close after writing storage but before its
 * transaction commits, the others so see that they are ahead of the database, not behind.
 */
function showsRevision({ token }: Revision): boolean {
  return !!(localStorage.getItem(REVISION_KEY) ?? lastSeen)?.split(" ").includes(token)
}

function isLost({ time }: Revision, since: number, attempts: number): boolean {
  const isCleared = localStorage.getItem(REVISION_KEY) === null
  const now = performance.now()
  // Counting attempts too makes sure that a tab which was frozen has had its events.
  if (attempts <= 20) return false
  if (now - since > (isCleared ? CLEARED_LIMIT : 2 * LAG_LIMIT)) return true
  const isQuiet = now - Math.max(since, lastEventAt) > QUIET
  return (
    isQuiet && Math.max(now - since, Date.now() - time) > (isCleared ? CLEARED_LIMIT : LAG_LIMIT)
  )
}

function raise(store: IDBObjectStore, previous: Revision | undefined): void {
  const token = Math.random().toString(36).slice(2)
  store.put({ token, time: Date.now() } satisfies Revision, REVISION_KEY)
  lastSeen = `${token} ${previous?.token ?? ""}`
  try {
    localStorage.setItem(REVISION_KEY, lastSeen)
  } catch {
    // With storage full, the other tabs wait out their limit, which is slow but safe.
  }
}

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

/** Moves all waiting turns to `turns` once it holds the lock, and does their work. */
function transact(database: IDBDatabase, turns: Turn[], signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(STORE, "readwrite", { durability: "relaxed" })
    const store = transaction.objectStore(STORE)
    let since: number | undefined
    let attempts = 0
    const giveUp = (cause: unknown): void => {
      reject(cause)
      transaction.abort()
    }
    const attempt = (): void => {
      store.get(REVISION_KEY).onsuccess = ({ target }) => {
        const revision: Revision | undefined = (target as IDBRequest).result
        since ??= performance.now()
        try {
          // Asking again keeps the lock, so a lagging tab is not overtaken for ever.
          const isBehind = revision && !showsRevision(revision)
          if (isBehind && !isLost(revision, since, attempts++)) {
            attempt()
            return
          }
          signal.onabort = null
          turns.push(...waiting.splice(0, 1000))
          // A revision that was given up is replaced, so that nobody waits for it again.
          if (work(turns) || isBehind) raise(store, revision)
          // The lock is then given back even if this page is frozen before its next task.
          transaction.commit?.()
        } catch (cause) {
          giveUp(cause)
        }
      }
    }
    signal.onabort = () => giveUp(signal.reason)
    transaction.oncomplete = () => resolve()
    transaction.onabort = () => reject(transaction.error)
    attempt()
  })
}

function work(turns: Turn[]): boolean {
  isWorking = true
  const wrote = turns.filter(turn => turn._work()).length > 0
  isWorking = false
  return wrote
}

async function takeTurn(): Promise<void> {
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
    await transact(connection, turns, limit.signal)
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

/**
 * After another tab's turn there is a lag to wait out and a change to merge, and after our own there
 * is neither. Keeping one transaction open would save more, but closing the tab would undo its revision.
 */
async function takeTurns(): Promise<void> {
  isTakingTurns = true
  await takeTurn()
  while (waiting.length) {
    const length = connection && waiting.every(turn => turn._isSave) ? STREAK : 1
    await Promise.all(Array.from({ length }, takeTurn))
  }
  isTakingTurns = false
  dropClaims()
}

function workWithoutFence(): void {
  while (waiting.length && !isWorking) {
    const turns = waiting.splice(0)
    work(turns)
    // Settled at once, a loop of updates would keep the page from ever leaving.
    for (const turn of turns) setTimeout(() => turn._finish())
  }
}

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
 * Calls `work` once, when no other tab is at work and this one has seen all that they wrote.
 * `work` may write the entries under `keys`, returns whether it did, and must not throw.
 */
export function fenced(keys: string[], work: () => boolean, isSave?: boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    waiting.push({
      _work: work,
      _isSave: isSave,
      _finish: fault => (fault ? reject(fault) : resolve()),
    })
    if (isLeaving) return workWithoutFence()
    claim(keys)
    if (!isTakingTurns) takeTurns()
  })
}
