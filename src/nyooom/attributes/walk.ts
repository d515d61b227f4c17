/** Looks through the arrays and plain objects of an attribute's value, for the Observables in them. */

import { isFunction, isObject, refuse } from "../../observable/checks.js"
import { toSource } from "../../observable/interop/external.js"
import { isObservable } from "../../observable/sources/contract.js"
import { isAttributes, isList } from "../elements/argument-kinds.js"
import { refuseValue, toText } from "./attribute-text.js"

/**
 * Gives what stands in the place of an object. A primitive keeps `walk` from going inside that object.
 * `isEntry` says that it is a value under a key.
 */
type Replace = (value: object, isEntry?: boolean) => unknown

/** A copy of a value's lists and plain objects, with each object in it passed through `replace`. */
function walk(value: unknown, replace: Replace, isEntry?: boolean, depth = 0): unknown {
  if (!isObject(value) && !isFunction(value)) return value
  // Counting levels finds a cycle for less than it costs to remember every object.
  if (depth > 1000) refuse("nyooom", "a value contains itself. Remove the cycle.")
  const item = replace(value, isEntry)
  if (item !== value || isObservable(item)) return walk(item, replace, isEntry, depth + 1)
  if (isList(item)) return Array.from(item, each => walk(each, replace, false, depth + 1))
  if (!isAttributes(item)) return item
  // Assigning `__proto__` to an empty object would set its prototype. In a spread copy it is a key.
  const copy = { ...item }
  for (const key in copy) copy[key] = walk(copy[key], replace, true, depth + 1)
  return copy
}

const read: Replace = value => (isObservable(value) ? toSource(value).value : value)

/** A copy of a value with each Observable in it replaced by its value, tracked. */
export const unwrap = (value: unknown): unknown => walk(value, read)

/** All that passes `test` in a value and in its arrays and plain objects, which may form cycles. */
export function findAll<T>(value: unknown, test: (value: unknown) => value is T): T[] {
  const found: T[] = []
  const seen = new Set<object>()
  walk(value, item => {
    if (test(item)) return found.push(item)
    return (Array.isArray(item) || isAttributes(item)) && !seen.has(item) && seen.add(item) && item
  })
  return found
}

/** In `{ selected: user }` only the truth of `user` counts, so it becomes `true` and is not walked. */
const readClass: Replace = (value, isEntry) =>
  (isEntry && isObject(value) && !isObservable(value)) || read(value)

function classNames(value: unknown, element: Element | undefined): string {
  if (Array.isArray(value)) return value.map(item => classNames(item, element)).join(" ")
  if (!isAttributes(value)) return toText(element, "class", value)
  let text = ""
  for (const name in value) {
    if (isFunction(value[name])) refuseValue(element, `class.${name}`, value[name])
    if (value[name]) text += ` ${name}`
  }
  return text
}

/** The names that a `class` value turns on, tracked. */
export const classText = (value: unknown, element?: Element): string =>
  classNames(walk(value, readClass), element)
