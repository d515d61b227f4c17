import { isFunction, isObject, refuse } from "../../observable/checks.js"
import { toSource } from "../../observable/interop/external.js"
import { isObservable, type ObservableLike } from "../../observable/sources/contract.js"
import { isAttributes, isList } from "../elements/argument-kinds.js"
import { refuseValue, toText } from "./attribute-text.js"

function read(observable: ObservableLike<unknown>, tracked?: boolean): unknown {
  const source = toSource(observable)
  return tracked ? source.value : source._read()
}

/** Counting levels finds a cycle for less than it costs to remember every object. */
const deeper = (depth: number): number =>
  depth < 1000 ? depth + 1 : refuse("nyooom", "a value contains itself. Remove the cycle.")

/** A copy of a value with each Observable in it replaced by its value. */
export function unwrap(value: unknown, tracked?: boolean, depth = 0): unknown {
  if (!isObject(value)) return value
  const inner = (item: unknown): unknown => unwrap(item, tracked, deeper(depth))
  if (isObservable(value)) return inner(read(value, tracked))
  if (isList(value)) return [...value].map(inner)
  if (!isAttributes(value)) return value
  return Object.fromEntries(Object.keys(value).map(key => [key, inner(value[key])]))
}

/** The names that a `class` value turns on. It copies nothing, since most rows have a class. */
export function classText(value: unknown, tracked?: boolean, element?: Element, depth = 0): string {
  const inner = (item: unknown): string => classText(item, tracked, element, deeper(depth))
  if (isObservable(value)) return inner(read(value, tracked))
  if (isList(value)) return [...value].map(inner).join(" ")
  if (!isAttributes(value)) return toText(element, "class", value)
  let text = ""
  for (const name in value) {
    let condition = value[name]
    for (let level = depth; isObservable(condition); level = deeper(level)) {
      condition = read(condition, tracked)
    }
    if (isFunction(condition)) refuseValue(element, `class.${name}`, condition)
    if (condition) text += ` ${name}`
  }
  return text
}

/** All that passes `test` in a value and in its arrays and plain objects, which may form cycles. */
export function findAll<T>(
  value: unknown,
  test: (value: unknown) => value is T,
  found: T[] = [],
  seen?: Set<unknown>,
): T[] {
  if (test(value)) {
    found.push(value)
  } else if ((Array.isArray(value) || isAttributes(value)) && !seen?.has(value)) {
    seen?.add(value)
    for (const key in value) {
      const item: unknown = value[key as never]
      // Most values are flat, and so get by without a Set.
      if (test(item)) found.push(item)
      else if (isObject(item)) {
        seen ??= new Set([value])
        findAll(item, test, found, seen)
      }
    }
  }
  return found
}
