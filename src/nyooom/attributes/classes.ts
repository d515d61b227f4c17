/** All classes of an element share one binding, so that a name given twice stays while either does. */

import { HELD, type Holder, heldBy } from "../lifetime/binding.js"
import { AttributeBinding, bindAttribute } from "./attribute-binding.js"
import { writeClass } from "./writers.js"

const isClassBinding = (held: unknown): held is AttributeBinding =>
  held instanceof AttributeBinding && held._write === writeClass && !held._stopped

const classBindingOf = (element: Holder): AttributeBinding | undefined =>
  element[HELD] && heldBy(element).find(isClassBinding)

/** False in SVG, where `className` is an object that cannot be assigned. */
export const isClassless = (element: Element): boolean =>
  element.className === "" && !classBindingOf(element)

export function addClass(element: Element, value: unknown): void {
  if (value && typeof value === "string" && isClassless(element)) {
    element.className = value
    return
  }
  const binding = classBindingOf(element)
  const earlier = binding ? binding._whole() : element.getAttribute("class")
  binding?._stop()
  bindAttribute(element, "class", writeClass, earlier ? [earlier, value] : value)
}
