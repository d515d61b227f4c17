/** An atom for each key that a reader has asked for. Keys that come and go, or miss, do not pile up. */

import { type Atom, trackNewAtom } from "../graph/atom.js"
import { enqueue, finalQueue, publish } from "../graph/scheduler.js"

/** How many atoms may gather before those of absent keys are looked for. */
const ALLOWANCE = 1000

export type KeyAtoms = Map<unknown, Atom> & { _limit?: number }

interface Container {
  _has(key: unknown): boolean
}

/** Returns the atoms, which are made when the first is needed. */
export function trackKey(
  container: Container,
  known: KeyAtoms | undefined,
  key: unknown,
): KeyAtoms | undefined {
  const existing = known?.get(key)
  existing?._track()
  const atom = !existing && trackNewAtom()
  if (!atom) return known
  const atoms: KeyAtoms = (known ?? new Map()).set(key, atom)
  if (atoms.size > (atoms._limit ?? ALLOWANCE)) pruneAllLater(container, atoms)
  return atoms
}

/** Runs at the end of a flush, when the readers that are leaving have left. */
function prune(container: Container, atoms: KeyAtoms, key: unknown): void {
  const atom = atoms.get(key)
  if (!atom || atom._isWatched() || container._has(key)) return
  atoms.delete(key)
  // Whatever cached a read through this atom has to find its successor.
  atom._change()
  publish()
}

export function pruneLater(container: Container, atoms: KeyAtoms | undefined, key: unknown): void {
  if (atoms?.has(key)) enqueue(finalQueue, { _run: () => prune(container, atoms, key) })
}

function pruneAllLater(container: Container, atoms: KeyAtoms): void {
  atoms._limit = Infinity
  enqueue(finalQueue, {
    _run() {
      for (const key of atoms.keys()) prune(container, atoms, key)
      atoms._limit = 2 * atoms.size + ALLOWANCE
    },
  })
}
