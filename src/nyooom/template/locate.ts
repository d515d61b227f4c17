/**
 * Finds a clone's copies of the nodes that the steps need. A copy has no link to its original, so the
 * way there is planned once on the prototype, as hops to a first child or a next sibling.
 */

import { untracked } from "../../observable/scope/context.js"
import { isForm, withNativeMembers } from "../elements/native-members.js"
import { canCloneAhead, inBatches } from "./batches.js"

/** A tree to clone. In `html.p(live, html.b())` a step appends the `b`, so that is a tree of its own. */
interface Root {
  _position: number
  _node: Node
}

/**
 * Returns a function that clones the trees which hold `nodes`, and gives the copies of `nodes` in
 * the same order. The way to each is worked out once, and visits no node twice.
 */
export function createCloner(nodes: Node[]): () => Node[] {
  // Each node on the way gets a position too, after the ones that were asked for.
  const positions = new Map(nodes.map((node, position) => [node, position]))
  const roots: Root[] = []
  /** Three numbers for each hop: where to, where from, and 1 for next sibling or 0 for first child. */
  const hops: number[] = []
  const planned = new Set<Node>()

  function plan(target: Node): void {
    const way: Node[] = []
    for (
      let node: Node | null = target;
      node && !planned.has(node);
      node = withNativeMembers(node).previousSibling ?? withNativeMembers(node).parentNode
    ) {
      way.unshift(node)
      planned.add(node)
      if (!positions.has(node)) positions.set(node, positions.size)
    }
    for (const node of way) {
      const position = positions.get(node) as number
      const { previousSibling, parentNode } = withNativeMembers(node)
      const from = previousSibling ?? parentNode
      if (from) hops.push(position, positions.get(from) as number, previousSibling ? 1 : 0)
      else roots.push({ _position: position, _node: withNativeMembers(node) })
    }
  }

  nodes.forEach(plan)
  const { size } = positions
  const hasForm = [...planned].some(isForm)
  function clone(): Node[] {
    const copies = new Array<Node>(size)
    for (let index = 0; index < roots.length; index++) {
      const root = roots[index] as Root
      copies[root._position] = root._node.cloneNode(true)
    }
    for (let hop = 0; hop < hops.length; hop += 3) {
      const node = copies[hops[hop + 1] as number] as Node
      const from = hasForm ? withNativeMembers(node) : node
      copies[hops[hop] as number] = (hops[hop + 2] ? from.nextSibling : from.firstChild) as Node
    }
    return copies
  }
  // Untracked, or a function child around the call would depend on what a constructor reads.
  return roots.every(root => canCloneAhead(root._node)) ? inBatches(clone) : () => untracked(clone)
}
