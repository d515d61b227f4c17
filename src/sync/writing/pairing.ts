/** Works out which of a list's new values are its old items, and which of those have moved. */

import { isObject } from "../../observable/checks.js"
import { isLinked } from "../../observable/deep/links.js"
import { existingTracker } from "../../observable/deep/tracker.js"
import { identityOf, type KeyOf } from "../../state/shared/keys.js"
import { byOrder, type Node } from "../document/node.js"

export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  groups.get(key)?.push(value) ?? groups.set(key, [value])
}

/** How many members at the start and at the end of a Set are as they were. Its edits have no index. */
export function untouchedEnds(olds: Node[], values: unknown[]): [head: number, tail: number] {
  const isKept = (at: number): boolean => !!olds.at(at) && olds.at(at)?._value === values.at(at)
  let [head, tail] = [0, 0]
  while (head < values.length && isKept(head)) head++
  while (tail < values.length && isKept(-tail - 1)) tail++
  return [head, tail]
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
  const left = new Set<Node>()
  let next = 0
  // Most items keep their order, and are found without a table. A primitive can be equal by chance.
  const paired = values.map((value, index) => {
    const at = isObject(value) ? next + +(olds[next]?._value !== value) : keepsPlaces ? index : -1
    if (at < next || !olds[at] || !Object.is(olds[at]._value, value)) return undefined
    while (next < at) left.add(olds[next++] as Node)
    return olds[next++]
  })
  for (const old of olds.slice(next)) left.add(old)
  for (const identify of [
    (value: unknown) => value,
    (value: unknown) => identityOf(value, keyOf),
  ]) {
    if (!left.size || !paired.includes(undefined)) break
    const pool = new Map<unknown, Node[]>()
    for (const old of [...left].reverse()) addTo(pool, identify(old._value), old)
    values.forEach((value, index) => {
      if (paired[index]) return
      paired[index] = pool.get(identify(value))?.pop()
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
  if (nodes.every((node, index) => !index || byOrder(nodes[index - 1] as Node, node) < 0))
    return new Set(nodes)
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
