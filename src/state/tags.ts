/** Values as JSON trees, with a tag for each thing that JSON lacks. docs/stored-format.md lists them. */

import { kindOf, toRaw } from "../observable/deep/tracker.js"
import { type Dictionary, describe, isObject, setOwn } from "../observable/values.js"

export const MARK = "$nyooom"
const DEPTH_LIMIT = 1000

function tooDeep(): never {
  throw new RangeError(`It is nested deeper than ${DEPTH_LIMIT} levels.`)
}

/** For values that a codec or `JSON.parse` handles. It goes level by level, so it cannot overflow. */
export function checkDepth<T>(value: T): T {
  const seen = new Set<unknown>([value])
  let level: object[] = kindOf(value) ? [value as object] : []
  for (let depth = 1; level.length; depth++) {
    if (depth > DEPTH_LIMIT) tooDeep()
    level = level
      .flatMap(each =>
        each instanceof Map
          ? [...each].flat()
          : each instanceof Set
            ? [...each]
            : Object.values(each),
      )
      .filter(child => kindOf(child) && !seen.has(child) && seen.add(child))
  }
  return value
}

/** `name` starts the path in an error message. */
export function encode(root: unknown, name: string): { _tree: unknown; _hasTags: boolean } {
  const path: (string | number)[] = []
  const ancestors = new Set<unknown>()
  let hasTags = false

  function tag(type: string, value?: unknown): unknown {
    hasTags = true
    return { [MARK]: type, value }
  }

  function refuse(what: string): never {
    const steps = path.map(step => (typeof step === "number" ? `[${step}]` : `.${step}`))
    throw new TypeError(`${name}${steps.join("")} is ${what}. Store plain data, or pass a codec.`)
  }

  function child(step: string | number, value: unknown): unknown {
    path.push(step)
    const tree = visit(toRaw(value))
    path.pop()
    return tree
  }

  function visitContainer(value: object): unknown {
    if (Array.isArray(value)) {
      return Array.from(value, (item, index) => (index in value ? child(index, item) : tag("hole")))
    }
    if (value instanceof Set)
      return tag(
        "Set",
        [...value].map((item, index) => child(index, item)),
      )
    if (value instanceof Map) {
      return tag(
        "Map",
        [...value].map((pair, index) => pair.map(half => child(index, half))),
      )
    }
    const tree: Dictionary = {}
    for (const key of Object.keys(value)) setOwn(tree, key, child(key, (value as Dictionary)[key]))
    return MARK in tree ? tag("Object", Object.entries(tree)) : tree
  }

  function visit(value: unknown): unknown {
    if (value === null || typeof value === "string" || typeof value === "boolean") return value
    if (value === undefined) return tag("undefined")
    if (typeof value === "bigint") return tag("bigint", `${value}`)
    if (typeof value === "number") {
      if (Object.is(value, -0)) return tag("number", "-0")
      return Number.isFinite(value) ? value : tag("number", `${value}`)
    }
    if (Object.getPrototypeOf(value) === Date.prototype)
      return tag("Date", (value as Date).toJSON())
    if (!kindOf(value)) refuse(describe(value))
    if (ancestors.has(value)) refuse("a cycle")
    if (ancestors.size >= DEPTH_LIMIT) tooDeep()
    ancestors.add(value)
    const tree = visitContainer(value as object)
    ancestors.delete(value)
    return tree
  }

  const tree = visit(toRaw(root))
  return { _tree: tree, _hasTags: hasTags }
}

const isPair = (item: unknown): item is [unknown, unknown] =>
  Array.isArray(item) && item.length === 2

export function decode(tree: unknown, depth = 1): unknown {
  if (!isObject(tree)) return tree
  const { [MARK]: type, value } = tree as Dictionary
  const text = typeof value === "string" ? value : undefined
  if (type === "undefined") return undefined
  if (type === "bigint" && /^-?\d+$/.test(text ?? "")) return BigInt(text as string)
  if (type === "number" && /^(NaN|-0|-?Infinity)$/.test(text ?? "")) return Number(text)
  if (type === "Date" && (value === null || !Number.isNaN(Date.parse(text ?? "")))) {
    return new Date(text ?? Number.NaN)
  }
  if (depth > DEPTH_LIMIT) tooDeep()
  const inner = (item: unknown): unknown => decode(item, depth + 1)
  const pairs = (items: [unknown, unknown][]): [never, unknown][] =>
    items.map(([key, item]) => [inner(key) as never, inner(item)])
  if (Array.isArray(tree)) {
    const array = new Array(tree.length)
    tree.forEach((item, index) => {
      if (item?.[MARK] !== "hole") array[index] = inner(item)
    })
    return array
  }
  if (type === undefined) return Object.fromEntries(pairs(Object.entries(tree)))
  if (Array.isArray(value)) {
    if (type === "Set") return new Set(value.map(inner))
    if (type === "Map" && value.every(isPair)) return new Map(pairs(value))
    if (type === "Object" && value.every(isPair)) return Object.fromEntries(pairs(value))
  }
  throw new SyntaxError("It has a tag that is damaged or unknown.")
}
