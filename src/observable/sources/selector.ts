import { describe, isFunction, isObject, refuse } from "../checks.js"
import type { Atom } from "../graph/atom.js"
import { type Queue, write, writeQueue } from "../graph/scheduler.js"
import { enrol } from "../graph/sweep.js"
import { Watcher } from "../graph/watcher.js"
import type { Reactive } from "../interop/current.js"
import { toSource } from "../interop/external.js"
import { unowned } from "../scope/context.js"
import { isObservable, type Observable } from "./contract.js"
import { atomsFrom, SelectorAtom, SelectorTable } from "./selector-table.js"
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
    super(source)
    // The source holds the table, and so any effect that has nothing else to keep it.
    Object.assign(this._reference, { _table })
    _table._relay = this._reference
    enrol(_table)
    this._check()
  }

  override _queue(): Queue {
    return writeQueue
  }

  _apply(value: unknown): void {
    const key = tokenOf(value)
    const previous = this._selected
    this._selected = [key]
    write(() => {
      if (previous) this._announce(previous[0], false)
      this._announce(key, true)
    })
  }

  _announce(key: unknown, isSelected: boolean): void {
    for (const atom of atomsFrom(this._table._firstOf(key))) {
      atom._change(!isSelected, isSelected, Object.is)
    }
  }
}

class Selection {
  _table = new SelectorTable()
  _relay: Relay | undefined

  constructor(readonly _source: Source<unknown>) {}

  _createAtom(key: unknown): Atom {
    if (!this._relay?._linked || !this._relay._source) {
      this._relay = unowned(() => new Relay(this._source, this._table))
    }
    return new SelectorAtom(this._table, key)
  }
}

class IsSelected extends Source<boolean> {
  declare _selection: Selection
  declare _key: unknown

  constructor(selection: Selection, key: unknown) {
    super()
    this._selection = selection
    this._key = key
  }

  _atom(isAskedOnce?: boolean): Atom {
    const key = tokenOf(this._key)
    const known = isAskedOnce ? undefined : this._selection._table._firstOf(key)
    return known ?? this._selection._createAtom(key)
  }

  _read(): boolean {
    return Object.is(this._selection._source._read(), this._key)
  }
}

/**
 * Returns a function from a key to an Observable of whether `source` holds that key. A change of
 * `source` wakes the old key and the new one, however many there are.
 */
export function selector<T>(source: Reactive<T>): (key: T) => Observable<boolean> {
  if (!isObservable(source) && !isFunction(source)) {
    refuse("selector", `got ${describe(source)}. Pass an Observable or a function.`)
  }
  const selection = new Selection(
    isObservable(source) ? toSource(source) : new Computed<unknown>(source as () => T),
  )
  return key => new IsSelected(selection, key)
}
