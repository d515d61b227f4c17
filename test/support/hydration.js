import { renderPage } from "nyooom/server"
import { mount } from "./helpers.js"

/** Puts the server's body for `render` in a new element of the page, through the real parser. */
export async function serve(render, change = body => body) {
  const container = mount(document.createElement("div"))
  container.setHTMLUnsafe(change((await renderPage(render)).body))
  return container
}

/** All that a tree shows, as data to compare. It tells text nodes apart, and sorts attributes. */
export function outline(node) {
  if (node.nodeType === 3) return node.data
  if (node.nodeType === 8) return { comment: node.data }
  const children = [...(node instanceof HTMLTemplateElement ? node.content : node).childNodes].map(
    outline,
  )
  if (node.nodeType !== 1) return children
  const attributes = [...node.attributes].map(({ name, value }) => `${name}=${value}`).sort()
  const state = node.matches("input, select, textarea") && [node.value, node.checked]
  const shadow = node.shadowRoot && outline(node.shadowRoot)
  return { tag: node.nodeName, attributes, state, shadow, children }
}

export const elementsIn = root =>
  [...root.querySelectorAll("*:not(script[data-ny])")].flatMap(element => [
    element,
    ...(element.shadowRoot ? elementsIn(element.shadowRoot) : []),
  ])

/** Returns a function that gives those of the present elements that have been removed or moved since. */
export function watchDepartures(container) {
  const elements = elementsIn(container)
  const records = []
  const observer = new MutationObserver(delivered => records.push(...delivered))
  for (const root of [container, ...elements.map(element => element.shadowRoot)])
    if (root) observer.observe(root, { childList: true, subtree: true })
  return () => {
    const removed = new Set(
      [...records, ...observer.takeRecords()].flatMap(record => [...record.removedNodes]),
    )
    return elements
      .filter(element => removed.has(element))
      .map(element => element.cloneNode().outerHTML)
  }
}
