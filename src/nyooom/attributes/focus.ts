import { isInBrowser } from "../elements/document.js"
import { type PresenceWatch, watchPresence } from "../lifetime/presence.js"

const WANTED = Symbol()

/** Focus waits for the element to be attached, and for the updates that may make it visible. */
export function setFocus(
  element: HTMLElement & { [WANTED]?: PresenceWatch | undefined },
  focused: boolean,
): void {
  if (!isInBrowser(element)) return
  element[WANTED] = undefined
  if (!focused) {
    element.blur()
    return
  }
  const watch: PresenceWatch = {
    _element: element,
    _look() {
      if (element[WANTED] !== watch) return false
      element.focus()
      return !element.isConnected
    },
  }
  element[WANTED] = watch
  watchPresence(watch)
}
