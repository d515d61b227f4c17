/** Sends one key of an attributes object to the code that handles its kind. */

import { isFunction } from "../../observable/checks.js"
import { withNativeMembers } from "../elements/native-members.js"
import { bindControl } from "../forms/bind-control.js"
import { bindAttribute } from "./attribute-binding.js"
import { addClass } from "./classes.js"
import { kindOfKey } from "./keys.js"
import { writerFor } from "./writers.js"

export function setAttribute(node: Element, key: string, value: unknown): void {
  const element = withNativeMembers(node)
  const kind = kindOfKey(key)
  if (kind === "class") {
    addClass(element, value)
  } else {
    const write = writerFor(kind)
    const isControl =
      kind === "state" && !isFunction(value) && bindControl(element, key, value, write)
    if (!isControl) bindAttribute(element, key, write, value)
  }
}
