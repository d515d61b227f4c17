/** Values as JSON, with a tag for each thing that JSON lacks. docs/stored-format.md lists them. */

import { type Dictionary, describe, isObject, setOwn } from "../observable/checks.js"
import { kindOf, toRaw } from "../observable/deep/tracker.js"

export const MARK = "$nyooom"
export const DEPTH_LIMIT = 1000

function tooDeep(): never {
  throw new RangeError(`It is nested deeper than ${DEPTH_LIMIT} levels.`)
}

/** For values that a codec or `JSON.parse` handles. Only a codec's can have cycles, and need `seen`. */
export function checkDepth<T>(value: T, seen?: Set<unknown>, depth = 1): T {
  if (!isObject(value) || (seen && (!kindOf(value) || seen.has(value)))) return value
  if (depth > DEPTH_LIMIT) tooDeep()
  seen?.add(value)
  const isCollection = value instanceof Map || value instanceof Set
  for (const child of isCollection ? [...value.keys(), ...value.values()] : Object.values(value)) {
    checkDepth(child, seen, depth + 1)
  }
  return value
}

const withSortedKeys = (fields: Dictionary): Dictionary =>
  Object.fromEntries(
    Object.keys(fields)
      .sort()
      .map(key => [key, fields[key]]),
  )

/**
 * The JSON text of a value. `name` starts the path in an error message.
 *
 * `JSON.stringify` is several times as fast as any code of ours. So it gets the value itself, and
 * only the containers on the way to a tag are copied. This and `decode` use plain loops, since
 * callbacks would overflow the stack before the depth limit is reached.
 */
export function encode(
  root: unknown,
  name: string,
  sortsKeys?: boolean,
): { _json: string; _hasTags: boolean } {
  /** The containers around the value that is being visited, and the step taken in each. */
  const ancestors: object[] = []
  const path: (string | number)[] = []
  let hasTags = false

  function tag(type: string, value?: unknown): object {
    hasTags = true
    return { [MARK]: type, value }
  }

  function refuse(what: string, depth: number): never {
    const steps = path
      .slice(0, depth)
      .map(step => (typeof step === "number" ? `[${step}]` : `.${step}`))
    throw new TypeError(`${name}${steps.join("")} is ${what}. Store plain data, or pass a codec.`)
  }

  function visitItems(items: unknown[], depth: number): unknown[] {
    let result = items
    for (let index = 0; index < items.length; index++) {
      path[depth] = index
      const item = index in items ? visit(items[index], depth + 1) : tag("hole")
      if (item === items[index]) continue
      if (result === items) result = [...items]
      result[index] = item
    }
    return result
  }

  function visitFields(fields: Dictionary, depth: number): Dictionary {
    let result = fields
    for (const key of Object.keys(fields)) {
      path[depth] = key
      const given = fields[key]
      const field = visit(given, depth + 1)
      if (field === given) continue
      if (result === fields) result = { ...fields }
      setOwn(result, key, field)
    }
    return result
  }

  function visitPairs(pairs: Iterable<[unknown, unknown]>, depth: number): unknown[] {
    const result: unknown[] = []
    for (const [key, item] of pairs) {
      path[depth] = typeof key === "string" ? key : result.length
      result.push([visit(key, depth + 1), visit(item, depth + 1)])
    }
    return result
  }

  function visit(given: unknown, depth: number): unknown {
    if (typeof given === "string" || typeof given === "boolean" || given === null) return given
    if (typeof given === "number") {
      if (Object.is(given, -0)) return tag("number", "-0")
      return Number.isFinite(given) ? given : tag("number", `${given}`)
    }
    if (given === undefined) return tag("undefined")
    if (typeof given === "bigint") return tag("bigint", `${given}`)
    const value = toRaw(given) as Dictionary
    const kind = kindOf(value)
    if (!kind) {
      const isDate = Object.getPrototypeOf(value) === Date.prototype
      return isDate ? tag("Date", value) : refuse(describe(value), depth)
    }
    ancestors[depth] = value
    if (depth >= DEPTH_LIMIT) {
      // A cycle leads here too, so other values need not be checked for one.
      const repeat = ancestors.findIndex((each, index) => ancestors.indexOf(each) < index)
      return repeat < 0 ? tooDeep() : refuse("a cycle", repeat)
    }
    if (kind === "map") return tag("Map", visitPairs(value as never, depth))
    if (kind === "set") return tag("Set", visitItems([...(value as never as [])], depth))
    // `JSON.stringify` would call a `toJSON` that is hidden, and a copy has none.
    const hasToJSON = "toJSON" in value
    if (Array.isArray(value)) return visitItems(hasToJSON ? value.slice() : value, depth)
    const fields = sortsKeys ? withSortedKeys(value) : hasToJSON ? { ...value } : value
    return MARK in fields
      ? tag("Object", visitPairs(Object.entries(fields), depth))
      : visitFields(fields, depth)
  }

  return { _json: JSON.stringify(visit(root, 0)), _hasTags: hasTags }
}

const isPair = (item: unknown): item is [unknown, unknown] =>
  Array.isArray(item) && item.length === 2

function decodeItems(items: unknown[], depth: number): unknown[] {
  const array = new Array(items.length)
  for (let index = 0; index < items.length; index++) {
    const item = items[index] as Dictionary | null
    if (item?.[MARK] !== "hole") array[index] = decode(item, depth + 1)
  }
  return array
}

function decodeFields(fields: Dictionary, depth: number): Dictionary {
  const result = { ...fields }
  for (const key of Object.keys(fields)) {
    if (isObject(fields[key])) setOwn(result, key, decode(fields[key], depth + 1))
  }
  return result
}

/** The value of parsed JSON that may hold tags. */
export function decode(tree: unknown, depth = 1): unknown {
  if (!isObject(tree)) return tree
  const { [MARK]: type, value } = tree as Dictionary
  const text = typeof value === "string" ? value : ""
  if (type === "undefined") return undefined
  if (type === "bigint" && /^-?\d+$/.test(text)) return BigInt(text)
  if (type === "number" && /^(NaN|-0|-?Infinity)$/.test(text)) return Number(text)
  if (type === "Date" && (value === null || !Number.isNaN(Date.parse(text)))) return new Date(text)
  if (depth > DEPTH_LIMIT) tooDeep()
  if (Array.isArray(tree)) return decodeItems(tree, depth)
  if (type === undefined) return decodeFields(tree as Dictionary, depth)
  if (type === "Set" && Array.isArray(value)) return new Set(decodeItems(value, depth))
  if ((type === "Map" || type === "Object") && Array.isArray(value) && value.every(isPair)) {
    const pairs: [string, unknown][] = []
    for (const pair of value) pairs.push(decodeItems(pair, depth) as [string, unknown])
    return type === "Map" ? new Map(pairs) : Object.fromEntries(pairs)
  }
  throw new SyntaxError("It has a tag that is damaged or unknown.")
}
