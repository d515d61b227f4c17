/** Scrolling and focus after a navigation. Content may come late, so both are tried for a while. */

import { enqueue, settledQueue } from "../../observable/graph/scheduler.js"
import { withNativeMembers } from "../elements/native-members.js"
import { nodesOf, type Part } from "../ranges/parts.js"
import { decode } from "./pattern.js"

/** Milliseconds to wait for content. */
const PATIENCE = 5000

export type Position = [left: number, top: number]

let newest: unknown

/** The user's own scrolling and focusing come first. */
export function stopArriving(): void {
  newest = undefined
}

/** Returns whether it got there. */
function scrollToTarget(target: Position | string): boolean {
  if (typeof target === "string") {
    const element = document.getElementById(decode(target.slice(1)))
    if (element) withNativeMembers(element).scrollIntoView()
    else scrollToTarget([0, 0])
    return !!element || !target
  }
  const [left, top] = target
  scrollTo({ left, top, behavior: "instant" })
  return scrollY > top - 1 && scrollX > left - 1
}

/** `target` is a position or a fragment. `page` gives the range to focus, if that is wanted. */
export function arrive(target: Position | string | undefined, page?: () => Part | undefined): void {
  const end = performance.now() + PATIENCE
  let before = document.activeElement
  let isThere = target === undefined
  function attempt(): void {
    if (newest !== attempt) return
    isThere ||= scrollToTarget(target as Position | string)
    const start = [before, document.body].includes(document.activeElement) && page?.()
    for (const node of start ? nodesOf(start) : []) {
      const element = withNativeMembers(node as HTMLElement)
      if (!element.getClientRects?.().length) continue
      if (element.tabIndex < 0) element.tabIndex = -1
      element.focus({ preventScroll: true })
      break
    }
    before = null
    if ((page || !isThere) && performance.now() < end) requestAnimationFrame(attempt)
  }
  newest = attempt
  // By then the page has rendered, and has taken the focus if it wants it.
  enqueue(settledQueue, { _run: attempt })
}
