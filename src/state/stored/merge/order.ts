/**
 * The order of a container that both sides have changed. Each side is taken to have moved as few items
 * as explain its order. Their order leads, unless we have moved more than half of the items, which
 * counts as a sort. What the other side has added or moved is put before the item that follows it
 * there.
 */

import type { Part } from "../../shared/parts.js"

/** The items outside the longest run that is still in its old order. */
function findMoved(items: Part[]): Part[] {
  /** For each length, the run of that length which ends in the smallest old index. */
  const runs: Run[] = []
  interface Run {
    _last: Part
    _before: Run | undefined
  }
  for (const item of items) {
    let [low, high] = [0, runs.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((runs[middle] as Run)._last._index < item._index) low = middle + 1
      else high = middle
    }
    runs[low] = { _last: item, _before: runs[low - 1] }
  }
  const moved = new Set(runs.length < items.length ? items : [])
  for (let run = runs.at(-1); run && moved.size; run = run._before) moved.delete(run._last)
  return [...moved]
}

/**
 * The lists hold the same part for the same item: its origin, if it has one. `common` has the
 * origins that neither side has taken out, and `inserted` those that we are known to have moved.
 */
export function mergeOrder(
  mine: Part[],
  theirs: Part[],
  common: Set<Part>,
  inserted: Set<Part>,
): Part[] {
  const movedIn = (items: Part[], known = new Set<Part>()): Set<Part> =>
    new Set([...known, ...findMoved(items.filter(item => common.has(item) && !known.has(item)))])
  const isSort = (moved: Set<Part>): boolean => moved.size * 2 > common.size
  const [myMoves, theirMoves] = [movedIn(mine, inserted), movedIn(theirs)]
  const isMineLeading = isSort(myMoves)
  const [lead, other] = isMineLeading ? [mine, theirs] : [theirs, mine]
  const [leadMoves, otherMoves] = isMineLeading ? [myMoves, theirMoves] : [theirMoves, myMoves]
  const staying = new Set(lead)
  // Where both have moved an item, or both have sorted, ours is the later save.
  for (const item of otherMoves) {
    if (!isMineLeading || !(myMoves.has(item) || isSort(theirMoves))) staying.delete(item)
  }
  const runsBefore = new Map<Part, Part[]>()
  let first: Part[] | undefined
  let run: Part[] = []
  for (const item of other) {
    if (!staying.has(item)) {
      run.push(item)
    } else if (isSort(leadMoves) || !leadMoves.has(item)) {
      // An item that was moved on its own takes no neighbours along.
      if (first && run.length) runsBefore.set(item, run)
      first ??= run
      run = []
    }
  }
  const result = first ?? []
  for (const item of staying) {
    for (const added of runsBefore.get(item) ?? []) result.push(added)
    result.push(item)
  }
  return result.concat(run)
}
