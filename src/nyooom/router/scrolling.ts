/** Scroll positions. Many layouts scroll a `main` and not the window, so all around a view counts. */

import { parentOf, withNativeMembers } from "../elements/native-members.js"

/** The offsets of each element that `scrollersAround` gives. An empty one is the top of the page. */
export type Position = [left: number, top: number][]

/** The elements around a node as it is laid out, outermost first. The root scrolls the window. */
function elementsAround(node: Node): Element[] {
  const parent = (node as Element).assignedSlot ?? parentOf(node)
  const element = parent instanceof ShadowRoot ? parent.host : parent
  return element instanceof Element ? [...elementsAround(element), element] : []
}

export const scrollersAround = (nodes: Node[]): Element[] =>
  [...new Set([document.documentElement, ...nodes.flatMap(elementsAround)])].map(withNativeMembers)

export const measure = (scrollers: Element[]): Position =>
  scrollers.map(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop])

/** Returns whether there was enough content to get there. */
export function restore(scrollers: Element[], position: Position): boolean {
  const reached = scrollers.map((scroller, index) => {
    const [left, top] = position[index] ?? [0, 0]
    scroller.scrollTo?.({ left, top, behavior: "instant" })
    return Math.hypot(scroller.scrollLeft - left, scroller.scrollTop - top) < 1
  })
  return position.every(([left, top], index) => reached[index] ?? !(left || top))
}
