import { refuse } from "../../../observable/checks.js"
import { flatten, isAttributes, isNode } from "../../elements/argument-kinds.js"
import { HTML_NAMESPACE } from "../../elements/document.js"
import { createElement } from "../../elements/generators.js"
import type { Child } from "../../types/children.js"

/** A whole document, for printing. */
export interface DomoDocument {
  readonly outerHTML: string
  toString(): string
}

/** Elements are read where they are, since one of them may be the page itself. */
function markupOf(child: unknown): string {
  if (isNode(child) && child.nodeType === 1) return (child as Element).outerHTML
  return createElement(HTML_NAMESPACE, "div", [child]).outerHTML.slice(
    "<div>".length,
    -"</div>".length,
  )
}

/** A doctype, a line break, and the markup of the children. */
export function DOCUMENT(...values: (Child | { type?: string })[]): DomoDocument {
  const leaves = flatten(values)
  const { type = "html" } = leaves.find(isAttributes) ?? {}
  if (typeof type !== "string" || /[<>]/.test(type)) {
    refuse("DOCUMENT", 'type has to be text without angle brackets, such as "html".')
  }
  const children = leaves.filter(leaf => !isAttributes(leaf))
  const print = (): string => `<!DOCTYPE ${type}>\n${children.map(markupOf).join("")}`
  return {
    get outerHTML() {
      return print()
    },
    toString: print,
  }
}
