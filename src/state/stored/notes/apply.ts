/** Works out what is stored, from the entries and the notes. */

import { ABSENT } from "../../../observable/deep/tracker.js"
import { isEqual } from "../../shared/compare.js"
import type { KeyOf } from "../../shared/keys.js"
import { mergeProperties, type Sides } from "../merge/three-way.js"
import { type Rules, readEntry, readUnchecked, writeEntry } from "../storage/entry.js"
import { isRecent } from "../storage/write-together.js"
import { countRecentWrites } from "../tabs/revision.js"
import { type Change, findPreview, type Note } from "./note.js"
import { hasMissedTurn } from "./repair.js"

export interface Reading<Property> {
  /** The text of each property, with the notes applied. */
  _texts: Map<Property, string | null>
  _notes: Note[]
  /** The changes that `_texts` has taken in or made void. Any others do not fit, and stay stored. */
  _spent: Set<Change>
  /** Whether a preview may have overwritten a save, which another page is about to put back. */
  _isDisputed?: boolean
}

/** Merges the changes of one note into `texts`, all or none. Throws if the result cannot be stored. */
function mergeChanges<Property extends Rules>(
  texts: Map<Property, string | null>,
  changes: Map<Property, Change>,
  keyOf: KeyOf,
): void {
  const results = new Map<Property, string | null>()
  const sides = new Map<Property, Sides>()
  for (const [property, text] of texts) {
    const [, before, after] = changes.get(property) ?? []
    if (after === null || before === text) {
      results.set(property, after as string | null)
      continue
    }
    try {
      const stored = text === null ? readUnchecked(text, property) : readEntry(text, property)[0]
      // A property that the note leaves out takes part too, since an edited item may have moved there.
      const read = (side?: string | null): unknown =>
        side === undefined ? ABSENT : readUnchecked(side, property)
      sides.set(property, [read(before), read(after), stored])
    } catch (fault) {
      if (changes.has(property)) throw fault
    }
  }
  for (const [property, value] of mergeProperties(sides, keyOf)) {
    if (!isEqual(value, sides.get(property)?.[2]))
      results.set(property, writeEntry(value, property))
  }
  for (const [property, text] of results) texts.set(property, text)
}

export function applyNotes<Property extends Rules>(
  entries: Map<Property, string | null>,
  notes: Note[],
  keyOf: KeyOf,
): Reading<Property> {
  const reading: Reading<Property> = { _texts: new Map(entries), _notes: notes, _spent: new Set() }
  const previews = new Map<Property, Note | undefined>()
  for (const [property, entry] of entries) {
    const preview = findPreview(notes, property._key, entry)
    previews.set(property, preview)
    reading._isDisputed ||= preview && isRecent(preview._time) && hasMissedTurn(preview)
  }

  function isInEntry(note: Note, [key, , after, checksum]: Change, property: Property): boolean {
    const preview = previews.get(property)
    if (preview) {
      // A turn may have written the same text by chance, as when it has moved out an item that the
      // note removes. Edits do no harm when they are applied twice.
      const isCertain = after === null || !hasMissedTurn(preview)
      return isCertain && (preview === note || preview._includes.includes(note._name))
    }
    // The note wrote the entry, which has changed since. A removal came later, and so did any
    // other change that no tab made in a turn, such as a `setItem` of other code.
    if (entries.get(property) === null) return checksum !== undefined
    // A write that has just come from another tab may be a turn's, with its revision still on the way.
    const mayBeFromTurn = hasMissedTurn(note) || countRecentWrites(key) > 0
    return (after === null || checksum !== undefined) && !mayBeFromTurn
  }

  for (const note of notes) {
    const changes = new Map<Property, Change>()
    for (const property of entries.keys()) {
      const change = note._changes.find(([key]) => key === property._key)
      if (change && isInEntry(note, change, property)) reading._spent.add(change)
      else if (change) changes.set(property, change)
    }
    try {
      if (changes.size) mergeChanges(reading._texts, changes, keyOf)
      for (const change of changes.values()) reading._spent.add(change)
    } catch {
      // It may be a newer version's, and text that cannot be used is never destroyed.
    }
  }
  return reading
}
