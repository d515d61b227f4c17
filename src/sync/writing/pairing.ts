/** Works out which of a list's new values are its old items, and which of those have moved. */

import { isObject } from "../../observable/checks.js"
import { isLinked } from "../../observable/deep/links.js"
import { existingTracker } from "../../observable/deep/tracker.js"
import { identityOf, type KeyOf } from "../../state/shared/keys.js"
import { byOrder, type Node } from "../document/node.js"

export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  groups.get(key)?.push(value) ?? groups.set(key, [value])
}

/**
 * For each value, the old item that it is, if any. `keepsPlaces` says that nothing was put in or
 * taken out, so that a value may also be a new value of the item at its index.
 */
export function pair(
  olds: Node[],
  values: unknown[],
  keyOf: KeyOf,
  keepsPlaces: boolean,
): (Node | undefined)[] {
  const paired = values.map((value, index) =>
    olds[index] && Object.is(olds[index]._value, value) && (keepsPlaces || isObject(value))
      ? olds[index]
      : undefined,
  )
  const left = new Set(olds)
  for (const old of paired) left.delete(old as Node)
  for (const identify of [
    (value: unknown) => value,
    (value: unknown) => identityOf(value, keyOf),
  ]) {
    const pool = new Map<unknown, Node[]>()
    if (paired.includes(undefined))
      for (const old of [...left].reverse()) addTo(pool, identify(old._value), old)
    values.forEach((value, index) => {
      if (left.size) paired[index] ??= pool.get(identify(value))?.pop()
      left.delete(paired[index] as Node)
    })
  }
  if (!keepsPlaces || !left.size) return paired
  // From [1, 2] to [2, 3], both numbers were set. That the 2 has moved is only chance.
  if (values.every(value => !isObject(value) && typeof value !== "string"))
    if (olds.every(old => !old._kind)) return olds
  return paired.map((node, index) => {
    const old = olds[index] as Node
    const tracker = existingTracker(old._value)
    const isLoose = left.has(old) && !keyOf(old._value) && !(tracker && isLinked(tracker))
    return node ?? (isLoose && !keyOf(values[index]) ? old : undefined)
  })
}

/** The most nodes that are in order already, so that the fewest need a new place. */
export function longestRun(nodes: Node[]): Set<Node> {
  /** For each length, the run of that length that ends lowest. */
  const ends: Node[] = []
  const before = new Map<Node, Node | undefined>()
  for (const node of nodes) {
    let [low, high] = [0, ends.length]
    // Most nodes are in order, so the end is tried first.
    for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
      if (byOrder(ends[middle] as Node, node) < 0) low = middle + 1
      else high = middle
    }
    before.set(node, ends[low - 1])
    ends[low] = node
  }
  const run = new Set<Node>()
  for (let node = ends.at(-1); node; node = before.get(node)) run.add(node)
  return run
}
