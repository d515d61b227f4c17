/** Helpers for raw arrays, which may have holes, hold proxies, and be too long to spread. */

import { growthOf, type Splice } from "./record.js"
import { ABSENT, toRaw } from "./tracker.js"

/** The index that a key stands for in an array, or -1 for a key such as `length`. */
export function toIndex(key: unknown): number {
  const index = typeof key === "symbol" ? -1 : (key as number) >>> 0
  return `${index}` === String(key) && index < 2 ** 32 - 1 ? index : -1
}

export const itemAt = (array: unknown[], index: number): unknown =>
  index in array ? toRaw(array[index]) : ABSENT

/** What stood at `index` before the `splices` that led to `array`. */
export function itemBefore(splices: Splice[], array: unknown[], index: number): unknown {
  let position = index
  for (const splice of splices) {
    const offset = position - splice._index
    if (offset >= splice._removed.length) position += growthOf(splice)
    else if (offset >= 0) return itemAt(splice._removed, offset)
  }
  return itemAt(array, position)
}

/** Like `array.splice(index, count, ...items)`, but it keeps holes and takes any number of items. */
export function replaceItems(
  array: unknown[],
  index: number,
  count: number,
  items: unknown[],
): unknown[] {
  if (items.length < 1000 && !items.includes(undefined)) return array.splice(index, count, ...items)
  const removed = array.slice(index, index + count)
  const rest = items.concat(array.slice(index + count))
  array.length = index
  rest.forEach((item, offset) => {
    array[index + offset] = item
  })
  array.length = index + rest.length
  return removed
}
