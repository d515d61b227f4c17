import { describe, isFunction, isObject, refuse } from "../checks.js"
import { publish, writeQueue } from "../graph/scheduler.js"
import { Watcher } from "../graph/watcher.js"
import type { Reactive } from "../interop/current.js"
import { toSource } from "../interop/external.js"
import { unowned } from "../scope/context.js"
import { isObservable, type Observable } from "./contract.js"
import { SelectorTable, SelectorTrigger } from "./selector-table.js"
import { Computed, Source } from "./source.js"

const tokens = new WeakMap<object, object>()

/** Stands in for an object key, which could lead to a node and so must not be held. */
function tokenOf(key: unknown): unknown {
  if (!isObject(key)) return key
  if (!tokens.has(key)) tokens.set(key, {})
  return tokens.get(key)
}

/** Passes a change on to the two keys that it concerns, as part of the write. */
class Relay extends Watcher<unknown> {
  _selected: [key: unknown] | undefined

  constructor(
    source: Source<unknown>,
    readonly _table: SelectorTable,
  ) {
    super(source, writeQueue)
    // The source holds the table, and so any effect that has nothing else to keep it.
    _table._relay = Object.assign(this._graph, { _table })
    this._check()
  }

  _apply(value: unknown): void {
    const previous = this._selected
    this._selected = [tokenOf(value)]
    if (previous) this._announce(previous[0], false)
    this._announce(this._selected[0], true)
    publish()
  }

  _announce(key: unknown, isSelected: boolean): void {
    for (let trigger = this._table._firstOf(key); trigger; trigger = trigger._next) {
      trigger._change(!isSelected, isSelected, Object.is)
    }
  }
}

interface Selection {
  _source: Source<unknown>
  _table: SelectorTable
  _relay: Relay | undefined
}

class IsSelected extends Source<boolean> {
  declare _selection: Selection
  declare _key: unknown
  declare _trigger: SelectorTrigger | undefined

  constructor(selection: Selection, key: unknown) {
    super()
    this._selection = selection
    this._key = key
    this._trigger = undefined
  }

  get value(): boolean {
    const selection = this._selection
    this._trigger ??= new SelectorTrigger(selection._table, tokenOf(this._key))
    if (this._trigger._track() && !this._trigger._isActive) {
      if (selection._relay?._stopped !== false) startRelay(selection)
      this._trigger._join()
    }
    return this.peek()
  }

  set value(value: boolean) {
    this._assign(value)
  }

  peek(): boolean {
    return Object.is(this._selection._source.peek(), this._key)
  }
}

function startRelay(selection: Selection): void {
  selection._relay = unowned(() => new Relay(selection._source, selection._table))
}

/**
 * Returns a function from a key to an Observable of whether `source` holds that key. A change of
 * `source` wakes the old key and the new one, however many there are.
 */
export function selector<T>(source: Reactive<T>): (key: T) => Observable<boolean> {
  if (!isObservable(source) && !isFunction(source)) {
    refuse("selector", `got ${describe(source)}. Pass an Observable or a function.`)
  }
  const selection: Selection = {
    _source: isObservable(source) ? toSource(source) : new Computed<unknown>(source as () => T),
    _table: new SelectorTable(),
    _relay: undefined,
  }
  return key => new IsSelected(selection, key)
}
