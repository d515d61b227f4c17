/**
 * A page that is being left cannot wait for the fence. Where other tabs are busy with the same entry,
 * its copy is behind, and writing the entry would undo what they have saved. So it leaves a note with
 * its edits instead, and the next tab that holds the fence merges that.
 */

import { enqueue, type Job, settledQueue } from "../../../observable/graph/scheduler.js"
import { REVISION_KEY } from "./revision.js"

const NOTE = "nyooom:handover:"

/** Milliseconds for which another tab counts as busy after it has written. */
const BUSY = 1000

/** The keys of the last few writes by other tabs, with their times. */
const recent: [key: string | null, time: number][] = []

export function noteWrite({ key }: StorageEvent): void {
  if (recent.push([key, performance.now()]) > 32) recent.shift()
}

/**
 * Whether other tabs keep writing an entry, which also shows tabs of a release that makes no claims.
 * One write, or writes that take no turns, are no sign of that.
 */
export function isContended(key: string): boolean {
  const count = (wanted: string): number =>
    recent.filter(([other, time]) => other === wanted && performance.now() - time < BUSY).length
  return count(key) > 1 && count(REVISION_KEY) > 1
}

/** One note for each entry, however many updates were waiting. */
const unsent = new Map<string, [before: string, after: string]>()

/** Notes are merged in the order of their names, and two can be left in one millisecond. */
let stamp = 0

const send: Job = {
  _run() {
    for (const [key, texts] of unsent) {
      unsent.delete(key)
      stamp = Math.max(stamp + 1, Date.now())
      try {
        const name = `${NOTE}${stamp}${Math.random().toString(36).slice(1)}:${key}`
        localStorage.setItem(name, JSON.stringify(texts))
      } catch {
        // With no room for a note, a race is better than a sure loss.
        localStorage.setItem(key, texts[1])
      }
    }
  },
}

export function leaveNote(key: string, before: string, after: string): void {
  unsent.set(key, [unsent.get(key)?.[0] ?? before, after])
  enqueue(settledQueue, send)
}

export const isNoteKey = (name: string): boolean => name.startsWith(NOTE)

/** The keys of the notes for these entries, oldest first. */
export const notesFor = (keys: string[]): string[] =>
  Object.keys(localStorage)
    .filter(
      name => isNoteKey(name) && keys.includes(name.slice(name.indexOf(":", NOTE.length) + 1)),
    )
    .sort()
