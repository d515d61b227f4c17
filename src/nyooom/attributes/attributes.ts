import { isFunction, isObject } from "../../observable/checks.js"
import { createControl } from "../forms/controls.js"
import { bindAttribute } from "./attribute-binding.js"
import { addClass } from "./classes.js"
import { listen } from "./events.js"
import { describeKey } from "./keys.js"
import { PROPS, type WithProps, writeAttribute, writerFor } from "./writers.js"

export function setAttribute(element: Element, key: string, value: unknown): void {
  const { _kind: kind, _name: name } = describeKey(key)
  if (kind === "class") {
    addClass(element, value)
  } else if (isObject(value) || kind !== "plain" || (element as WithProps)[PROPS]) {
    const control = kind === "state" && !isFunction(value) && createControl(element, key, value)
    const binding = bindAttribute(element, key, control ? control._writer : writerFor(kind), value)
    if (control) control._binding = binding
  } else if (isFunction(value)) {
    listen(element, key, value)
  } else if (typeof value === "string") {
    element.setAttribute(name, value)
  } else {
    writeAttribute(element, name, value)
  }
}
