import { isObservable, type ObservableLike } from "../observable/contract.js"
import { toSource } from "../observable/external.js"
import { isFunction, isObject } from "../observable/values.js"
import { refuseValue, toText } from "./attribute-text.js"
import { isAttributes, isList } from "./leaves.js"

function read(observable: ObservableLike<unknown>, tracked?: boolean): unknown {
  const source = toSource(observable)
  return tracked ? source.value : source._read()
}

/** A copy of a value with each Observable in it replaced by its value. */
export function unwrap(value: unknown, tracked?: boolean): unknown {
  if (!isObject(value)) return value
  if (isObservable(value)) return unwrap(read(value, tracked), tracked)
  if (isList(value)) return [...value].map(item => unwrap(item, tracked))
  if (!isAttributes(value)) return value
  return Object.fromEntries(Object.keys(value).map(key => [key, unwrap(value[key], tracked)]))
}

/** The names that a `class` value turns on. It copies nothing, since most rows have a class. */
export function classText(value: unknown, tracked?: boolean, element?: Element): string {
  if (isObservable(value)) return classText(read(value, tracked), tracked, element)
  if (isList(value)) return [...value].map(item => classText(item, tracked, element)).join(" ")
  if (!isAttributes(value)) return toText(element, "class", value)
  let text = ""
  for (const name in value) {
    let condition = value[name]
    while (isObservable(condition)) condition = read(condition, tracked)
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
