import { untracked } from "../../observable/scope/context.js"
import { isForm, withNativeMembers } from "../elements/native-members.js"
import { canWait, inBatches } from "./batches.js"

/**
 * Returns a function that clones the trees which hold `nodes`, and gives the copies of `nodes` in
 * the same order. The way to each is worked out once, and visits no node twice.
 */
export function createCloner(nodes: Node[]): () => Node[] {
  // Each node on the way gets a position too, after the ones that were asked for.
  const positions = new Map(nodes.map((node, position) => [node, position]))
  const roots: [position: number, root: Node][] = []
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
      else roots.push([position, node])
    }
  }

  nodes.forEach(plan)
  const { size } = positions
  const hasForm = [...planned].some(isForm)
  function clone(): Node[] {
    const copies = new Array<Node>(size)
    for (const root of roots) copies[root[0]] = withNativeMembers(root[1]).cloneNode(true)
    for (let hop = 0; hop < hops.length; hop += 3) {
      const node = copies[hops[hop + 1] as number] as Node
      const from = hasForm ? withNativeMembers(node) : node
      copies[hops[hop] as number] = (hops[hop + 2] ? from.nextSibling : from.firstChild) as Node
    }
    return copies
  }
  // What a custom element's constructor reads is not the row's business.
  return roots.every(([, root]) => canWait(root)) ? inBatches(clone) : () => untracked(clone)
}
