/** Tells a tuple or a grid, whose places matter, from a list, whose items do. */

import { isEqual } from "../../shared/compare.js"
import type { KeyOf } from "../../shared/keys.js"
import { childrenOf, identify, type Part } from "../../shared/parts.js"

/**
 * Whether an array without keys has kept its length on both sides, and can be merged place by place.
 * `wasSpliced` says that our side is known to have put items in or taken them out.
 */
export function isTuple(
  sides: [base: Part, mine: Part, theirs: Part],
  keyOf: KeyOf,
  wasSpliced?: boolean,
): boolean {
  const [base, mine, theirs] = sides.map(childrenOf) as [Part[], Part[], Part[]]
  const hasPlaces = (items: Part[]): boolean =>
    items.length === base.length && !items.some(item => item._hasMoved || keyOf(item._value))
  if (![base, mine, theirs].every(hasPlaces)) return false
  const differs = (item: Part): boolean => !isEqual(item._value, base[item._index]?._value)
  if (!mine.some(item => differs(item) && differs(theirs[item._index] as Part))) return true

  // From [1, 2] to [2, 3], both places were probably set, since numbers and rows are often equal by
  // chance. So an item at another index has moved only if the items are distinct strings or objects, if
  // we spliced, or if the array was only reordered.
  const isDistinct =
    base.every(item => item._kind === "object" || typeof item._value === "string") &&
    new Set(base.map(item => identify(item, keyOf))).size === base.length
  const hasMoved = (items: Part[]): boolean => {
    const isShifted = (item: Part): boolean => !!item._origin && item._origin._index !== item._index
    const isSorted = items.every(item => item._isSame)
    return (isDistinct || wasSpliced || isSorted) && items.some(isShifted)
  }
  return !hasMoved(mine) && !hasMoved(theirs)
}
