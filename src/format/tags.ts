/** Values as JSON, with a tag for each thing that JSON lacks. docs/stored-format.md lists them. */

import { type Dictionary, describe, isObject } from "../observable/checks.js"
import { kindOf, toRaw } from "../observable/deep/tracker.js"

export const MARK = "$nyooom"
export const DEPTH_LIMIT = 1000
const PLAIN_DEPTH = 50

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

/** Whether `JSON.stringify` gives all of a value, which it does several times as fast as `encode`. */
function isPlainJSON(value: unknown, depth = 0): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0)
  if (!isObject(value))
    return typeof value === "string" || typeof value === "boolean" || value === null
  const kind = kindOf(value)
  // A cycle ends here too, and `encode` names it.
  if (depth > PLAIN_DEPTH || "toJSON" in value || MARK in value) return false
  if (kind !== "array" && kind !== "object") return false
  for (const item of kind === "array" ? (value as unknown[]) : Object.values(value)) {
    if (!isPlainJSON(item, depth + 1)) return false
  }
  return true
}

/**
 * The JSON text of a value. `name` starts the path in an error message. This and `decode` use
 * plain loops, since callbacks would overflow the stack before the depth limit is reached.
 */
export function encode(
  root: unknown,
  name: string,
  sortsKeys?: boolean,
): { _json: string; _hasTags: boolean } {
  if (!sortsKeys && isPlainJSON(root)) return { _json: JSON.stringify(root), _hasTags: false }
  const path: (string | number)[] = []
  const ancestors = new Set<unknown>()
  let hasTags = false

  function tag(type: string, json?: string): string {
    hasTags = true
    return `{"${MARK}":"${type}"${json ? `,"value":${json}` : ""}}`
  }

  function refuse(what: string): never {
    const steps = path.map(step => (typeof step === "number" ? `[${step}]` : `.${step}`))
    throw new TypeError(`${name}${steps.join("")} is ${what}. Store plain data, or pass a codec.`)
  }

  function visitContainer(value: object): string {
    const items: string[] = []
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        items.push(index in value ? visit(value[index], index) : tag("hole"))
      }
      return `[${items}]`
    }
    if (value instanceof Set) {
      for (const item of value) items.push(visit(item, items.length))
      return tag("Set", `[${items}]`)
    }
    if (value instanceof Map) {
      for (const [key, item] of value) {
        const step = typeof key === "string" ? key : items.length
        items.push(`[${visit(key, step)},${visit(item, step)}]`)
      }
      return tag("Map", `[${items}]`)
    }
    const looksLikeTag = MARK in value
    for (const key of sortsKeys ? Object.keys(value).sort() : Object.keys(value)) {
      const [quoted, item] = [JSON.stringify(key), visit((value as Dictionary)[key], key)]
      items.push(looksLikeTag ? `[${quoted},${item}]` : `${quoted}:${item}`)
    }
    return looksLikeTag ? tag("Object", `[${items}]`) : `{${items}}`
  }

  function visit(given: unknown, step?: string | number): string {
    const value = toRaw(given)
    if (Object.is(value, -0)) return tag("number", '"-0"')
    if (typeof value === "number" && !Number.isFinite(value)) return tag("number", `"${value}"`)
    if (value === null || /^(string|number|boolean)$/.test(typeof value))
      return JSON.stringify(value)
    if (value === undefined) return tag("undefined")
    if (typeof value === "bigint") return tag("bigint", `"${value}"`)
    if (Object.getPrototypeOf(value) === Date.prototype) return tag("Date", JSON.stringify(value))
    if (step !== undefined) path.push(step)
    if (!kindOf(value)) refuse(describe(value))
    if (ancestors.has(value)) refuse("a cycle")
    if (ancestors.size >= DEPTH_LIMIT) tooDeep()
    ancestors.add(value)
    const json = visitContainer(value as object)
    ancestors.delete(value)
    path.pop()
    return json
  }

  return { _json: visit(root), _hasTags: hasTags }
}

const isPair = (item: unknown): item is [unknown, unknown] =>
  Array.isArray(item) && item.length === 2

function decodeItems(items: unknown[], depth: number): unknown[] {
  const array = new Array(items.length)
  for (const [index, item] of items.entries()) {
    if ((item as Dictionary | null)?.[MARK] !== "hole") array[index] = decode(item, depth + 1)
  }
  return array
}

function decodePairs(pairs: [unknown, unknown][], depth: number): [string, unknown][] {
  const decoded: [string, unknown][] = []
  for (const [key, item] of pairs)
    decoded.push([decode(key, depth + 1) as string, decode(item, depth + 1)])
  return decoded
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
  if (type === undefined) return Object.fromEntries(decodePairs(Object.entries(tree), depth))
  if (type === "Set" && Array.isArray(value)) return new Set(decodeItems(value, depth))
  if ((type === "Map" || type === "Object") && Array.isArray(value) && value.every(isPair)) {
    const pairs = decodePairs(value, depth)
    return type === "Map" ? new Map(pairs) : Object.fromEntries(pairs)
  }
  throw new SyntaxError("It has a tag that is damaged or unknown.")
}
