/** After a load, a screen reader and the Tab key start at the new page. A router has to move the focus. */

import { withNativeMembers } from "../elements/native-members.js"
import { nodesOf } from "../ranges/parts.js"
import type { Views } from "./views.js"

/** True in a text field or an editable element, also inside shadow roots. */
export function isTyping(root: Document | ShadowRoot = document): boolean | null {
  const element = root.activeElement && withNativeMembers(root.activeElement)
  return (
    element && (element.shadowRoot ? isTyping(element.shadowRoot) : element.matches(":read-write"))
  )
}

export function moveFocus(element: HTMLElement): void {
  if (element.tabIndex < 0) element.tabIndex = -1
  element.focus({ preventScroll: true })
}

/**
 * Focuses the view that has changed, unless the focus is in a better place: its `autofocus` element,
 * which a browser heeds only once for each document, or else its first element.
 * `before` had the focus when the move began. Returns false if there is no element to focus yet.
 */
export function focusView({ _starts, _changed }: Views, before: Element | null): boolean {
  const start = _changed?.deref() ?? _starts()[0]
  const elements = (start ? (nodesOf(start) as HTMLElement[]) : []).map(withNativeMembers)
  const isPlacedByPage = ![before, document.body].includes(document.activeElement)
  // With no view changed, only parameters have, as after a click on "Next" inside the route.
  const isInKeptRoute = !_changed && elements.some(node => node.matches?.(":focus-within"))
  if (isPlacedByPage || isInKeptRoute || isTyping()) return true
  const autofocused = [
    ...document.querySelectorAll<HTMLElement>("[autofocus]:not(:disabled)"),
  ].filter(element => elements.some(node => node.contains(element)))
  const first = [...autofocused, ...elements].find(node => node.getClientRects?.().length)
  if (first) moveFocus(first)
  return !!first
}
