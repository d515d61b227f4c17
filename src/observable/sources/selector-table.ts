import { OnDemandTrigger } from "../graph/on-demand-trigger.js"
import type { Reference, Scope } from "../scope/context.js"

/** Announces that one key of a selector was chosen or left. It is a link in one of a table's chains. */
export class SelectorTrigger extends OnDemandTrigger {
  declare _table: SelectorTable
  declare _key: unknown
  declare _previous: SelectorTrigger | undefined
  declare _next: SelectorTrigger | undefined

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

  _putBefore(first: SelectorTrigger | undefined): this {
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
 * The triggers of a selector's keys that are in use. They are sorted by key only when a key is looked
 * up, since a large Map is slow to fill and many lists go before anything in them is selected.
 */
export class SelectorTable {
  _unsorted: SelectorTrigger | undefined = undefined
  _chains = new Map<unknown, SelectorTrigger>()
  _relay: Reference<Scope> | undefined

  _isEmpty(): boolean {
    return !this._unsorted && !this._chains.size
  }

  _firstOf(key: unknown): SelectorTrigger | undefined {
    for (let trigger = this._unsorted; trigger; trigger = this._unsorted) {
      this._unsorted = trigger._next
      this._chains.set(trigger._key, trigger._putBefore(this._chains.get(trigger._key)))
    }
    return this._chains.get(key)
  }
}
