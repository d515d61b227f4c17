import { describe, isFunction, refuse } from "../../observable/checks.js"
import { fragment } from "../elements/fragment.js"
import type { Child } from "../types/children.js"
import { onServer } from "./document.js"
import type { ServerElement } from "./element.js"
import type { ServerNode } from "./nodes.js"
import { serialize } from "./serialize.js"

export function expectRender(where: string, render: unknown): void {
  if (!isFunction(render))
    refuse(where, `got ${describe(render)}. Pass a function that makes the nodes: () => App().`)
}

/** Runs `render`, and gives its nodes in a fragment. */
export function renderRoot(where: string, render: () => Child): ServerNode {
  const content = render()
  if (content instanceof Promise) {
    // After its first `await` it has no document, and a rejection that nobody takes ends the server.
    content.catch(() => {})
    refuse(
      where,
      "the function returned a Promise. Await data before the call, or load it in a resource with a key under renderPage.",
    )
  }
  return fragment(content) as unknown as ServerNode
}

/** The markup of a fragment, with a doctype if that is a whole document. */
export function serializeRoot(root: ServerNode): string {
  const first = root.childNodes.find(node => node.nodeType !== 8) as ServerElement | undefined
  return (first?.localName === "html" ? "<!DOCTYPE html>" : "") + serialize(root)
}

/**
 * The markup of what `render` returns, with current values. It needs no DOM, and leaves no
 * subscription behind. Listeners, initialisers and effects do not run.
 */
export function renderToString(render: () => Child): string {
  expectRender("renderToString", render)
  return onServer(() => serializeRoot(renderRoot("renderToString", render)))
}
