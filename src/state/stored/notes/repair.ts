/**
 * A preview is written without the fence, so it can land on a save that its writer had not yet seen.
 * Its note then names an older revision than storage has. The page that made the last save still
 * knows its text, and puts that back in its next turn, while all others wait a moment. The note is
 * then applied on top.
 */

import { isMidSave, isRecent, tryWrite } from "../storage/write-together.js"
import { fenced, hasTurn } from "../tabs/fence.js"
import {
  currentRevision,
  isOwnRevision,
  LAG_LIMIT,
  lastSaved,
  REVISION_KEY,
} from "../tabs/revision.js"
import { findPreview, isNoteKey, type Note, readNotes } from "./note.js"

export const hasMissedTurn = (note: Note): boolean => note._revision !== currentRevision()

/** When another tab was last heard to fold a note in, if the revision of that turn has not come yet. */
let foldHeardAt = 0

/**
 * A turn writes its revision last. Until that arrives, a preview on top of the turn's save seems
 * current, though the notes that the turn has folded in are gone, and their items with them.
 */
export function hearFold({ key, oldValue }: StorageEvent): void {
  if (key === REVISION_KEY) foldHeardAt = 0
  else if (oldValue && isNoteKey(key ?? "")) foldHeardAt = Date.now()
}

/**
 * Whether to wait for the page that saved last, before building on a note's preview. If that is this
 * page and it has the turn, it has just put back what it could.
 */
export const awaitsRepair = (note: Note): boolean =>
  (hasMissedTurn(note) || isRecent(foldHeardAt)) &&
  Math.abs(Date.now() - note._time) < LAG_LIMIT &&
  !(isOwnRevision() && hasTurn())

/** Whether an entry has the text that this page saved last, as it has after a repair. */
export const isOwnSave = (key: string, text: string | null): boolean =>
  hasTurn() && isOwnRevision() && lastSaved.get(key) === text

/** The texts that this page saved last, where a preview stands in their place. */
function findOverwritten(): [key: string, text: string | null][] {
  if (!lastSaved.size || !isOwnRevision() || isMidSave(localStorage)) return []
  const under = (notes: Note[]): [string, string | null][] =>
    [...lastSaved].filter(([key]) => findPreview(notes, key, localStorage.getItem(key)))
  const notes = readNotes([...lastSaved.keys()])
  // If one preview goes, all do. Otherwise one entry could hold half of a move and later edits of it.
  return under(notes.filter(hasMissedTurn)).length ? under(notes) : []
}

/** Returns whether it wrote. Without the fence it does nothing, since our save may not be the last. */
export function repairEntries(): boolean {
  const overwritten = hasTurn() ? findOverwritten() : []
  for (const [key, text] of overwritten) tryWrite(localStorage, key, text)
  return overwritten.length > 0
}

/** The state that saved may have been disposed since, so the page asks for the turn itself. */
export function askToRepair(): void {
  if (findOverwritten().length) fenced(repairEntries).catch(() => {})
}
