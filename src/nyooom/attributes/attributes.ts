import { isFunction, isObject } from "../../observable/checks.js"
import { attributeName } from "../elements/names.js"
import { remembered } from "../elements/remember.js"
import { CONTROL_KEY, createControl } from "../forms/controls.js"
import { bindAttribute, STRUCTURED_KEY } from "./attribute-binding.js"
import { addClass } from "./classes.js"
import { listen } from "./events.js"
import { SUSPECT } from "./safety.js"
import { PROPS, type WithProps, writeAttribute, writerFor } from "./writers.js"

export const isClassKey = (key: string): boolean => key === "class" || key === "className"

/** The attribute name of a key that no rule applies to, and else "". Most keys are of this kind. */
export const plainName = /* @__PURE__ */ remembered(key => {
  const isSpecial =
    isClassKey(key) ||
    [/^(focus|shadowRoot)$/, STRUCTURED_KEY, CONTROL_KEY, SUSPECT].some(keys => keys.test(key))
  return isSpecial || !/^[a-z][\w-]*$/i.test(key) ? "" : attributeName(key)
})

export function setAttribute(element: Element, key: string, value: unknown): void {
  if (isClassKey(key)) {
    addClass(element, value)
  } else if (isObject(value) || !plainName(key) || (element as WithProps)[PROPS]) {
    const control = isFunction(value) ? undefined : createControl(element, key, value)
    const binding = bindAttribute(element, key, control?._writer ?? writerFor(key), value)
    if (control) control._binding = binding
  } else if (isFunction(value)) {
    listen(element, key, value)
  } else if (typeof value === "string") {
    element.setAttribute(plainName(key), value)
  } else {
    writeAttribute(element, plainName(key), value)
  }
}
