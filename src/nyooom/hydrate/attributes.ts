/**
 * The writers of attributes expect a new element. They leave alone what no argument names, and add
 * to a class or a style that they find. So a server's element is first rid of what would be wrong.
 * Removing all would be simpler, but without its `src` a frame is emptied, and a popover closes.
 */

import { type Dictionary, isFunction } from "../../observable/checks.js"
import { untracked } from "../../observable/scope/context.js"
import { isTick } from "../app/entries.js"
import { kindOfKey, SPELLED } from "../attributes/keys.js"
import { unwrap } from "../attributes/walk.js"
import { isText } from "../elements/argument-kinds.js"
import { attributeName, hyphenate } from "../elements/names.js"
import { remembered } from "../elements/remember.js"
import { type Field, GIVEN } from "../forms/fields.js"
import { hide } from "./hide.js"

/** One key of one of an element's attribute objects. */
export type Setting = [key: string, value: unknown, object: Dictionary]

type Finish = () => unknown

const nameOf = /* @__PURE__ */ remembered(attributeName)

/** Whether the element has just what this key would write, so that it can be left out. */
export function hasAlready(element: Element, key: string, value: unknown): boolean {
  const kind = kindOfKey(key)
  // A style is always written, as a strict CSP has blocked the server's.
  // So is a key such as `value`, since applying it makes its Control.
  if (kind === "style" || kind === "state") return false
  const name = nameOf(key)
  const isFixed = isText(value) || (value === true && SPELLED.test(name))
  return isFixed && element.getAttribute(name) === `${value}`
}

/** The writer of a `dataset` skips an entry that is null, and so would leave the server's. */
function writesData(dataset: unknown, name: string): boolean {
  try {
    return Object.entries(untracked(() => unwrap(dataset)) as Dictionary).some(
      ([key, value]) => value != null && `data-${hyphenate(key)}` === name,
    )
  } catch {
    // There is no dataset, or an Observable in it has thrown, which its binding will report.
    return false
  }
}

/** Whether a key may write the attribute `name`. */
function writes([key, value]: Setting, name: string): boolean {
  if (isFunction(value)) return false
  if (key === "dataset") return writesData(value, name)
  const written = key === "group" ? "checked" : attributeName(key.replace(/^\./, "")).toLowerCase()
  return (written === "classname" ? "class" : written) === name.toLowerCase()
}

/** Whether a write to a property would change what the server's element has. */
function wouldChange(element: Element, name: string, value: unknown, present: unknown): boolean {
  // A URL is read back in full, so its attribute is asked too.
  if (name !== "innerHTML")
    return value !== present && (!value || value !== element.getAttribute(name))
  // Markup is read back in the browser's own spelling.
  const parser = element.ownerDocument.createElement("template")
  parser.innerHTML = value as string
  return parser.innerHTML !== present
}

/**
 * Until the result is called, a write to this property goes through only if it changes something.
 * Many have an effect even when they do not: `src` loads again, and `innerHTML` makes new nodes.
 */
function holdBackRepeats(element: Element, name: string): Finish {
  const prototype = Object.getPrototypeOf(element)
  // user-changes.ts may have overridden this property already, to protect the user's entry.
  if (!(name in prototype) || Object.hasOwn(element, name)) return () => {}
  return hide(element, {
    get [name]() {
      return Reflect.get(prototype, name, element)
    },
    set [name](value: unknown) {
      if (wouldChange(element, name, value, this[name]))
        Reflect.set(prototype, name, value, element)
    },
  })
}

/** `setText` writes no `defaultValue` for a first value that is empty, so the server's would stay. */
function dropStaleDefault(field: Field, hasChildren: boolean): void {
  if (`${field[GIVEN] ?? ""}` || isTick(field)) return
  field.removeAttribute("value")
  if (!hasChildren) field.replaceChildren()
}

/**
 * Prepares an element for the `settings` of its attribute objects. `served` names the attributes that
 * the server has written. Settings that the element has already are taken out of their object, so
 * those must be copies. Call each of the results once the element has had its arguments.
 */
export function prepareAttributes(
  element: Element,
  served: string[],
  settings: Setting[],
  isCustom: boolean,
  hasChildren: boolean,
): Finish[] {
  const finishes: Finish[] = []
  for (const name of served) {
    const [only, another] = settings.filter(setting => writes(setting, name))
    if (!only) {
      element.removeAttribute(name)
      continue
    }
    const [key, value, object] = only
    if (!another && !isCustom && hasAlready(element, key, value)) {
      delete object[key]
    } else if (name === "class" || name === "style") {
      // Emptied and not yet removed, so that the attributes keep their order.
      if (name === "style") (element as HTMLElement).style.cssText = ""
      else element.setAttribute(name, "")
      finishes.push(() => element.getAttribute(name) || element.removeAttribute(name))
    }
  }
  for (const [key] of isCustom ? [] : settings) {
    if (key[0] === ".") finishes.push(holdBackRepeats(element, key.slice(1)))
    else if (key === "value" && "defaultValue" in element)
      finishes.push(holdBackRepeats(element, "defaultValue"), () =>
        dropStaleDefault(element as Field, hasChildren),
      )
  }
  return finishes
}

/** Whether a key gives the element its content, as `".innerHTML"` does, or a textarea's `value`. */
export const givesContent = (element: Element, [key]: Setting): boolean =>
  key === "value" ? "defaultValue" in element : /^\.(textContent|inner(Text|HTML))$/.test(key)
