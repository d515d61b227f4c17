/**
 * Scrolling and focus after a navigation. Content may come late, so both are tried again in each
 * frame, until time is up or the user or the app scrolls.
 */

import { enqueue, settledQueue } from "../../observable/graph/scheduler.js"
import { withNativeMembers } from "../elements/native-members.js"
import { nodesOf } from "../ranges/parts.js"
import { findIndicated, moveFocus, showIndicated } from "./fragments.js"
import { measure, type Position, restore, scrollersAround } from "./scrolling.js"
import type { Views } from "./views.js"

/** Milliseconds to wait for content. */
const PATIENCE = 5000

export interface Arrival {
  /** Where to scroll to. With a fragment, that is only until its element is there. */
  _position?: Position | false | undefined
  _fragment?: string | false | undefined
  /** Whether the fragment's element may take the focus. */
  _focusesFragment?: boolean
  /** Whether the view may. */
  _focusesView?: boolean
}

let newest: unknown

export function stopArriving(): void {
  newest = undefined
}

/** True in a text field or an editable element, also inside shadow roots. */
function isTyping(root: Document | ShadowRoot = document): boolean {
  const element = root.activeElement && withNativeMembers(root.activeElement)
  return (
    !!element &&
    (element.shadowRoot ? isTyping(element.shadowRoot) : element.matches(":read-write"))
  )
}

function focusView({ _starts, _changed }: Views, before: Element | null): void {
  const { activeElement, body } = document
  // The page has put the focus somewhere itself.
  if (activeElement !== before && activeElement !== body) return
  const start = _changed?.deref() ?? _starts()[0]
  const elements = (start ? (nodesOf(start) as HTMLElement[]) : []).map(withNativeMembers)
  // With no view changed, only parameters have, as after a click on "Next" inside the route.
  if (isTyping() || (!_changed && elements.some(node => node.matches?.(":focus-within")))) return
  const first = elements.find(node => node.getClientRects?.().length)
  if (first) moveFocus(first)
}

export function arrive(
  views: Views,
  { _position: position, _fragment: fragment, _focusesFragment, _focusesView }: Arrival,
): void {
  const end = performance.now() + PATIENCE
  let before = document.activeElement
  let lastHeights: string
  let lastOffsets: string

  function attempt(): void {
    if (newest !== attempt) return
    const scrollers = scrollersAround(views._starts())
    const heights = `${scrollers.map(scroller => scroller.scrollHeight)}`
    // New content can move the page too. Without any, someone has scrolled it on purpose.
    if (heights === lastHeights && `${measure(scrollers)}` !== lastOffsets) {
      position = fragment = false
    }
    const indicated = fragment && findIndicated(fragment)
    if (indicated === document.documentElement) {
      position = []
      fragment = false
    }
    if (position && restore(scrollers, position)) position = false
    if (indicated && fragment) {
      showIndicated(indicated, fragment, !!_focusesFragment && !isTyping())
      return
    }
    if (_focusesView) focusView(views, before)
    before = null
    lastHeights = heights
    lastOffsets = `${measure(scrollers)}`
    if ((_focusesView || position || fragment) && performance.now() < end) {
      requestAnimationFrame(attempt)
    }
  }

  newest = attempt
  // By then the page has rendered, and has taken the focus if it wants it.
  enqueue(settledQueue, { _run: attempt })
}
