import { Mover } from "./moves.js"
import { END, lastNodeOf, mendRange, nodesOf, type Part } from "./parts.js"

/** The indices of a longest increasing run in `positions`, last first. Gaps are skipped. */
function longestIncreasing(positions: (number | undefined)[]): number[] {
  // `tails[n]` is the index that ends the run of length n + 1 with the lowest position.
  const tails: number[] = []
  const predecessors: (number | undefined)[] = []
  positions.forEach((position, index) => {
    if (position === undefined) return
    let low = 0
    let high = tails.length
    while (low < high) {
      const middle = (low + high) >> 1
      if ((positions[tails[middle] as number] as number) < position) low = middle + 1
      else high = middle
    }
    predecessors[index] = low ? tails[low - 1] : undefined
    tails[low] = index
  })
  const run: number[] = []
  for (let index = tails.pop(); index !== undefined; index = predecessors[index]) run.push(index)
  return run
}

/**
 * Puts `parts` into a range, in order, with the fewest moves. It goes by where the nodes really
 * are, so it also mends what other code has dragged or removed.
 */
export function arrange(start: Part, parts: Part[]): void {
  const parent = mendRange(start)
  const end = lastNodeOf(start)
  let cursor = start.nextSibling
  let settled = 0
  while (cursor === parts[settled]) cursor = lastNodeOf(parts[settled++] as Part).nextSibling
  if (settled === parts.length) return
  const positions = new Map<Node, number>()
  for (; cursor && cursor !== end; cursor = cursor.nextSibling)
    positions.set(cursor, positions.size)
  const rest = parts.slice(settled)
  const staying = positions.size ? longestIncreasing(rest.map(part => positions.get(part))) : []
  let mover: Mover | undefined
  for (let index = 0; index < rest.length; index++) {
    const part = rest[index] as Part
    const nextStaying = staying.at(-1)
    const next = nextStaying === undefined ? end : (rest[nextStaying] as Part)
    if (part === next) {
      staying.pop()
    } else if (part[END] || positions.has(part)) {
      for (const node of nodesOf(part)) {
        if (positions.has(node)) {
          mover ??= new Mover(parent)
          mover._move(node, next)
        } else {
          parent.insertBefore(node, next)
        }
      }
    } else {
      parent.insertBefore(part, next)
    }
  }
  mover?._finish()
}
