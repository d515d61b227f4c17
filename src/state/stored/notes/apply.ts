/**
 * Works out what is stored, from the entries and the notes.
 *
 * A note's change may be in its entry already, as a preview, which the checksum tells. It may be void,
 * since other code has written the entry since. Any other change is merged into the entry's text,
 * oldest note first.
 *
 * Invariant: nothing is written here, and a change that cannot be applied is never counted as spent.
 */

import { ABSENT } from "../../../observable/deep/tracker.js"
import { isEqual } from "../../shared/compare.js"
import type { KeyOf } from "../../shared/keys.js"
import { mergeProperties, type Sides } from "../merge/three-way.js"
import { type Rules, readEntry, readUnchecked, writeEntry } from "../storage/entry.js"
import { countRecentWrites } from "../tabs/revision.js"
import { type Change, findPreview, type Note } from "./note.js"
import { awaitsRepair, hasMissedTurn, isOwnSave } from "./repair.js"

export interface Reading<Property> {
  /** The text of each property, with the notes applied. */
  _texts: Map<Property, string | null>
  _notes: Note[]
  /**
   * The changes that the next save may delete: those applied and those void. The others stay stored.
   */
  _spent: Set<Change>
  /** Whether a preview may have overwritten a save, which another page is about to put back. */
  _isDisputed?: boolean
}

/** Merges the changes of one note into `texts`. Throws if the result cannot be stored. */
function mergeChanges<Property extends Rules>(
  texts: Map<Property, string | null>,
  changes: Map<Property, Change>,
  keyOf: KeyOf,
): void {
  const sides = new Map<Property, Sides>()
  for (const [property, text] of texts) {
    const [, before, after] = changes.get(property) ?? []
    if (after === null) {
      texts.set(property, null)
      continue
    }
    try {
      const [stored, isMigrated] =
        text === null ? [readUnchecked(text, property)] : readEntry(text, property)
      // Each run of `migrate` may make up other ids, so two results of it cannot be merged.
      if (isMigrated && before === text) {
        texts.set(property, after as string)
        continue
      }
      // A property that the note leaves out takes part too, since an edited item may have moved there.
      const read = (side?: string | null): unknown =>
        side === undefined ? ABSENT : readUnchecked(side, property)
      sides.set(property, [read(before), read(after), stored])
    } catch (fault) {
      if (changes.has(property)) throw fault
    }
  }
  for (const [property, value] of mergeProperties(sides, keyOf)[0]) {
    if (!isEqual(value, sides.get(property)?.[2])) texts.set(property, writeEntry(value, property))
  }
}

export function applyNotes<Property extends Rules>(
  entries: Map<Property, string | null>,
  notes: Note[],
  keyOf: KeyOf,
): Reading<Property> {
  const reading: Reading<Property> = { _texts: new Map(entries), _notes: notes, _spent: new Set() }
  const previews = new Map<Property, Note | undefined>()
  // A repaired entry holds no note, even if it equals a preview by chance, and makes none void.
  const isRepaired = (property: Property): boolean =>
    notes.some(hasMissedTurn) && isOwnSave(property._key, entries.get(property) ?? null)
  for (const [property, entry] of entries) {
    const preview = isRepaired(property) ? undefined : findPreview(notes, property._key, entry)
    previews.set(property, preview)
    reading._isDisputed ||= preview && awaitsRepair(preview)
  }

  /** Whether other code has removed or written the entry, after the note had written it. */
  function isVoid(note: Note, [key, , after, checksum]: Change, property: Property): boolean {
    if (previews.get(property) || (after === null && entries.get(property) === null)) return false
    // A write that has just come from another tab may be a turn's, with its revision still on the way.
    const mayBeFromTurn = hasMissedTurn(note) || isRepaired(property) || countRecentWrites(key) > 0
    return (after === null || checksum !== undefined) && !mayBeFromTurn
  }

  for (const note of notes) {
    const changes = new Map<Property, Change>()
    /** For the changes that are in their entries already, the changes that take them back. */
    const reversals = new Map<Property, Change>()
    for (const property of entries.keys()) {
      const change = note._changes.find(([key]) => key === property._key)
      if (!change) continue
      const [key, before, after] = change
      const preview = previews.get(property)
      const isInEntry = preview === note || preview?._includes.includes(note._name)
      if (isInEntry && after !== null) reversals.set(property, [key, after, before])
      if (isInEntry ? after === null : isVoid(note, change, property)) reading._spent.add(change)
      else changes.set(property, change)
    }
    try {
      const texts = new Map(reading._texts)
      // A note may move an item from `a` to `b` while only `a` holds its preview, which would pass for
      // a removal. So the previewed changes are taken back, and then the whole note is applied.
      const isAllIn = reversals.size === changes.size
      if (!isAllIn && reversals.size) mergeChanges(texts, reversals, keyOf)
      // An entry can equal a preview by chance: the note removes an item from `a`, and a turn moves it
      // from `a` to `b`. So after a turn the note is applied anyway, which removes the item from `b`.
      const isInDoubt = [...reversals.keys()].some(each =>
        hasMissedTurn(previews.get(each) as Note),
      )
      if (!isAllIn || isInDoubt) mergeChanges(texts, changes, keyOf)
      reading._texts = texts
      for (const change of changes.values()) reading._spent.add(change)
    } catch {
      // It may be a newer version's, and text that cannot be used is never destroyed.
    }
  }
  return reading
}
