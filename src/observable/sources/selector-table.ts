import { OnDemandAtom } from "../graph/on-demand-atom.js"
import type { Reference, Scope } from "../scope/context.js"

/** Announces that one key of a selector was chosen or left. It is a link in one of a table's chains. */
export class SelectorAtom extends OnDemandAtom {
  declare _table: SelectorTable
  declare _key: unknown
  declare _previous: SelectorAtom | undefined
  declare _next: SelectorAtom | undefined

  constructor(table: SelectorTable, key: unknown) {
    super()
    this._table = table
    this._key = key
    this._previous = this._next = undefined
  }

  _join(): void {
    this._table._unsorted = this._putBefore(this._table._unsorted)
    this._activate()
  }

  _putBefore(first: SelectorAtom | undefined): this {
    this._previous = undefined
    this._next = first
    if (first) first._previous = this
    return this
  }

  _release(): void {
    const { _table: table, _key, _previous, _next } = this
    this._previous = this._next = undefined
    if (_next) _next._previous = _previous
    if (_previous) _previous._next = _next
    else if (table._unsorted === this) table._unsorted = _next
    else if (_next) table._chains.set(_key, _next)
    else table._chains.delete(_key)
    if (table._isEmpty()) table._relay?.deref()?._stop()
  }
}

/**
 * The atoms of a selector's keys that are in use. They are sorted by key only when a key is looked
 * up, since a large Map is slow to fill and many lists go before anything in them is selected.
 */
export class SelectorTable {
  _unsorted: SelectorAtom | undefined = undefined
  _chains = new Map<unknown, SelectorAtom>()
  _relay: Reference<Scope> | undefined

  _isEmpty(): boolean {
    return !this._unsorted && !this._chains.size
  }

  _firstOf(key: unknown): SelectorAtom | undefined {
    for (let atom = this._unsorted; atom; atom = this._unsorted) {
      this._unsorted = atom._next
      this._chains.set(atom._key, atom._putBefore(this._chains.get(atom._key)))
    }
    return this._chains.get(key)
  }
}
