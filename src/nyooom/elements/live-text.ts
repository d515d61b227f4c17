import type { Source } from "../../observable/sources/source.js"
import { LiveArgument } from "./arguments.js"

/**
 * Does what `appendLive` would for the only child of an element that is known to be empty, and no
 * form or script. A first value that is text is written without asking the DOM again.
 */
export function fillWithLive(element: Element, source: Source<unknown>, index: number): void {
  const child = new LiveArgument(source, element, element, index)
  if (!child._pull()) return
  const value = child._seen
  if (value && typeof value === "string" && !child._failed)
    element.textContent = child._written = value
  else child._deliver()
}
