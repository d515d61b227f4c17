/** The writers: each puts a value that holds no Observable on an element, for one kind of key. */

import { type Dictionary, describe, isFunction, isObject } from "../../observable/checks.js"
import { Insertable, isAttributes, isNothing } from "../elements/argument-kinds.js"
import { MATH_NAMESPACE, seam } from "../elements/document.js"
import { attributeName, hyphenate, isCustomElement } from "../elements/names.js"
import { syncControl } from "../forms/control.js"
import { type Field, GIVEN } from "../forms/fields.js"
import { whenAttached } from "../lifetime/presence.js"
import { toText } from "./attribute-text.js"
import { propertyName, propertyValue } from "./declarations.js"
import { eventNames, listen, unlisten } from "./events.js"
import { type KeyKind, kindOfKey, SPELLED } from "./keys.js"
import { refuseAttribute, vet } from "./safety.js"
import type { Writer } from "./writer.js"

/** Holds the names of a component's props, which take any value as a property. */
export const PROPS = Symbol()

export type WithProps = { [PROPS]?: Set<string> }

export const writeAttribute: Writer = (element, key, value) => {
  let name = attributeName(key)
  // Only HTML lowers a name's case itself, and SVG has names with capitals.
  if (element.namespaceURI === MATH_NAMESPACE || /^(tabIndex|autoFocus|crossOrigin)$/.test(name)) {
    name = name.toLowerCase()
  }
  const isSpelled =
    typeof value === "boolean" &&
    (SPELLED.test(name) || (!value && seam._writesFalse?.(element, key)))
  if (value == null || (value === false && !isSpelled)) {
    element.removeAttribute(name)
    return
  }
  const isMarkup = value instanceof Insertable && /^srcdoc$/i.test(name)
  const given = isSpelled ? `${value}` : value === true ? "" : value
  const text = vet(element, name, isMarkup ? given : toText(element, key, given))
  // Writing an equal `src` or `srcdoc` would load it again.
  if (element.getAttribute(name) === `${text}`) return
  const prefix = /^(xlink|xml):/.exec(name)?.[1]
  try {
    if (prefix && element.namespaceURI?.endsWith("xhtml") === false) {
      const path = prefix === "xml" ? "XML/1998/namespace" : "1999/xlink"
      element.setAttributeNS(`http://www.w3.org/${path}`, name, text as string)
    } else {
      element.setAttribute(name, text as string)
    }
  } catch (error) {
    refuseAttribute(element, key, `cannot be set. ${error}`)
  }
}

export const writeProperty: Writer = (element, key, value, previous) => {
  const name = key.replace(/^\./, "")
  const properties = element as unknown as Dictionary
  if (name === "__proto__") refuseAttribute(element, key, "is not allowed. Remove the key.")
  const isMarkup = /HTML$|^srcdoc$/.test(name)
  const vetted = vet(element, name, value) ?? (isMarkup ? "" : value)
  // What a user typed into an editable element comes back as an update, and writing it would lose
  // the caret. Other objects than markup are always written, since they may have changed inside.
  const comparable = isMarkup ? `${vetted}` : vetted
  if (previous !== undefined && !isObject(comparable) && properties[name] === comparable) return
  properties[name] = vetted
}

/** Takes the text from `classText`. It removes only names that it added, so other code's classes stay. */
export const writeClass: Writer = (element, _, value, previous = "") => {
  if (value === previous) return
  const present = element.getAttribute("class")
  const wanted = new Set(words(value))
  const names = new Set([...words(present), ...wanted])
  for (const name of words(previous)) if (!wanted.has(name)) names.delete(name)
  writeAttribute(element, "class", [...names].join(" ") || null)
}

const words = (text: unknown): string[] => (text as string | null)?.match(/[^\t-\r ]+/g) ?? []

/** Calls `write` for each key of `value`, and with undefined for each that has gone. */
function writeEntries(
  value: unknown,
  previous: unknown,
  write: (key: string, value?: unknown) => void,
): void {
  const entries = isAttributes(value) ? value : {}
  if (isAttributes(previous)) {
    for (const key of Object.keys(previous))
      if (isNothing(entries[key]) && entries[key] !== previous[key]) write(key)
  }
  for (const key of Object.keys(entries)) if (entries[key] != null) write(key, entries[key])
}

/** Goes through `element.style`, since a strict CSP forbids setting the attribute. */
export const writeStyle: Writer = (element, key, value, previous) => {
  const { style } = element as HTMLElement
  if (!style) return writeAttribute(element, key, value)
  if (!isNothing(value) && !isAttributes(value)) {
    style.cssText =
      (previous === undefined ? `${style.cssText};` : "") + toText(element, key, value)
  } else {
    if (!isNothing(previous) && !isAttributes(previous)) style.cssText = ""
    // An unchanged key is skipped, unless this update has altered its property: a new `margin` resets
    // `marginTop`. So each key's last value is noted together with what the style showed for it.
    const shown = (property: string): string => style.getPropertyValue(propertyName(property))
    const before = new Map(
      Object.entries(isAttributes(previous) ? previous : {}).map(([property, item]) => [
        property,
        `${item};${shown(property)}`,
      ]),
    )
    writeEntries(value, previous, (property, item) => {
      const name = propertyName(property)
      // Refuses what has no text, such as a function.
      toText(element, `style.${property}`, item)
      if (before.has(property) && before.get(property) === `${item};${shown(property)}`) return
      const [text = "", important] = propertyValue(name, item).split(/!(important)$/)
      style.setProperty(name, text, important ?? "")
    })
  }
  if (previous !== undefined && element.getAttribute(key) === "") element.removeAttribute(key)
}

const writeDataset: Writer = (element, key, value, previous) => {
  if (!isNothing(value) && !isAttributes(value)) {
    refuseAttribute(element, key, `is ${describe(value)}. Pass an object.`)
  }
  writeEntries(value, previous, (name, item) =>
    writeAttribute(element, `data-${hyphenate(name)}`, item),
  )
}

/** On an element: the wait for it to be attached. */
const FOCUSING = Symbol()

export function setFocus(element: HTMLElement, focused: boolean): void {
  whenAttached(element, FOCUSING, focused && (() => element.focus()))
  if (!focused) element.blur?.()
}

/** For any key without a writer of its own, the value decides. */
export const writeAny: Writer = (element, key, value, previous) => {
  if (isFunction(previous)) for (const type of eventNames(key)) unlisten(element, type, previous)
  if (isFunction(value)) {
    if (!isNothing(previous) && !isFunction(previous)) writeAny(element, key, null, previous)
    for (const type of eventNames(key)) listen(element, type, value)
  } else if (kindOfKey(key) === "focus") {
    setFocus(element as HTMLElement, !!value)
  } else if (takesProperty(element, key, value ?? previous)) {
    writeProperty(element, key, value)
  } else {
    if (key === "value") (element as Field)[GIVEN] = value
    // An option's `false` is a choice like any other, and not the absence of the attribute.
    const isChoice = key === "value" && typeof value === "boolean" && element.localName === "option"
    writeAttribute(element, key, isChoice ? `${value}` : value)
    if (previous !== undefined && kindOfKey(key) === "limit") syncControl(element)
  }
}

/** Whether a custom element gets this value as a property, which keeps its type and identity. */
export const takesProperty = (element: Element, key: string, value: unknown): boolean =>
  (element as WithProps)[PROPS]?.has(key) ||
  (isObject(value) && !/^(aria|data)[-A-Z]/.test(key) && isCustomElement(element))

export function writerFor(kind: KeyKind): Writer {
  if (kind === "style") return writeStyle
  if (kind === "dataset") return writeDataset
  return kind === "property" ? writeProperty : writeAny
}
