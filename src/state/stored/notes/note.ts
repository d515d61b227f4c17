/**
 * A state that is disposed, reset or left cannot wait for the fence, and its copy of storage may be
 * behind. So it leaves a note: its edits, under a key of their own, where they overwrite nothing.
 * Every state applies the notes that it finds, and the next one with the fence folds them in.
 *
 * Other code reads the entry itself, also right after `dispose()`. So unless other tabs are at work
 * on it, the entry gets the new value too. That write is called a preview.
 *
 * Invariant: what is stored is the entry with all notes applied. docs/stored-format.md has the format.
 */

import { MARK } from "../../../format/tags.js"
import type { Write } from "../storage/write-together.js"

const NOTE = "nyooom:note:"
/** An earlier release left notes under this prefix, each with the whole texts of one entry. */
const HANDOVER = "nyooom:handover:"

/** Ends the names of this page's notes. */
const pageId = Math.random().toString(36).slice(1)

/** `before` and `after` are null for a reset. `preview` is the checksum of the text that was written. */
export type Change = [key: string, before: string | null, after: string | null, preview?: number]

export interface Note {
  _name: string
  _time: number
  /** The revision that its writer had seen. */
  _revision?: unknown
  /** The names of the notes that its writer had applied, and that its previews so include. */
  _includes: unknown[]
  _changes: Change[]
}

export const isNoteKey = (key: string): boolean => key.startsWith(NOTE) || key.startsWith(HANDOVER)

export const isOwnNote = (note: Note): boolean => note._name.endsWith(pageId)

const isChange = ([key, ...sides]: Change): boolean =>
  typeof key === "string" &&
  [0, 1].every(side => (sides[1] === null ? sides[side] === null : typeof sides[side] === "string"))

/** Text that is damaged or of a newer format gives no note, so it is never applied or removed. */
function readNote(name: string): Note | [] {
  try {
    const [, , id, ...key] = name.split(":")
    const json = JSON.parse(`${localStorage.getItem(name)}`.trim())
    const isHandover = name.startsWith(HANDOVER)
    const changes: Change[] = isHandover ? [[key.join(":"), json[0], json[1]]] : json.changes
    if (!(isHandover || json[MARK] === 1) || !changes.every(isChange)) return []
    return {
      _name: name,
      _time: Number.parseInt(id as string, 10),
      _revision: json.revision,
      _includes: isHandover ? [] : [...json.includes],
      _changes: changes,
    }
  } catch {
    return []
  }
}

/** The notes that concern any of these entries, oldest first. */
export const readNotes = (keys: string[]): Note[] =>
  Object.keys(localStorage)
    .filter(isNoteKey)
    .sort()
    .flatMap(readNote)
    .filter(note => note._changes.some(([key]) => keys.includes(key)))

/** A note without changes is removed. */
export const writeOf = ({ _name, _revision, _includes, _changes }: Note): Write => [
  _name,
  _changes.length
    ? JSON.stringify({ [MARK]: 1, revision: _revision, includes: _includes, changes: _changes })
    : null,
]

let lastTime = 0

/** Notes are applied in the order of their names, and two can be left in one millisecond. */
export function createNote(changes: Change[], revision: unknown, earlier: Note[]): Note {
  lastTime = Math.max(Date.now(), lastTime + 1, ...earlier.map(note => note._time + 1 || 0))
  return {
    _name: NOTE + lastTime + pageId,
    _time: lastTime,
    _revision: revision,
    _includes: earlier.map(note => note._name),
    _changes: changes,
  }
}

/** FNV-1a, over UTF-16 code units. */
export function checksum(text: string): number {
  let sum = 0x811c9dc5
  for (let index = 0; index < text.length; index++) {
    sum = Math.imul(sum ^ text.charCodeAt(index), 0x1000193)
  }
  return sum >>> 0
}

/** The note that wrote this text into the entry, if one did. */
export function findPreview(notes: Note[], key: string, text: string | null): Note | undefined {
  const sum = text !== null && notes.length > 0 && checksum(text)
  return notes.findLast(note =>
    note._changes.some(change => change[0] === key && change[3] === sum),
  )
}
