/** Keeps a browser from fetching what the same markup would not have fetched. */

import { isAttributes } from "./argument-kinds.js"
import { populate } from "./arguments.js"
import { currentDocument } from "./document.js"

/** The keys that say how to load, and then the one that overrules `src`. */
const BEFORE_SOURCE = [
  /^\.?(loading|crossorigin|referrerpolicy|fetchpriority|sizes|preload)$/i,
  /^\.?srcset$/i,
]

/**
 * WebKit starts a load as soon as `src` is set, and so would miss a `loading: "lazy"` after it.
 * This sets such keys ahead of all others. Setting them again in their own turn changes nothing.
 */
export function prepareLoading(element: Element, values: unknown[]): void {
  const entries = values.flat(Infinity).filter(isAttributes).flatMap(Object.entries)
  for (const pattern of BEFORE_SOURCE) {
    const early = entries.filter(([key]) => pattern.test(key))
    if (early.length) populate(element, [Object.fromEntries(early)])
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
