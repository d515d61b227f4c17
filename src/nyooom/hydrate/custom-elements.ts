/** A custom element in the server's page comes to life when it is defined, before `hydrate` runs. */

import { siblingsFrom } from "./children.js"
import { END_OF_CHILDREN } from "./marks.js"

/** The first child that the element has added itself. Those before it are the server's. */
export function firstOwnChild({ firstChild, localName }: Element): ChildNode | null {
  // It can hold only text, so the server could not mark the end.
  if (localName === "textarea") return null
  const end = siblingsFrom(firstChild).find(
    node => node.nodeType === 8 && node.nodeValue === END_OF_CHILDREN,
  )
  return end ? end.nextSibling : firstChild
}
