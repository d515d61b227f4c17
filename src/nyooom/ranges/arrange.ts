/**
 * Reorders the parts of a range with the fewest moves. A move is costly, and can lose the focus or
 * reload a frame. The parts that are already in the right order among themselves are a longest
 * increasing run of their present positions. Those stay, and all others are put in around them.
 *
 * The loops use no callbacks, which V8 would compile again after each garbage collection.
 */

import { seam } from "../elements/document.js"
import { nextOf } from "../elements/native-members.js"
import { endMoves, type Moves, put } from "./keep-focus.js"
import { END, lastNodeOf, mendRange, nodesOf, type Part } from "./parts.js"

const ABSENT = -1

/** Where each of `parts` is now, among the siblings from `first` up to `end`. */
function positionsOf(parts: Part[], first: Node | null, end: Node): number[] {
  const positions = new Array<number>(parts.length).fill(ABSENT)
  // A node that is at its own index needs no entry, which keeps a swap in a long list cheap.
  const displaced = new Map<Node, number>()
  for (let node = first, index = 0; node && node !== end; node = nextOf(node), index++) {
    if (index < parts.length && node === parts[index]) positions[index] = index
    else displaced.set(node, index)
  }
  for (let index = 0; displaced.size && index < parts.length; index++) {
    if (positions[index] === ABSENT)
      positions[index] = displaced.get(parts[index] as Part) ?? ABSENT
  }
  return positions
}

/** The indices of a longest increasing run in `positions`, last first. */
function longestIncreasing(positions: number[]): number[] {
  // `tails[n]` is the index that ends the run of length n + 1 with the lowest position.
  const tails: number[] = []
  const predecessors = positions.slice()
  for (let index = 0; index < positions.length; index++) {
    const position = positions[index] as number
    if (position === ABSENT) continue
    let low = 0
    let high = tails.length
    // Most positions extend the longest run, so the search starts at its end.
    for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
      if ((positions[tails[probe] as number] as number) < position) low = probe + 1
      else high = probe
    }
    predecessors[index] = low ? (tails[low - 1] as number) : ABSENT
    tails[low] = index
  }
  const run: number[] = []
  for (let index = tails.pop() ?? ABSENT; index !== ABSENT; index = predecessors[index] as number) {
    run.push(index)
  }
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
  while (settled < parts.length && cursor === parts[settled]) {
    cursor = nextOf(lastNodeOf(parts[settled++] as Part))
  }
  if (settled === parts.length) return
  const rest = parts.slice(settled)
  const staying = cursor === end ? [] : longestIncreasing(positionsOf(rest, cursor, end))
  let moves: Moves | undefined
  let nextStaying = staying.pop()
  for (let index = 0; index < rest.length; index++) {
    const part = rest[index] as Part
    const next = nextStaying === undefined ? end : (rest[nextStaying] as Part)
    if (part === next) nextStaying = staying.pop()
    else if (part[END]) for (const node of nodesOf(part)) moves = put(parent, node, next, moves)
    else moves = put(parent, part, next, moves)
  }
  if (moves) endMoves(moves)
  seam._placed?.(parent)
}
