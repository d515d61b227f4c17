import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals-core"
import { context, type Reference } from "../scope/context.js"
import { enqueue, finalQueue, type Job } from "./scheduler.js"
import { enrol, type Sweepable } from "./sweep.js"

export type Reader = Reference<{ _notify(): void }>
export type Equality<T> = (previous: T, next: T) => boolean

let clock = 0
export const freshVersion = (): number => ++clock

/** The value and version that each atom had before its first change since the last flush. */
const origins = new Map<Atom, [value: unknown, version: number]>()
const forgetOrigins: Job = { _run: () => origins.clear() }

// A function of its own, so that the closure holds the signal and nothing else.
const createView = (source: ReadonlySignal<number>): ReadonlySignal<number> =>
  computed(() => source.value)

/**
 * One thing that can change. An atom holds no user data, only a version and its readers, so
 * long-lived sources can reach it without keeping any node alive.
 */
export class Atom implements Sweepable {
  /** Most atoms have one reader, and a Set would be the largest part of a row. */
  declare _readers: Reader | Set<Reader> | undefined
  /** The readers have been told, and none has looked since. */
  declare _stale: boolean
  declare _version: number
  /** Carries the version into signals-core, which decides what has to run again. */
  declare _signal: ReadonlySignal<number> | undefined
  /** The signal as derivations see it. It is read late, so it misses a change that is undone. */
  declare _view: ReadonlySignal<number> | undefined
  declare _enrolled?: boolean

  constructor() {
    this._readers = this._signal = this._view = undefined
    this._stale = false
    this._version = 0
  }

  _createSignal(): ReadonlySignal<number> {
    return signal(this._version)
  }

  /** Makes whatever is running, ours or signals-core's, depend on this atom. */
  _track(): void {
    this._signal ??= this._createSignal()
    if (context._reads?.add(this)) {
      this._view ??= createView(this._signal)
      this._view.value
    } else {
      this._signal.value
    }
  }

  /** Takes a new version, or the earlier one if the value is back to what it was. */
  _stamp<T>(previous: T, next: T, equals?: Equality<T>): void {
    let origin: [unknown, number] | undefined
    if (equals && this._view) {
      origin = origins.get(this) ?? [previous, this._version]
      origins.set(this, origin)
      enqueue(finalQueue, forgetOrigins)
    }
    this._version = origin && equals?.(origin[0] as T, next) ? origin[1] : freshVersion()
  }

  /** Announces a change, inside `write`. Without `equals`, it cannot be undone. */
  _change<T>(previous?: T, next?: T, equals?: Equality<T>): void {
    // Readers go first: they leave signals-core, which would otherwise rerun them at once.
    this._notify()
    this._stamp(previous as T, next as T, equals)
    if (this._signal) (this._signal as Signal<number>).value = this._version
  }

  _eachReader(visit: (reader: Reader) => void): void {
    if (this._readers instanceof Set) this._readers.forEach(visit)
    else if (this._readers) visit(this._readers)
  }

  _notify(): void {
    if (this._stale) return
    this._stale = true
    this._eachReader(notifyReader)
  }

  /** Lets the next change through to the readers. */
  _freshen(): void {
    this._stale = false
  }

  /** Called by a watcher that has just read the value and wants to hear of the next one. */
  _arm(): void {
    this._freshen()
  }

  _link(reader: Reader): void {
    const readers = this._readers
    if (!readers) {
      this._readers = reader
    } else if (readers instanceof Set) {
      readers.add(reader)
    } else {
      this._readers = new Set([readers, reader])
      enrol(this)
    }
    this._freshen()
  }

  _unlink(reader: Reader): void {
    const readers = this._readers
    if (readers instanceof Set ? readers.delete(reader) && !readers.size : readers === reader) {
      this._readers = undefined
      this._idle()
    }
  }

  /** Called when the last reader has left. */
  _idle(): void {}

  _sweep(): boolean {
    this._eachReader(reader => reader.deref() ?? this._unlink(reader))
    return !!this._readers
  }
}

const notifyReader = (reader: Reader): void => reader.deref()?._notify()

/** A value and the atom that announces its changes. */
export interface Readable<T> {
  /** `isAskedOnce` says that the caller keeps the atom, so it need not be one that others have. */
  _atom(isAskedOnce?: boolean): Atom
  /** The current value, untracked. */
  _read(): T
  _equals(previous: T, next: T): boolean
  /** Stops what the last run made, unless something still reads it. */
  _abandon?(): void
  /** Set on a derivation that serves one watcher, and runs only when that one asks. */
  _private?: boolean
}
