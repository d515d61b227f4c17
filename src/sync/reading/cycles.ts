/**
 * One device moves x under y while another moves y under x. Both moves are in the document, and
 * neither node can be reached from the root. So the newest move of each cycle is set aside, and
 * its item is shown in the innermost of its former lists that is still there.
 *
 * Invariant: the outcome depends on the document alone, so every device has the same one.
 */

import { byId, isItem, isList, type Node, topOf } from "../document/node.js"
import type { Tree } from "../document/tree.js"

/** A field has no other place to go, so it ranks below the items, of which every cycle has one. */
const clockOf = (node: Node): number => (isItem(node) ? (node._move?.[2] ?? 0) : -Infinity)

/** The item that gives way in each cycle that lies above one of `nodes`. */
export function findLosers(nodes: Node[]): Node[] {
  const reachedFrom = new Map<Node, number>()
  const losers: Node[] = []
  nodes.forEach((start, walk) => {
    let node: Node | undefined = start
    for (; node && !reachedFrom.has(node); node = node._container) reachedFrom.set(node, walk)
    if (!node || reachedFrom.get(node) !== walk) return
    let loser = node
    for (let other = node._container as Node; other !== node; other = other._container as Node) {
      if ((clockOf(other) - clockOf(loser) || byId(loser, other)) > 0) loser = other
    }
    losers.push(loser)
  })
  return losers.sort(byId)
}

export const formerListOf = (tree: Tree, loser: Node): Node | undefined =>
  loser._move
    ?.slice(3)
    .map(id => tree._nodes.get(id as string))
    .find(list => list && isList(list) && topOf(list) === tree._root)
