/** How each key of a view node's data reaches its element, through the core's writers. */

import { isFunction } from "../../../observable/checks.js"
import { refuseAttribute } from "../../attributes/safety.js"
import { classText } from "../../attributes/walk.js"
import { writeAttribute, writeClass, writeProperty, writeStyle } from "../../attributes/writers.js"
import { isAttributes } from "../../elements/argument-kinds.js"
import { HTML_NAMESPACE } from "../../elements/document.js"
import { attributeName } from "../../elements/names.js"
import { writeFocus } from "./focus.js"

/** The keys whose values are looked into for Observables. All others are set as they are. */
export const STRUCTURED_KEY = /^(class|style|attributes)$/

function writeAttributes(element: Element, value: unknown, previous: unknown): void {
  const next = isAttributes(value) ? value : {}
  for (const name of Object.keys(isAttributes(previous) ? previous : {})) {
    if (!Object.hasOwn(next, name)) writeAttribute(element, name, null)
  }
  for (const [name, item] of Object.entries(next)) {
    if (name === "style") writeStyle(element, name, item, null)
    else writeAttribute(element, name, typeof item === "boolean" ? `${item}` : item)
  }
}

/** Gives a property the value that it has on a new element, and leaves no attribute behind. */
function resetProperty(element: Element, key: string): void {
  const name = attributeName(key === "className" ? "class" : key)
  const pristine = element.ownerDocument.createElement(element.localName)
  const initial: unknown = Reflect.get(pristine, key)
  element.removeAttribute(name)
  if (Reflect.get(element, key) === initial) return
  writeProperty(element, key, /HTML$/.test(key) ? null : initial)
  element.removeAttribute(name)
}

export function writeData(element: Element, key: string, value: unknown, previous: unknown): void {
  if (key === "class") {
    writeClass(element, key, classText(value), classText(previous))
  } else if (key === "style") {
    writeStyle(element, key, value, previous)
  } else if (key === "attributes") {
    writeAttributes(element, value, previous)
  } else if (key === "focus") {
    writeFocus(element as HTMLElement, !!value)
  } else if (key.startsWith("@")) {
    if (value && !isFunction(value))
      refuseAttribute(element, key, "is not a function. Pass a handler.")
  } else if (
    key === "for" ||
    key.includes("-") ||
    (element.namespaceURI !== HTML_NAMESPACE && !isFunction(value))
  ) {
    // These have no property that could be set.
    writeAttribute(element, key, value)
  } else if (value == null) {
    if (previous != null) resetProperty(element, key)
  } else if (key !== "value" || Reflect.get(element, key) !== `${value}`) {
    // Writing the text that a field already has would move its caret.
    writeProperty(element, key, value)
  }
}
