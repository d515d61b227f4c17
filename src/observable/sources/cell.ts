import { expectFunction } from "../checks.js"
import { publish } from "../graph/scheduler.js"
import { type Equality, type Trigger, trackNewTrigger } from "../graph/trigger.js"
import type { WritableObservable } from "./contract.js"
import { Source } from "./source.js"

/** A stored value that only the library can change, such as a row's index. */
export class Cell<T> extends Source<T> {
  /** Made at the first tracked read, so that a cell which nobody reads costs next to nothing. */
  _trigger: Trigger | undefined = undefined

  constructor(public _current: T) {
    super()
  }

  get value(): T {
    if (this._trigger) this._trigger._track()
    else this._trigger = trackNewTrigger()
    return this._current
  }

  set value(value: T) {
    this._assign(value)
  }

  peek(): T {
    return this._current
  }

  override _set(value: T): void {
    const { _current: previous, _trigger: trigger, _equals: equals } = this
    if (equals(previous, value)) {
      trigger?._onRepeat?.()
      return
    }
    this._current = value
    if (!trigger) return
    trigger._change(previous, value, equals)
    publish()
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
  const equals = options?.equals
  if (equals === undefined) return cell
  expectFunction("observable: equals", equals)
  // `equals` only decides which writes are dropped. After writing {id: 2} and then a new {id: 1}, the
  // cell holds another object than its readers saw, so that has to count as a change. The same object
  // counts as one too if `equals` says so, which is how `() => false` announces an edit inside it.
  cell._write = next => cell._set(equals(cell._current, next) ? cell._current : next)
  cell._equals = (previous, next) => Object.is(previous, next) && equals(previous, next)
  return cell
}
