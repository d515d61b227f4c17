/** Where a state's own edits meet an entry that has changed behind its back. */

import { ABSENT } from "../../../observable/deep/tracker.js"
import { Fault, failingAs } from "../../shared/fault.js"
import { mergeEdits } from "../merge/three-way.js"
import { isLocalStorage } from "../storage/areas.js"
import { readEntry, writeEntry } from "../storage/entry.js"
import { isClaimed } from "../tabs/claims.js"
import { isPageLeaving } from "../tabs/fence.js"
import { isContended, leaveNote, notesFor } from "../tabs/handover.js"
import type { Persistence } from "./persistence.js"
import { wasCutOff } from "./steps.js"
import type { StoredProperty } from "./stored-property.js"

function textOrNothing(value: unknown, property: StoredProperty): string | undefined {
  try {
    return writeEntry(value, property)
  } catch {
    return undefined
  }
}

/**
 * Looks at the entry. If that has changed, shows it with our edits on top, and returns the text of
 * the result. One that cannot be saved is not used, unless our own value is no better.
 */
export function rebase(persistence: Persistence, property: StoredProperty): string | undefined {
  const { _storage: storage, _edits: edits } = persistence
  const lastSeen = property._lastSeen()
  // What was stored under a name that is not among the defaults has never been shown.
  const isKnown = property._default !== ABSENT || property._text !== null
  const found = storage && property._reload(storage, persistence._report)
  const mine = persistence._valueOf(property)
  if (!found || !isKnown || property._readFault || mine === ABSENT) return undefined
  const rules = {
    _keyOf: persistence._keyOf,
    _wasAssigned: edits._wasAssigned,
    _wasRemoved: property._text === null,
  }
  const wasAssigned = edits._wasAssigned(persistence._root._raw, property._property)
  const merged = failingAs("unserializable", property._property, () =>
    mergeEdits(lastSeen(), mine, found[0], rules, wasAssigned),
  )
  const text = textOrNothing(merged, property)
  if (merged !== ABSENT && (text ?? !textOrNothing(mine, property)))
    persistence._show(property, merged)
  return text
}

/** Saves a value, or removes the entry for `ABSENT`. Returns whether it changed. Throws a `Fault`. */
export function writeProperty(
  persistence: Persistence,
  property: StoredProperty,
  value: unknown,
): boolean {
  const storage = persistence._storage
  if (!storage) return false
  if (wasCutOff()) {
    throw new Fault("unavailable", property._property, new Error("The browser stopped the script."))
  }
  const takesNotes = isLocalStorage(storage)
  if (value === ABSENT) {
    property._reload(storage, persistence._report)
    if (takesNotes) for (const name of notesFor([property._key])) storage.removeItem(name)
    return property._store(storage, null)
  }
  const text = rebase(persistence, property) ?? writeEntry(persistence._valueOf(property), property)
  const isRisky = isPageLeaving() && (isClaimed(property._key) || isContended(property._key))
  if (takesNotes && isRisky && !property._readFault) {
    leaveNote(property._key, writeEntry(property._lastSeen()(), property), text)
    // A later note then holds only what is edited after this one.
    property._kept = [readEntry(text, property)[0]]
    return false
  }
  return property._store(storage, text)
}

/** With the fence held: merges and removes the notes of tabs that have left. Newer writes win. */
export function mergeNotes(persistence: Persistence): void {
  for (const property of persistence._properties.values()) {
    for (const name of notesFor([property._key])) {
      let sides: unknown[]
      try {
        const texts: string[] = JSON.parse(localStorage.getItem(name) as string)
        sides = [0, 1].map(index => readEntry(texts[index] as string, property)[0])
      } catch {
        // It may be a newer version's, and text that cannot be read is never destroyed.
        continue
      }
      const rules = { _keyOf: persistence._keyOf, _addsLast: true }
      const merged = mergeEdits(sides[0], persistence._valueOf(property), sides[1], rules)
      if (!textOrNothing(merged, property)) continue
      persistence._show(property, merged)
      persistence._pending.add(property)
      persistence._save()
      if (!property._writeFault) localStorage.removeItem(name)
    }
  }
}
