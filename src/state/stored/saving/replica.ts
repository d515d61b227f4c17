import type { Dictionary } from "../../../observable/checks.js"
import { receive } from "../../../observable/deep/record.js"
import { ABSENT, type Tracker } from "../../../observable/deep/tracker.js"
import { isEqual } from "../../shared/compare.js"
import { failingAs } from "../../shared/fault.js"
import { Patch } from "../../shared/in-place.js"
import type { KeyOf } from "../../shared/keys.js"
import { mergeProperties, type Sides } from "../merge/three-way.js"
import type { StoredStateOptions } from "../options.js"
import { Edits } from "./edits.js"
import type { Values } from "./store.js"
import { markEdited, type Report, StoredProperty } from "./stored-property.js"

/**
 * The side of a state that is in memory: its values, and their edits. It never touches storage.
 *
 * Invariant: each value is its property's `_text` plus the edits that wait. So when another text comes,
 * the old one is the base of a three-way merge, and no copy of the values has to be kept.
 */
export class Replica {
  readonly _edits: Edits

  constructor(
    readonly _root: Tracker,
    readonly _properties: Map<string, StoredProperty>,
    readonly _options: StoredStateOptions<Dictionary>,
    readonly _keyOf: KeyOf,
    onEdit: () => void,
  ) {
    this._edits = new Edits(_root, onEdit)
  }

  _valueOf(property: StoredProperty): unknown {
    return this._root._peek(property._property)
  }

  _valuesOf(properties: Iterable<StoredProperty>): Values {
    return new Map([...properties].map(property => [property, this._valueOf(property)]))
  }

  /** Makes one batch of what the user has edited since the last call. */
  _collect(): void {
    markEdited(this._takeEdited())
  }

  _forgetSaved(): void {
    const unsaved = [...this._properties.values()].filter(property => property._hasEdits())
    this._edits._keepOnly(unsaved.map(property => property._property))
  }

  _takeEdited(): StoredProperty[] {
    const edited: StoredProperty[] = []
    for (const name of this._edits._takeNames()) {
      // Leaves out a key that came and went, and a getter.
      const isData =
        "value" in (Object.getOwnPropertyDescriptor(this._root._raw, name as string) ?? {})
      if (typeof name !== "string" || !(isData || this._properties.has(name))) continue
      const property = this._properties.get(name) ?? new StoredProperty(name, ABSENT, this._options)
      this._properties.set(name, property)
      edited.push(property)
    }
    return edited
  }

  /** Shows values that are not the user's edits, since they came from storage or are defaults. */
  _show(values: Values): void {
    if (!values.size) return
    const named = Object.fromEntries(
      [...values].map(([{ _property }, value]) => [_property, value]),
    )
    receive(this._edits, () => new Patch(this._root, this._keyOf)._show(named))
  }

  /** Shows the stored texts that are new, with our own edits on top. */
  _receive(
    texts: Map<StoredProperty, string | null>,
    wasReset: (property: StoredProperty) => boolean,
    report: Report,
  ): void {
    const { merge } = this._options
    const sides = new Map<StoredProperty, Sides>()
    const unchanged: StoredProperty[] = []
    for (const [property, text] of texts) {
      if (text === property._text) {
        unchanged.push(property)
        continue
      }
      // Without `merge` their value replaces an unsaved one, unless that may be half of a move.
      const isUnsaved = /failed|refused/.test(property._phase)
      if (!merge && isUnsaved && property._batch.size === 1) property._settle()
      const mine = this._valueOf(property)
      // What was stored under a name that is not among the defaults has never been shown.
      const isKnown = property._default !== ABSENT || property._text !== null
      const hadEdits = property._hasEdits()
      const base = hadEdits ? property._base() : mine
      const theirs = property._read(text, report)
      // Our edits stand alone where there is nothing to merge them with, or we deleted the property.
      // A value that lives in memory beside a newer version's entry stands too.
      const keepsMine = hadEdits
        ? !isKnown ||
          property._readFault ||
          mine === ABSENT ||
          (text === null && !wasReset(property) && this._wasAssignedAgain(property, base))
        : property._phase === "outdated"
      if (!keepsMine) sides.set(property, [base, mine, theirs])
    }
    const crossed = [...sides.keys()].filter(property => property._hasEdits())
    if (!crossed.length) {
      this._show(new Map([...sides].map(([property, [, , theirs]]) => [property, theirs])))
      return
    }
    // We may have moved an item to or from a property that they have not changed.
    for (const property of unchanged.filter(each => each._hasEdits())) {
      const [base, mine] = [property._base(), this._valueOf(property)]
      if (mine !== ABSENT) sides.set(property, [base, mine, base])
    }
    this._merge(sides, crossed.some(wasReset))
  }

  /**
   * After `clear()`, assigning the value that a property had must store it. Not so for an array under
   * `merge`: a `filter` that removes nothing would bring back what another tab has cleared.
   */
  _wasAssignedAgain(property: StoredProperty, base: unknown): boolean {
    const mine = this._valueOf(property)
    const wasAssigned = !!this._edits._logs.get(this._root)?._written.has(property._property)
    return wasAssigned && !(this._options.merge && Array.isArray(mine)) && isEqual(base, mine)
  }

  /**
   * After another tab's reset, their side wins every conflict of this merge. Otherwise one waiting
   * keystroke would store the whole old string again.
   */
  _merge(sides: Map<StoredProperty, Sides>, isAfterReset: boolean): void {
    this._forgetSaved()
    const [merged, linked] = failingAs("unserializable", undefined, () =>
      mergeProperties(sides, this._keyOf, isAfterReset ? undefined : this._edits),
    )
    const { merge, schema } = this._options
    /** They may have moved an item that we have edited into a property that we have not. */
    const newlyEdited: StoredProperty[] = []
    for (const [property, [, mine, theirs]] of sides) {
      const value = merged.get(property)
      if (!property._hasEdits()) {
        if (!isEqual(value, theirs)) newlyEdited.push(property)
      } else if (isAfterReset && isEqual(value, theirs)) {
        property._settle()
      } else if (!merge && schema && !property._accepts(value) && property._accepts(mine)) {
        merged.delete(property)
      }
    }
    this._show(merged)
    const edited = [...sides.keys()].filter(property => property._hasEdits())
    // Their change may also have taken out what was wrong with ours.
    const isMended = (property: StoredProperty): boolean =>
      property._phase === "refused" &&
      [...property._batch].every(each => each._accepts(this._valueOf(each)))
    markEdited(edited.filter(isMended))
    // Saved one without the other, these could lose the item that moved, or hold it twice.
    markEdited([...newlyEdited, ...edited.filter(property => linked.has(property._property))])
  }
}
