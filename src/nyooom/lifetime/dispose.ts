import { describe, refuse } from "../../observable/checks.js"
import type { Readable } from "../../observable/graph/watcher.js"
import { isNode } from "../elements/argument-kinds.js"
import { nextOf, withNativeMembers } from "../elements/native-members.js"
import { type Part, PLACE } from "../ranges/parts.js"
import { HELD, type Holder, heldBy } from "./binding.js"

function descendants(root: Node): Node[] {
  const nodes = [root]
  for (const node of nodes) {
    const { shadowRoot, content, firstChild } = withNativeMembers(node as HTMLTemplateElement)
    if (shadowRoot) nodes.push(shadowRoot)
    if (isNode(content)) nodes.push(content)
    for (let child = firstChild; child; child = nextOf(child)) nodes.push(child)
  }
  return nodes
}

/**
 * Stops every binding at and under `node` now, and runs their cleanups, inner first. The nodes
 * stay where they are. A tree that is only removed needs no such call: it is collected.
 */
export function dispose(node: Node): void {
  if (!isNode(node)) refuse("dispose", `got ${describe(node)}. Pass a node.`)
  for (const each of descendants(node).reverse() as (Holder & Part)[]) {
    for (const held of heldBy(each).reverse()) {
      const source = (held as { _source?: Readable<unknown> })._source
      held._stop()
      source?._abandon?.()
    }
    each[HELD] &&= undefined
    each[PLACE]?._stop?.()
  }
}
