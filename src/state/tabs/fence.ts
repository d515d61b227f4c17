/**
 * Makes a read-modify-write of localStorage atomic across tabs.
 *
 * An IndexedDB transaction excludes the other tabs. But each tab reads its own copy of storage,
 * which can lag behind the lock. So each turn ends by writing a new revision to both places, and
 * the next one starts only when its copy shows that revision, and thus every write before it.
 */

import { Fault } from "../fault.js"

const REVISION_KEY = "nyooom:revision"
const DATABASE = "nyooom"
const STORE = "fence"

/** Milliseconds until a revision that never shows is taken as lost, as in a crash. */
const LAG_LIMIT = 5000
/** The same when there is no revision at all, which is most likely the work of `clear()`. */
const CLEARED_LIMIT = 1500
/** Milliseconds without a storage event after which this tab has worked off its backlog. */
const QUIET = 100
/** Milliseconds until waiting for the database or the lock ends in an error. */
const TIME_LIMIT = 20_000

interface Revision {
  token: string
  time: number
}

interface Turn {
  /** Returns whether it wrote. */
  _work(): boolean
  _finish(fault?: Fault): void
}

const waiting: Turn[] = []
let running = false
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
  const limit = localStorage.getItem(REVISION_KEY) === null ? CLEARED_LIMIT : LAG_LIMIT
  const now = performance.now()
  // Counting attempts too makes sure that a tab which was frozen has had its events.
  const isQuiet = attempts > 20 && now - Math.max(since, lastEventAt) > QUIET
  return isQuiet ? Math.max(now - since, Date.now() - time) > limit : now - since > 2 * LAG_LIMIT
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
          if (revision && !showsRevision(revision) && !isLost(revision, since, attempts++)) {
            attempt()
            return
          }
          signal.onabort = null
          turns.push(...waiting.splice(0, 1000))
          if (turns.filter(turn => turn._work()).length) raise(store, revision)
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

async function takeTurns(): Promise<void> {
  running = true
  while (waiting.length) {
    const turns: Turn[] = []
    const limit = new AbortController()
    const timer = setTimeout(() => limit.abort(new Error("It did not answer in time.")), TIME_LIMIT)
    let fault: Fault | undefined
    try {
      connection ??= await connect(limit.signal)
      await transact(connection, turns, limit.signal)
    } catch (cause) {
      disconnect()
      const outcome = turns.length
        ? "It wrote, but another tab may overwrite that"
        : "Nothing was changed"
      const problem = `update() needs IndexedDB to keep tabs in step. ${outcome}. ${cause}`
      fault = new Fault("unavailable", undefined, new Error(problem, { cause }))
    }
    clearTimeout(timer)
    for (const turn of turns.length ? turns : waiting.splice(0)) turn._finish(fault)
  }
  running = false
}

/**
 * Calls `work` once, when no other tab is at work and this one has seen all that they wrote.
 * `work` returns whether it wrote, and must not throw.
 */
export function fenced(work: () => boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    waiting.push({ _work: work, _finish: fault => (fault ? reject(fault) : resolve()) })
    if (!running) takeTurns()
  })
}
