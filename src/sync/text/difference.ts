/** At `index` of the old string, `count` code units give way to `added`. */
export type Hunk = [index: number, count: number, added: string]

/** How long a piece both strings must share for it to count as kept, unless one is shorter. */
const PIECE = 6
/** At how many places of the old string a piece is tried. */
const SAMPLES = 32

const splitsPair = (text: string, index: number): boolean =>
  (text.codePointAt(index - 1) ?? 0) > 0xffff

/** How many code units both strings start with, and how many they end with. */
function sharedEnds(from: string, to: string, caret: number): [head: number, tail: number] {
  const shortest = Math.min(from.length, to.length)
  let [head, tail] = [0, 0]
  function growTail(most: number): void {
    while (tail < most && from.at(-tail - 1) === to.at(-tail - 1)) tail++
    if (splitsPair(to, to.length - tail)) tail--
  }
  growTail(Math.min(shortest, to.length - caret))
  while (head < shortest - tail && from[head] === to[head]) head++
  if (splitsPair(to, head)) head--
  growTail(shortest - head)
  return [head, tail]
}

/**
 * Where a piece that both strings have starts in each. A piece that repeats may pair the wrong
 * places, so it is the last resort, and is then taken from about as far into each string. The
 * search starts in the middle, which halves the work that is left.
 */
function sharedPiece(from: string, to: string): [old: number, now: number] | undefined {
  const shortest = Math.min(PIECE, from.length, to.length)
  const samples = Math.min(SAMPLES, from.length)
  let repeated: [number, number] | undefined
  for (const size of shortest ? [4 * shortest, shortest] : []) {
    for (let sample = 0; sample < samples; sample++) {
      const old = Math.floor((from.length * ((sample + (samples >> 1)) % samples)) / samples)
      const piece = from.slice(old, old + size)
      const now = piece.length < size || splitsPair(from, old) ? -1 : to.indexOf(piece)
      if (now < 0 || !(old + now)) continue
      if (!to.includes(piece, now + 1)) return [old, now]
      const expected = (old * to.length) / from.length + size
      repeated ??= [old, to.lastIndexOf(piece, Math.max(now, expected))]
    }
  }
  return repeated
}

/**
 * What turns `from` into `to`, from left to right and without splitting a surrogate pair. Typing an
 * "a" after an "a" can be read in two ways, and `caret`, a position in `to`, says where it ended.
 *
 * One assignment can change many places, as `replaceAll` does. What lies between them has to keep
 * its characters, or two devices that did the same would each add it again. So the changed part is
 * split at a piece that both strings have, until there is none.
 */
export function difference(from: string, to: string, caret = to.length): Hunk[] {
  const hunks: Hunk[] = []
  const parts: [start: number, from: string, to: string, caret?: number][] = [[0, from, to, caret]]
  for (let part = parts.pop(); part; part = parts.pop()) {
    const [offset, before, after, end = after.length] = part
    const [head, tail] = sharedEnds(before, after, end)
    const start = offset + head
    const removed = before.slice(head, before.length - tail)
    const added = after.slice(head, after.length - tail)
    const piece = sharedPiece(removed, added)
    if (piece) {
      const [old, now] = piece
      parts.push(
        [start + old, removed.slice(old), added.slice(now)],
        [start, removed.slice(0, old), added.slice(0, now)],
      )
    } else if (removed || added) {
      hunks.push([start, removed.length, added])
    }
  }
  return hunks
}
