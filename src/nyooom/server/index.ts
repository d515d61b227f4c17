import { describe, isFunction, refuse } from "../../observable/checks.js"
import { fragment } from "../elements/fragment.js"
import type { Child } from "../types/children.js"
import { onServer } from "./document.js"
import type { ServerElement } from "./element.js"
import type { ServerNode } from "./nodes.js"
import { serialize } from "./serialize.js"

/**
 * The markup of what `render` returns, with current values. It needs no DOM, and leaves no
 * subscription behind. Listeners, initialisers and effects do not run.
 */
export function renderToString(render: () => Child): string {
  if (!isFunction(render)) {
    refuse(
      "renderToString",
      `got ${describe(render)}. Pass a function that makes the nodes: () => App().`,
    )
  }
  return onServer(() => {
    const root = fragment(render()) as unknown as ServerNode
    const first = root.childNodes.find(node => node.nodeType !== 8) as ServerElement | undefined
    return (first?.localName === "html" ? "<!DOCTYPE html>" : "") + serialize(root)
  })
}
