/** Sends one key of an attributes object to the code that handles its kind. */

import { isFunction } from "../../observable/checks.js"
import { CUSTOM, type Marked } from "../elements/names.js"
import { withNativeMembers } from "../elements/native-members.js"
import { bindControl } from "../forms/bind-control.js"
import { bindAttribute } from "./attribute-binding.js"
import { addClass } from "./classes.js"
import { listen } from "./events.js"
import { describeKey } from "./keys.js"
import { writerFor } from "./writers.js"

/**
 * Handles the commonest keys, which need no binding and no check: fixed text or a listener under a
 * plain name. Returns whether this was one. It is not for custom elements.
 */
export function setSimpleAttribute(element: Element, key: string, value: unknown): boolean {
  const { _plainName: name, _isSpelled: isSpelled } = describeKey(key)
  if (!name) return false
  if (typeof value === "function") {
    listen(element, key, value as EventListener)
  } else if (
    typeof value === "string" ||
    typeof value === "number" ||
    (isSpelled && typeof value === "boolean")
  ) {
    element.setAttribute(name, `${value}`)
  } else {
    return false
  }
  return true
}

export function setAttribute(node: Element, key: string, value: unknown): void {
  const element = withNativeMembers(node)
  const kind = describeKey(key)._kind
  if (kind === "class") {
    addClass(element, value)
  } else if ((element as Marked)[CUSTOM] || !setSimpleAttribute(element, key, value)) {
    const write = writerFor(kind)
    const isControl =
      kind === "state" && !isFunction(value) && bindControl(element, key, value, write)
    if (!isControl) bindAttribute(element, key, write, value)
  }
}
