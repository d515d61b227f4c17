/** Keeps a browser from fetching what the same markup would not have fetched. */

import { isAttributes } from "./argument-kinds.js"
import { populate } from "./arguments.js"
import { currentDocument } from "./document.js"

/** Set in this order before `src`: first the options, then `srcset`, which can itself start a load. */
const BEFORE_SOURCE = [
  /^\.?(loading|crossorigin|referrerpolicy|fetchpriority|sizes|preload)$/i,
  /^\.?srcset$/i,
]

/**
 * WebKit starts a load as soon as `src` is set, and so would miss a `loading: "lazy"` after it.
 * This sets such keys ahead of all others. Setting them again in their own turn changes nothing.
 */
export function prepareLoading(element: Element, values: unknown[]): void {
  for (const pattern of BEFORE_SOURCE) {
    for (const attributes of values.flat(Infinity).filter(isAttributes)) {
      for (const [key, value] of Object.entries(attributes)) {
        if (pattern.test(key)) populate(element, [{ [key]: value }])
      }
    }
  }
}

/**
 * Where scripts run, the parser makes text of all that is in a `noscript`. As elements, its images
 * would load and its styles apply. So they move to a template, which also cancels their loads.
 */
export function disarmNoscript(noscript: Element): void {
  if (!noscript.firstElementChild) return
  const inert = currentDocument().createElement("template")
  inert.content.append(...noscript.childNodes)
  noscript.textContent = inert.innerHTML
}
