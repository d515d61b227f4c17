import { isFunction, isObject } from "../../observable/checks.js"
import { CUSTOM, type Marked } from "../elements/names.js"
import { withNativeMembers } from "../elements/native-members.js"
import { bindControl } from "../forms/control.js"
import { bindAttribute } from "./attribute-binding.js"
import { addClass } from "./classes.js"
import { listen } from "./events.js"
import { describeKey } from "./keys.js"
import { writeAttribute, writerFor } from "./writers.js"

export function setAttribute(node: Element, key: string, value: unknown): void {
  const element = withNativeMembers(node)
  const { _kind: kind, _name: name } = describeKey(key)
  if (kind === "class") {
    addClass(element, value)
  } else if (isObject(value) || !name || (element as Marked)[CUSTOM]) {
    const write = writerFor(kind)
    if (kind !== "state" || isFunction(value) || !bindControl(element, key, value, write)) {
      bindAttribute(element, key, write, value)
    }
  } else if (isFunction(value)) {
    listen(element, key, value)
  } else if (typeof value === "string") {
    element.setAttribute(name, value)
  } else {
    writeAttribute(element, name, value)
  }
}
