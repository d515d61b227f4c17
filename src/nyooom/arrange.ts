import { Mover } from "./moves.js"
import { END, lastNodeOf, mendRange, nodesOf, type Part } from "./parts.js"

/** The indices of a longest increasing run in `positions`, last first. Gaps are skipped. */
function longestIncreasing(positions: (number | undefined)[]): number[] {
  // `tails[n]` is the index that ends the run of length n + 1 with the lowest position.
  const tails: number[] = []
  const predecessors: (number | undefined)[] = []
  const lastOf = (run: number): number => positions[tails[run] as number] as number
  positions.forEach((position, index) => {
    if (position === undefined) return
    let high = tails.length
    // Most positions extend the longest run, and need no search.
    let low = high && lastOf(high - 1) < position ? high : 0
    while (low < high) {
      const middle = (low + high) >> 1
      if (lastOf(middle) < position) low = middle + 1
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
  const rest = parts.slice(settled)
  // A node that is at its own index needs no entry, which keeps a swap in a long list cheap.
  const positions: (number | undefined)[] = new Array(rest.length)
  const displaced = new Map<Node, number>()
  let count = 0
  for (; cursor && cursor !== end; cursor = cursor.nextSibling, count++) {
    if (cursor === rest[count]) positions[count] = count
    else displaced.set(cursor, count)
  }
  const staying = count
    ? longestIncreasing(rest.map((part, index) => positions[index] ?? displaced.get(part)))
    : []
  let mover: Mover | undefined
  function put(node: Node, next: Node): void {
    if (count && node.parentNode === parent) {
      mover ??= new Mover(parent)
      mover._move(node, next)
    } else {
      parent.insertBefore(node, next)
    }
  }
  for (let index = 0; index < rest.length; index++) {
    const part = rest[index] as Part
    const nextStaying = staying.at(-1)
    if (index === nextStaying) {
      staying.pop()
      continue
    }
    const next = nextStaying === undefined ? end : (rest[nextStaying] as Part)
    if (part[END]) for (const node of nodesOf(part)) put(node, next)
    else put(part, next)
  }
  mover?._finish()
}
