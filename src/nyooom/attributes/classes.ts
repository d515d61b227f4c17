/** All classes of an element share one binding, so that a name given twice stays while either does. */

import { Source } from "../../observable/sources/source.js"
import { isAttributes } from "../elements/argument-kinds.js"
import { HELD, type Holder, heldBy } from "../lifetime/binding.js"
import { AttributeBinding, bindAttribute } from "./attribute-binding.js"
import { writeClass } from "./writers.js"

/**
 * Binds `{ name: observable }`, the commonest live class. It keeps the name as `_key` and the
 * Observable as `_given`, and builds that object again only if the value is no boolean.
 */
class ClassToggle extends AttributeBinding {
  override _whole(): unknown {
    return { [this._key]: this._given }
  }

  override _apply(value: unknown): void {
    // In most rows the class starts out absent, and there is nothing to write.
    if (value === false && !this._written) return
    if (typeof value === "boolean") this._put(value ? this._key : "")
    else super._apply(value)
  }
}

const isClassBinding = (held: unknown): held is AttributeBinding =>
  held instanceof AttributeBinding && held._write === writeClass && !held._stopped

const classBindingOf = (element: Holder): AttributeBinding | undefined =>
  element[HELD] && heldBy(element).find(isClassBinding)

/** False in SVG, where `className` is an object that cannot be assigned. */
const isClassless = (element: Element): boolean =>
  element.className === "" && !classBindingOf(element)

function mergeClass(element: Element, value: unknown): void {
  const binding = classBindingOf(element)
  const earlier = binding ? binding._whole() : element.getAttribute("class")
  binding?._stop()
  bindAttribute(element, "class", writeClass, earlier ? [earlier, value] : value)
}

/** The key of a `{ name: condition }` that has no other. */
export function onlyName(value: unknown): string | undefined {
  const names = isAttributes(value) ? Object.keys(value) : []
  return names.length === 1 ? names[0] : undefined
}

export function toggleClass(element: Element, name: string, condition: unknown): void {
  if (condition instanceof Source && isClassless(element)) {
    new ClassToggle(element, condition, name, writeClass, condition)._check()
  } else {
    mergeClass(element, { [name]: condition })
  }
}

export function addClass(element: Element, value: unknown): void {
  if (value && typeof value === "string" && isClassless(element)) {
    element.className = value
    return
  }
  const name = onlyName(value)
  if (name) toggleClass(element, name, (value as Record<string, unknown>)[name])
  else mergeClass(element, value)
}
