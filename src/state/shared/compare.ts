/**
 * Whether two values have the same content. `isEqual` minds the order of keys, and `fingerprint` does
 * not. A class instance equals only itself, unless it is a Date, a URL or a RegExp.
 */

import { DEPTH_LIMIT, encode } from "../../format/tags.js"
import { type Dictionary, isObject } from "../../observable/checks.js"
import { kindOf, toRaw } from "../../observable/deep/tracker.js"

/** Codecs such as superjson store these, and make new ones at each read. */
const isKnownByText = (value: object): boolean => value instanceof URL || value instanceof RegExp

/** What a codec gives may have cycles. Those count as different. */
export function isEqual(given: unknown, other: unknown, depth = 0): boolean {
  if (Object.is(given, other)) return true
  if (!isObject(given) || !isObject(other) || depth > DEPTH_LIMIT) return false
  const left = toRaw(given) as Dictionary
  const right = toRaw(other) as Dictionary
  const kind = kindOf(left)
  if (!kind || kind !== kindOf(right)) {
    if (isKnownByText(left) && isKnownByText(right)) return `${left}` === `${right}`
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
    return isKnownByText(value) ? `${value}` : toRaw(value)
  }
}
