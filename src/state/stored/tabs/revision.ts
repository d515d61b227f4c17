/** The mark by which a tab sees that its copy of storage has all that was written under the fence. */

import { isRecent } from "../storage/write-together.js"

export const REVISION_KEY = "nyooom:revision"

/** Milliseconds until a revision or a repair that never shows is taken as lost, as in a crash. */
export const LAG_LIMIT = 5000
/** The same when there is no revision at all, which is most likely the work of `clear()`. */
const CLEARED_LIMIT = 1400
/** Milliseconds without a storage event after which this tab has worked off its backlog. */
const QUIET = 100

export interface Revision {
  token: string
  time: number
}

let lastSeen: string | null = null
let lastWritten: string | undefined
let lastEventAt = 0

/** The keys of the last few writes by other tabs, with their times. */
const recent: [key: string | null, time: number][] = []

/** What this page has written in its turns, since another page last had one. */
export const lastSaved = new Map<string, string | null>()

export const currentRevision = (): string | null => localStorage.getItem(REVISION_KEY)

/** Whether the last turn that wrote anything was this page's. */
export const isOwnRevision = (): boolean => currentRevision() === lastWritten

export const countRecentWrites = (key: string): number =>
  recent.filter(([other, time]) => other === key && isRecent(time)).length

/** Whether other tabs keep writing an entry. One write, or writes that take no turns, are no sign of that. */
export const isContended = (key: string): boolean =>
  countRecentWrites(key) > 1 && countRecentWrites(REVISION_KEY) > 1

/** Remembers the revisions that other tabs write, since `clear()` may wipe one before it is read. */
export function hearStorageEvent({ key, newValue }: StorageEvent): void {
  lastEventAt = performance.now()
  if (recent.push([key, Date.now()]) > 64) recent.shift()
  if (key === REVISION_KEY && newValue) lastSeen = newValue
}

/**
 * A revision names the one before it. Should a tab close after writing storage but before its
 * transaction commits, the others so see that they are ahead of the database, not behind.
 */
export function showsRevision({ token }: Revision): boolean {
  return !!(currentRevision() ?? lastSeen)?.split(" ").includes(token)
}

/** Whether to stop waiting for a revision. While storage events keep coming, the limit is doubled. */
export function isLost({ time }: Revision, since: number, attempts: number): boolean {
  const isCleared = currentRevision() === null
  const now = performance.now()
  // Counting attempts too makes sure that a tab which was frozen has had its events.
  if (attempts <= 20) return false
  if (now - since > (isCleared ? CLEARED_LIMIT : 2 * LAG_LIMIT)) return true
  const isQuiet = now - Math.max(since, lastEventAt) > QUIET
  return (
    isQuiet && Math.max(now - since, Date.now() - time) > (isCleared ? CLEARED_LIMIT : LAG_LIMIT)
  )
}

export function writeRevision(store: IDBObjectStore, previous: Revision | undefined): void {
  const token = Math.random().toString(36).slice(2)
  store.put({ token, time: Date.now() } satisfies Revision, REVISION_KEY)
  lastSeen = lastWritten = `${token} ${previous?.token ?? ""}`
  try {
    localStorage.setItem(REVISION_KEY, lastSeen)
  } catch {
    // With storage full, the other tabs wait out their limit, which is slow but safe.
  }
}
