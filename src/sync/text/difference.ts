/** At `index` of the old string, `count` code units give way to `added`. */
export type Hunk = [index: number, count: number, added: string]

/** How long a piece both strings must share for it to count as kept, unless one is shorter. */
const PIECE = 6

const splitsPair = (text: string, index: number): boolean =>
  (text.codePointAt(index - 1) ?? 0) > 0xffff

/**
 * What turns `from` into `to`, from left to right and without splitting a surrogate pair. Typing an
 * "a" after an "a" can be read in two ways, and `caret`, a position in `to`, says where it ended.
 */
export function difference(from: string, to: string, caret = to.length, offset = 0): Hunk[] {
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
  const [removed, added] = [from, to].map(text => text.slice(head, text.length - tail)) as [
    string,
    string,
  ]
  const start = offset + head
  // One assignment can change several places, as `replaceAll` does. What lies between them has to
  // keep its characters, or two devices that did the same would each add it again.
  const size = Math.min(PIECE, removed.length, added.length)
  const stride = Math.ceil(removed.length / 32)
  for (let old = 0; size && old + size <= removed.length; old += stride) {
    const now = splitsPair(removed, old) ? -1 : added.indexOf(removed.slice(old, old + size))
    if (now < 0 || !(old + now)) continue
    return [
      ...difference(removed.slice(0, old), added.slice(0, now), undefined, start),
      ...difference(removed.slice(old), added.slice(now), undefined, start + old),
    ]
  }
  return removed || added ? [[start, removed.length, added]] : []
}
