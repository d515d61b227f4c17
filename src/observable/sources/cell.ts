import { expectFunction } from "../checks.js"
import { Atom, type Equality } from "../graph/atom.js"
import { write } from "../graph/scheduler.js"
import type { WritableObservable } from "./contract.js"
import { Source } from "./source.js"

/** A stored value that only the library can change, such as a row's index. */
export class Cell<T> extends Source<T> {
  declare _current: T
  /** Made at the first tracked read, so that a cell which nobody reads costs next to nothing. */
  declare _ownAtom: Atom | undefined

  constructor(value: T) {
    super()
    this._current = value
    this._ownAtom = undefined
  }

  _atom(): Atom {
    this._ownAtom ??= new Atom()
    return this._ownAtom
  }

  _read(): T {
    return this._current
  }

  override _set(value: T): void {
    const { _current: previous, _ownAtom: atom, _equals: equals } = this
    if (equals(previous, value)) return
    this._current = value
    if (atom) write(() => atom._change(previous, value, equals))
  }
}

class WritableCell<T> extends Cell<T> {
  override _write(value: T): void {
    this._set(value)
  }
}

/**
 * One writable value, held as it is: changes inside it are not seen. A write counts as a change
 * unless `equals`, by default `Object.is`, finds it the same as the value before.
 */
export function observable<T>(
  value: T,
  options?: { equals?: (previous: T, next: T) => boolean },
): WritableObservable<T>
export function observable<T = undefined>(): WritableObservable<T | undefined>
export function observable<T>(
  value?: T,
  options?: { equals?: Equality<T> },
): WritableObservable<T> {
  const cell = new WritableCell(value as T)
  if (options?.equals !== undefined) {
    expectFunction("observable: equals", options.equals)
    cell._equals = options.equals
  }
  return cell
}
