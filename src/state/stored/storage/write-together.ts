/**
 * Storage has no transactions. So a save of several keys is taken back if one of them fails, and a
 * mark stands while it is under way. Other tabs get the writes one by one, and would otherwise take
 * the first half of a move between two entries for a removal.
 */

import { type Fault, failingAs } from "../../shared/fault.js"
import type { StorageLike } from "../options.js"
import { needsFence } from "./areas.js"

export const SAVING_KEY = "nyooom:saving"

/** Milliseconds within which one tab expects to have heard of another's write, and answered it. */
export const LAG = 1000

export const isRecent = (time: number): boolean => Math.abs(Date.now() - time) < LAG

/** Null removes the key. `property` is named if the write fails. */
export type Write = [key: string, text: string | null, property?: string]

function write(storage: StorageLike, key: string, text: string | null): void {
  if (text === null) storage.removeItem(key)
  else storage.setItem(key, text)
}

/** For a write whose failure leaves nothing better to do. */
export function tryWrite(storage: StorageLike, key: string, text: string | null): void {
  try {
    write(storage, key, text)
  } catch {}
}

/**
 * The mark as the last storage event gave it. All tabs share its key, so removing ours can remove
 * theirs.
 */
let heardMark: string | null = null

export function hearMark(mark: string | null): void {
  heardMark = mark
}

/** A mark that a crash has left behind stops counting. */
export function isMidSave(storage: StorageLike): boolean {
  try {
    return needsFence(storage) && isRecent(Number(storage.getItem(SAVING_KEY) ?? heardMark))
  } catch {
    return false
  }
}

/**
 * A tab whose save overlapped ours may have removed the mark already. Removing it again sends no event,
 * and that tab would go on waiting for us. So it first gets a value that is new, and no recent time.
 */
function removeMark(storage: StorageLike): void {
  tryWrite(storage, SAVING_KEY, Math.random().toFixed(9))
  tryWrite(storage, SAVING_KEY, null)
}

/** Makes all the writes or none. Returns a fault for each property that could not be written. */
export function writeTogether(storage: StorageLike, writes: Write[]): Fault[] {
  const isMarked = writes.length > 1 && needsFence(storage)
  const faults: Fault[] = []
  const earlier: Write[] = []
  if (isMarked) tryWrite(storage, SAVING_KEY, `${Date.now()}`)
  for (const [key, text, property] of writes) {
    // An entry is not touched once its backup has failed.
    if (faults.some(fault => fault.property === property)) continue
    try {
      failingAs("unavailable", property, () => {
        const before = storage.getItem(key) ?? null
        write(storage, key, text)
        earlier.unshift([key, before])
      })
    } catch (fault) {
      faults.push(fault as Fault)
    }
  }
  // Last first, so that each text finds the room that it had.
  if (faults.length) for (const [key, text] of earlier) tryWrite(storage, key, text)
  if (isMarked) removeMark(storage)
  return faults
}
