import { computed, effect, type ReadonlySignal } from "@preact/signals-core"
import { Atom, freshVersion, type Reader } from "./atom.js"
import { write } from "./scheduler.js"
import { enrol } from "./sweep.js"

interface Computation {
  /** Runs the user's function, unless it is not the time to. Returns whether it ran. */
  _compute(): boolean
}

/** The part of a derivation that its sources may hold. It reaches the rest through a `WeakRef`. */
export class DerivedAtom extends Atom {
  _sources = new Set<Atom>()
  _owner: WeakRef<Computation>
  _stopEffect: (() => void) | undefined

  constructor(owner: WeakRef<Computation>) {
    super()
    this._owner = owner
  }

  deref(): this {
    return this
  }

  override _createSignal(): ReadonlySignal<number> {
    const signal: ReadonlySignal<number> = computed(() =>
      // Without a run the answer is "changed", and whoever cares reads again.
      signal === this._signal && this._owner.deref()?._compute() ? this._version : freshVersion(),
    )
    return signal
  }

  /** Forces a run at the next read. */
  _invalidate(): void {
    this._signal = this._view = undefined
  }

  _setSources(sources: Set<Atom>): void {
    const previous = this._sources
    this._sources = sources
    if (!this._readers) return
    for (const source of sources) if (!previous.delete(source)) source._link(this)
    for (const source of previous) source._unlink(this)
  }

  override _notify(): void {
    this._detach()
    super._notify()
  }

  override _freshen(): void {
    if (!this._stale) return
    this._stale = false
    for (const source of this._sources) source._freshen()
  }

  /** Raw signals have no atom, so only an effect of signals-core can hear of them. */
  override _arm(): void {
    this._freshen()
    if (this._stopEffect) return
    const { _signal, _version } = this
    enrol(this)
    this._stopEffect = effect(() => {
      if (_signal?.value !== _version) write(() => this._notify())
    })
    if (this._stale) this._detach()
  }

  _detach(): void {
    this._stopEffect?.()
    this._stopEffect = undefined
  }

  override _link(reader: Reader): void {
    const wasIdle = !this._readers
    super._link(reader)
    if (wasIdle) for (const source of this._sources) source._link(this)
  }

  override _idle(): void {
    this._detach()
    for (const source of this._sources) source._unlink(this)
  }
}
