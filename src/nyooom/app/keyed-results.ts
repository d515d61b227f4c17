/** How a resource with a `key` gets its first result from the page that is being served or hydrated. */

import { decode } from "../../format/tags.js"
import { isFunction, isObject, isPlainObject } from "../../observable/checks.js"
import { type KeyedLoad, pageLoads } from "./page-loads.js"

/** How a load has ended. */
export interface Outcome {
  _value?: unknown
  _error?: unknown
}

/** A replacer for `JSON.stringify`, by which only equal inputs give the same text. */
function toComparable(_: string, value: unknown): unknown {
  if (typeof value === "symbol") throw new TypeError()
  // JSON has no bigint, and would write NaN and both infinities as null.
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)))
    return { [typeof value]: `${value}` }
  if (!isObject(value) && !isFunction(value)) return value
  // A Map or a URLSearchParams would be `{}`, whatever it holds.
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)]
  const entries = Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1))
  // So would a RegExp or a File, and those have no items to go by.
  if (!entries.length && !isPlainObject(value)) throw new TypeError()
  return Object.fromEntries(entries)
}

function nameOfLoad(key: string, input: unknown): string | undefined {
  try {
    return JSON.stringify([key, input], toComparable)
  } catch {
    return undefined
  }
}

/** How the page's load for this key and input has ended. Undefined if the page does not know. */
export function askPage(key: string, input: unknown, run: KeyedLoad["_run"]): Outcome | undefined {
  const page = pageLoads._current
  if (!page) return undefined
  const name = nameOfLoad(key, input)
  const { _sent: sent = page._sent?.[name as string], _failure: failure } =
    page._resultOf?.({ _key: key, _name: name, _run: run }) ?? {}
  try {
    // Decoding makes a copy, so no render sees what another has changed in a result.
    return sent === undefined ? failure : { _value: decode(sent) }
  } catch {
    // The page's data is damaged, so the resource loads as usual.
    return undefined
  }
}
