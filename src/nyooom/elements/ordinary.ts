/**
 * Problem: `populate` takes any node in any state, and so keeps asking the DOM: is this a form, is it
 * empty, has it a class? In a long list those questions cost as much as the writes.
 *
 * Idea: for a new HTML element of an ordinary tag the answers are known, so the commonest arguments
 * are written without asking. Only lists gain enough to be worth this code, so `each` switches it on.
 *
 * Invariant: the result is always that of `createElement`. Any other argument goes to the general
 * code, which may do anything to the element, so from then on nothing more is assumed.
 */

import { hooks } from "../../observable/hooks.js"
import { Source } from "../../observable/sources/source.js"
import { onlyName, toggleClass } from "../attributes/class-toggle.js"
import { addClass } from "../attributes/classes.js"
import { setSimpleAttribute } from "../attributes/simple.js"
import { isAttributes } from "./argument-kinds.js"
import { append, applyAttribute, isOnlyChild } from "./arguments.js"
import { currentDocument, seam } from "./document.js"
import { fillWithLive } from "./live-text.js"
import { remembered } from "./remember.js"

const SPECIAL_TAG =
  /^(form|template|(no)?script|input|select|textarea|output|option|dialog|details|img|image|audio|video)$/

/** False for custom elements, and for the tags that `createElement` or `populate` treat specially. */
export const isOrdinaryTag = /* @__PURE__ */ remembered(
  tag => /^[a-z][a-z\d]*$/.test(tag) && !SPECIAL_TAG.test(tag),
)

function mayBeCustomised(values: unknown[]): boolean {
  for (let index = 0; index < values.length; index++) {
    if (typeof values[index] === "object" && (values[index] as { is?: unknown } | null)?.is)
      return true
  }
  return false
}

function addFirstClass(element: Element, value: unknown): void {
  const name = onlyName(value)
  if (name) toggleClass(element, name, (value as Record<string, unknown>)[name])
  else addClass(element, value)
}

function createOrdinary(tag: string, values: unknown[]): Element | undefined {
  if (seam._record || !isOrdinaryTag(tag) || mayBeCustomised(values)) return undefined
  const element = currentDocument().createElement(tag)
  let isEmpty = true
  let isClassless = true
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as Node | undefined
    if (isEmpty && (typeof value === "string" || typeof value === "number") && value !== "") {
      element.textContent = value
      isEmpty = false
    } else if (typeof value?.appendChild === "function" && value.nodeType === 1) {
      element.appendChild(value)
      isEmpty = false
    } else if (isAttributes(value)) {
      DEV: hooks._attributes?.(element, value)
      for (const key in value) {
        if (!Object.hasOwn(value, key)) continue
        const item = value[key]
        if (isClassless && key === "class") {
          if (item && typeof item === "string") element.className = item
          else addFirstClass(element, item)
          isClassless = false
        } else if (!setSimpleAttribute(element, key, item)) {
          applyAttribute(element, key, item)
          isEmpty = isClassless = false
        }
      }
    } else {
      if (isEmpty && value instanceof Source && isOnlyChild(values, index)) {
        fillWithLive(element, value, index)
      } else {
        append(element, value, element, index, values)
      }
      isEmpty = isClassless = false
    }
  }
  return element
}

/** From now on, `html` takes the fast way where it can. */
export function speedUpGenerators(): void {
  seam._createFast = createOrdinary
}
