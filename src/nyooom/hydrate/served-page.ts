/** Reads a server's page before the app runs: which element has which address, and the page's data. */

import { contentOf } from "../elements/arguments.js"
import { withNativeMembers } from "../elements/native-members.js"
import { expandPath, MARK, type PageData } from "./marks.js"

/** The server's elements by the path of their address, and then by its number and their tag. */
export type ServedElements = Map<string, Map<string, Element>>

/** Finds the marked elements, and takes the marks off. server/mark.ts says what the notes are. */
export function readElements(
  container: Element,
  found: (element: Element, tag: string, notes: string[]) => void,
): ServedElements {
  const served: ServedElements = new Map()

  function visit(parent: ParentNode, parentsPath: string): void {
    let path = parentsPath
    for (let element = withNativeMembers(parent).firstElementChild; element; ) {
      const own = withNativeMembers(element)
      const { localName: tag, shadowRoot } = own
      const mark = own.getAttribute(MARK)
      if (mark) {
        const notes = mark.split(" ")
        const address = notes.shift() as string
        const cut = address.lastIndexOf("/") + 1
        path = expandPath(address.slice(0, cut), parentsPath, path)
        if (!served.has(path)) served.set(path, new Map())
        served.get(path)?.set(address.slice(cut) + tag, element)
        own.removeAttribute(MARK)
        found(element, tag, notes)
      }
      for (const inner of [shadowRoot, tag === "template" ? contentOf(element) : element])
        if (inner) visit(inner, mark ? path : parentsPath)
      element = own.nextElementSibling
    }
  }

  visit(container, "")
  return served
}

/** Data that is missing or damaged is no failure: the browser then loads everything itself. */
export function readData(container: ParentNode): PageData {
  try {
    const script = withNativeMembers(container).querySelector(`:scope>script[${MARK}=""]`)
    return { ...JSON.parse(script?.textContent ?? "{}") }
  } catch {
    return {}
  }
}
