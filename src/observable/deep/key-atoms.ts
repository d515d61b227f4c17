import { Atom } from "../graph/atom.js"
import { enqueue, finalQueue, write } from "../graph/scheduler.js"

/** How many atoms may gather before those of absent keys are looked for. */
const ALLOWANCE = 1000

interface Container {
  _has(key: unknown): boolean
}

/** An atom for each key that has been read. Keys that come and go, or miss, do not pile up. */
export class KeyAtoms extends Map<unknown, Atom> {
  _limit = ALLOWANCE

  constructor(readonly _container: Container) {
    super()
  }

  _track(key: unknown): void {
    let atom = this.get(key)
    if (!atom) {
      atom = new Atom()
      this.set(key, atom)
      if (this.size > this._limit) this._pruneAll()
    }
    atom._track()
  }

  _removed(key: unknown): void {
    if (this.has(key)) enqueue(finalQueue, { _run: () => this._prune(key) })
  }

  _pruneAll(): void {
    this._limit = Infinity
    enqueue(finalQueue, {
      _run: () => {
        write(() => {
          for (const key of [...this.keys()]) this._prune(key)
        })
        this._limit = 2 * this.size + ALLOWANCE
      },
    })
  }

  /** Runs at the end of a flush, when the readers that are leaving have left. */
  _prune(key: unknown): void {
    const atom = this.get(key)
    if (!atom || atom._readers || this._container._has(key)) return
    this.delete(key)
    // Whatever cached a read through this atom has to find its successor.
    write(() => atom._change())
  }
}
