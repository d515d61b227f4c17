import type { Dictionary } from "../../observable/checks.js"

/**
 * Puts `members` in front of a node's native ones, until the result is called. The code of a plain
 * render then writes to those, and so needs no check of whether it is hydrating.
 */
export function hide(node: Node, members: Dictionary): () => void {
  Object.defineProperties(node, Object.getOwnPropertyDescriptors(members))
  return () => {
    for (const name in members) delete (node as unknown as Dictionary)[name]
  }
}
