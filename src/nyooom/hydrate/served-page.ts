/** Reads a server's page before the app runs: which element has which address, and the page's data. */

import { withNativeMembers } from "../elements/native-members.js"
import { expandPath, MARK, type PageData } from "./marks.js"

/**
 * Gives the marked elements by their address and tag, as in `1/42/3td`, and takes the marks off.
 * `found` is told of those that have notes, as all do that are not ordinary (see server/mark.ts).
 */
export function readElements(
  container: Element,
  found: (element: Element, tag: string, notes: string) => void,
): Map<string, Element> {
  const served = new Map<string, Element>()

  function visit(parent: ParentNode, parentsPath: string): void {
    let path = parentsPath
    for (let element = parent.firstElementChild; element; ) {
      const own = withNativeMembers(element)
      const { localName: tag, shadowRoot } = own
      const mark = own.getAttribute(MARK)
      if (mark) {
        const end = `${mark} `.indexOf(" ")
        const cut = mark.lastIndexOf("/", end) + 1
        path = cut ? expandPath(mark.slice(0, cut), parentsPath, path) : parentsPath
        served.set(path + mark.slice(cut, end) + tag, element)
        own.removeAttribute(MARK)
        const notes = mark.slice(end + 1)
        if (notes) found(element, tag, notes)
      }
      const innerPath = mark ? path : parentsPath
      if (shadowRoot) visit(shadowRoot, innerPath)
      visit((tag === "template" && (own as HTMLTemplateElement).content) || own, innerPath)
      element = own.nextElementSibling
    }
  }

  visit(withNativeMembers(container), "")
  return served
}

/** Data that is missing or damaged is no failure: the browser then loads everything itself. */
export function readData(container: ParentNode): PageData {
  try {
    const script = withNativeMembers(container).querySelector(`:scope>script[${MARK}=""]`)
    return { ...JSON.parse((script as Element).textContent) }
  } catch {
    return {}
  }
}
