/**
 * Reorders the parts of a range with the fewest moves. A move is costly, and can lose the focus or
 * reload a frame. The parts that are already in the right order among themselves are a longest
 * increasing run of their present positions. Those stay, and all others are put in around them.
 *
 * The loops go by index. V8 compiles a callback again after each garbage collection, and an iterator
 * is slow until it has been optimised.
 */

import { seam } from "../elements/document.js"
import { nextOf } from "../elements/native-members.js"
import { endMoves, type Moves, put } from "./keep-focus.js"
import { END, lastNodeOf, mendRange, nodesOf, type Part } from "./parts.js"

/** The last part of a run whose positions increase, which leads back to the others. */
interface Run {
  _part: Part
  _position: number
  _before: Run | undefined
}

/** The most `parts` that are in order among the siblings from `first` up to `end`, last first. */
function findStaying(parts: Part[], first: Node | null, end: Node): Part[] {
  const positions = new Map<Node, number>()
  for (let node = first; node && node !== end; node = nextOf(node)) {
    positions.set(node, positions.size)
  }
  // `runs[n]` is the run of length n + 1 that ends at the lowest position.
  const runs: Run[] = []
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Part
    const position = positions.get(part)
    if (position === undefined) continue
    let low = 0
    let high = runs.length
    // A binary search for the longest run that this part extends. Mostly that is the last one.
    for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
      if ((runs[probe] as Run)._position < position) low = probe + 1
      else high = probe
    }
    runs[low] = { _part: part, _position: position, _before: low ? runs[low - 1] : undefined }
  }
  const staying: Part[] = []
  for (let run = runs.pop(); run; run = run._before) staying.push(run._part)
  return staying
}

/**
 * Puts `parts` into a range, in order, with the fewest moves. It goes by where the nodes really
 * are, so it also mends what other code has dragged or removed. The parts go behind the node
 * `settled`, up to which the caller has found the range in order.
 */
export function arrange(start: Part, parts: Part[], settled: Part = start): void {
  const parent = mendRange(start)
  const end = lastNodeOf(start)
  const staying = findStaying(parts, nextOf(settled), end)
  let moves: Moves | undefined
  let next = staying.pop() ?? end
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Part
    if (part === next) next = staying.pop() ?? end
    else if (part[END]) for (const node of nodesOf(part)) moves = put(parent, node, next, moves)
    else moves = put(parent, part, next, moves)
  }
  if (moves) endMoves(moves)
  seam._placed?.(parent)
}
