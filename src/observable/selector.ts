import type { Atom } from "./atom.js"
import { type Reference, unowned } from "./context.js"
import { isObservable, type Observable } from "./contract.js"
import type { Reactive } from "./current.js"
import { toSource } from "./external.js"
import { OnDemandAtom } from "./on-demand-atom.js"
import { type Queue, write, writeQueue } from "./scheduler.js"
import { Computed, Source } from "./source.js"
import { enrol, type Sweepable } from "./sweep.js"
import { describe, isFunction, isObject, refuse } from "./values.js"
import { Watcher } from "./watcher.js"

const tokens = new WeakMap<object, object>()

/** Stands in for an object key, which could lead to a node and so must not be held. */
function tokenOf(key: unknown): unknown {
  if (!isObject(key)) return key
  if (!tokens.has(key)) tokens.set(key, {})
  return tokens.get(key)
}

/** The atoms of the keys that are in use. */
class KeyTable implements Sweepable {
  _atoms = new Map<unknown, KeyAtom>()
  _relay: Reference<Relay> | undefined

  _sweep(): boolean {
    for (const atom of this._atoms.values()) atom._sweep()
    return this._atoms.size > 0
  }
}

class KeyAtom extends OnDemandAtom {
  declare _table: KeyTable
  declare _key: unknown

  constructor(table: KeyTable, key: unknown) {
    super()
    this._table = table
    this._key = key
    this._spent = false
  }

  _release(): void {
    const { _atoms, _relay } = this._table
    _atoms.delete(this._key)
    if (!_atoms.size) _relay?.deref()?._stop()
  }
}

/** Passes a change on to the two keys that it concerns, as part of the write. */
class Relay extends Watcher<unknown> {
  _selected: [key: unknown] | undefined

  constructor(
    source: Source<unknown>,
    readonly _table: KeyTable,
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
    const { _atoms } = this._table
    const previous = this._selected
    this._selected = [key]
    write(() => {
      if (previous) _atoms.get(previous[0])?._change(true, false, Object.is)
      _atoms.get(key)?._change(false, true, Object.is)
    })
  }
}

class Selection {
  _table = new KeyTable()
  _relay: Relay | undefined

  constructor(readonly _source: Source<unknown>) {}

  _atomOf(key: unknown): Atom {
    const { _atoms } = this._table
    let atom = _atoms.get(key)
    if (!atom) {
      if (!this._relay?._linked || !this._relay._source) {
        this._relay = unowned(() => new Relay(this._source, this._table))
      }
      atom = new KeyAtom(this._table, key)
      _atoms.set(key, atom)
    }
    return atom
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

  _atom(): Atom {
    return this._selection._atomOf(tokenOf(this._key))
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
