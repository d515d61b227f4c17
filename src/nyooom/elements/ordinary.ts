/**
 * The fast way to fill a new element.
 *
 * `populate` takes any node in any state, and so keeps asking the DOM: is this a form, is it empty,
 * has it a class? Those questions cost as much as the writes. For a new HTML element of an ordinary tag
 * the answers are known, so the commonest arguments are written without asking.
 *
 * The result is always that of `populate`. Any other argument goes to the general code, which may
 * do anything to the element, so from then on nothing more is assumed.
 */

import { hooks } from "../../observable/hooks.js"
import { Source } from "../../observable/sources/source.js"
import { setSimpleAttribute } from "../attributes/attributes.js"
import { isAttributes } from "./argument-kinds.js"
import { append, appendLive, applyAttribute, isOnlyChild } from "./arguments.js"
import { seam } from "./document.js"

/** False for custom elements, and for the tags that `createElement` or `populate` treat specially. */
export const isOrdinaryTag = (tag: string): boolean =>
  !/-|^(form|template|(no)?script|input|select|textarea|output|option|dialog|details|img|image|audio|video)$/i.test(
    tag,
  )

export function fillOrdinary(element: Element, values: unknown[]): Element {
  let isEmpty = true
  let isClassless = true
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as Node | undefined
    if (isEmpty && (typeof value === "string" || typeof value === "number") && value !== "") {
      element.textContent = value
      isEmpty = false
    } else if (typeof value?.appendChild === "function" && value.nodeType === 1) {
      element.appendChild(value)
      seam._placed?.(element)
      isEmpty = false
    } else if (isAttributes(value)) {
      DEV: hooks._attributes?.(element, value)
      for (const key in value) {
        if (!Object.hasOwn(value, key)) continue
        const item = value[key]
        if (isClassless && key === "class" && item && typeof item === "string") {
          element.className = item
          isClassless = false
        } else if (!setSimpleAttribute(element, key, item)) {
          applyAttribute(element, key, item)
          isEmpty = isClassless = false
        }
      }
    } else {
      if (value instanceof Source && isOnlyChild(values, index)) {
        appendLive(value, element, element, index)
      } else {
        append(element, value, element, index, values)
      }
      isEmpty = isClassless = false
    }
  }
  return element
}
