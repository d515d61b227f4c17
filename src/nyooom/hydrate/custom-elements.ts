/** A custom element in the server's page comes to life when it is defined, before `hydrate` runs. */

import type { Dictionary } from "../../observable/checks.js"
import { context, untracked } from "../../observable/scope/context.js"
import { PROPS, type WithProps } from "../attributes/writers.js"
import { heldBy } from "../lifetime/binding.js"
import { siblingsFrom } from "./children.js"
import { END_OF_CHILDREN } from "./marks.js"

type Component = Element & WithProps & Dictionary & { connectedCallback(): void }

/** The first child that the element has added itself. Those before it are the server's. */
export function firstOwnChild({ firstChild, localName }: Element): ChildNode | null {
  // It can hold only text, so the server could not mark the end.
  if (localName === "textarea") return null
  const isEnd = (node: Node): boolean => node.nodeType === 8 && node.nodeValue === END_OF_CHILDREN
  const end = siblingsFrom(firstChild).find(isEnd)
  return end ? end.nextSibling : firstChild
}

/**
 * A `component` has rendered before `hydrate` could give it a context, a boundary, or a prop that
 * markup cannot hold. Call this before the element gets its arguments. The result renders it again,
 * if it has missed any of those.
 */
export function noteComponent(element: Element): (() => void) | undefined {
  const component = element as Component
  const names = component[PROPS]
  const scopes = heldBy(element)
  if (!names || !scopes[0]) return undefined
  const propsBefore = untracked(() => [...names].map(name => [name, component[name]] as const))
  let outer = context._scope
  while (outer && !outer._reenter && !outer._catch) outer = outer._parent
  return () => {
    if (!outer && propsBefore.every(([name, value]) => component[name] === value)) return
    for (const scope of scopes) scope._stop()
    component.connectedCallback()
  }
}
