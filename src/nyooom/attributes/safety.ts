/** Refuses the values that would run as code: markup, inline handlers and `javascript:` URLs. */

import { refuse } from "../../observable/checks.js"
import { Insertable } from "../elements/argument-kinds.js"
import { labelOf } from "../elements/document.js"
import { isHandlerKey } from "../elements/names.js"

export const refuseAttribute = (
  element: Element | undefined,
  key: string,
  problem: string,
): never => refuse(element ? labelOf(element) : "nyooom", `"${key}" ${problem}`)

/** Every name that could run code, so that all others pass with one test. */
export const SUSPECT =
  /^(on.*|(inn|out)erhtml|src(doc)?|(\w+:)?href|(form)?action|data|code|protocol|to|from|by|values)$/i
/** A `data:` URL of any type but those that a frame is known to show without running anything. */
const ACTIVE_DATA =
  /^data:(?!((image|audio|video)\/[\w.-]+|text\/(plain|csv)|application\/(pdf|json))?[,;])/i
const MARKUP_NAME = /^((inn|out)erhtml|srcdoc)$/i

/**
 * Returns what may be written to the attribute or property `name`, or throws. URLs come back as
 * strings, so that what was checked is what is written.
 */
export function vet(element: Element, name: string, value: unknown): unknown {
  if (value == null || !SUSPECT.test(name)) return value
  if (MARKUP_NAME.test(name)) {
    return (
      (value instanceof Insertable ? value._markup?.() : undefined) ??
      refuseAttribute(
        element,
        name,
        "is parsed as markup. If you trust it, wrap it in unsafeHTML().",
      )
    )
  }
  if (/^on/i.test(name)) {
    if (isHandlerKey(name) && typeof value === "string") {
      refuseAttribute(element, name, "would run a string as code. Pass a function.")
    }
    return value
  }
  const tag = element.localName
  const isAnimation = /^(animate|set)$/.test(tag)
  const isFrame = /^(i?frame|embed|object)$/.test(tag)
  // These names are URLs only on a frame, or on an SVG animation, which can set a link's `href`.
  if (/^code$/i.test(name) && !isFrame) return value
  if (/^(to|from|by|values)$/i.test(name) && !isAnimation) return value
  // Custom elements take data of any shape under these names.
  if (tag.includes("-") && typeof value === "object") return value
  const url = `${value}`
  // A browser reads `java\tscript:` as `javascript:`, and a link's `protocol` is set without the colon.
  const bare = url.replace(/[\0- ]/g, "") + (name === "protocol" ? ":" : "")
  for (const each of isAnimation ? bare.split(";") : [bare]) {
    if (/^javascript:/i.test(each) || (isFrame && ACTIVE_DATA.test(each))) {
      refuseAttribute(
        element,
        name,
        "is a URL that runs code, such as javascript:. Use a listener.",
      )
    }
  }
  return typeof value === "object" && /^(href|src|(form)?action)$/i.test(name) ? url : value
}
