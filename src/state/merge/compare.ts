/** Whether two values have the same content, and whether two items stand for the same thing. */

import { type Dictionary, isFunction, isObject } from "../../observable/checks.js"
import { kindOf, toRaw } from "../../observable/deep/tracker.js"
import { report } from "../../observable/scope/context.js"
import { DEPTH_LIMIT, encode } from "../format/tags.js"
import type { StoredStateOptions } from "../types.js"

/** What a codec gives may have cycles. Those count as different. */
export function isEqual(given: unknown, other: unknown, depth = 0): boolean {
  if (Object.is(given, other)) return true
  if (!isObject(given) || !isObject(other) || depth > DEPTH_LIMIT) return false
  const left = toRaw(given) as Dictionary
  const right = toRaw(other) as Dictionary
  const kind = kindOf(left)
  if (!kind || kind !== kindOf(right)) {
    return left instanceof Date && right instanceof Date && Object.is(+left, +right)
  }
  if (kind === "map" || kind === "set")
    return isEqual([...(left as never as [])], [...(right as never as [])], depth)
  if (Array.isArray(left)) {
    if (left.length !== right.length) return false
    for (let index = 0; index < left.length; index++) {
      if (index in left !== index in right || !isEqual(left[index], right[index], depth + 1))
        return false
    }
    return true
  }
  const keys = Object.keys(left)
  const otherKeys = Object.keys(right)
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string
    if (key !== otherKeys[index] || !isEqual(left[key], right[key], depth + 1)) return false
  }
  return keys.length === otherKeys.length
}

/** Equal for values with equal content. One that cannot be encoded equals only itself. */
export function fingerprint(value: unknown): unknown {
  if (!isObject(value)) return typeof value === "string" ? `'${value}` : value
  try {
    return encode(value, "", true)._json
  } catch {
    return toRaw(value)
  }
}

/** An item's key in a form to compare, or undefined if it has none. */
export type KeyOf = (item: unknown) => unknown

export function createKeyOf(key: StoredStateOptions["key"]): KeyOf {
  let hasFailed = false
  function chosen(item: Dictionary): unknown {
    try {
      return isFunction(key) ? key(item) : key && item[key as string]
    } catch (error) {
      // It meets the items of every array in the state, and one report says enough.
      if (!hasFailed) report(error)
      hasFailed = true
      return undefined
    }
  }
  return item => {
    const raw = toRaw(item) as Dictionary
    const found = kindOf(raw) === "object" ? (chosen(raw) ?? raw.id) : undefined
    return found == null ? undefined : `key ${String(fingerprint(found))}`
  }
}

export const identityOf = (item: unknown, keyOf: KeyOf): unknown => keyOf(item) ?? fingerprint(item)
