/**
 * A preview is written without the fence, so it can land on a save that its writer had not yet seen.
 * Its note then names an older revision than storage has. The page that made the last save still
 * knows its text, and puts that back, while all others wait a moment. The note is applied on top.
 */

import { isMidSave, tryWrite } from "../storage/write-together.js"
import { currentRevision, isOwnRevision, lastSaved } from "../tabs/revision.js"
import { findPreview, type Note, readNotes } from "./note.js"

export const hasMissedTurn = (note: Note): boolean => note._revision !== currentRevision()

export function repairEntries(): void {
  if (!lastSaved.size || !isOwnRevision() || isMidSave(localStorage)) return
  const notes = readNotes([...lastSaved.keys()]).filter(hasMissedTurn)
  for (const [key, text] of lastSaved) {
    if (findPreview(notes, key, localStorage.getItem(key))) tryWrite(localStorage, key, text)
  }
}
