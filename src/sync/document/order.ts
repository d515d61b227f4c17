/**
 * Order keys. Each child has one, so that placing it changes nothing about its siblings.
 *
 * A key is a list of numbers, compared from the left. There is always room for another: between
 * [1] and [2] lies [1.5], and where numbers run out the list grows.
 *
 * Invariant: a key that `between` makes ends in the device and a count, so no two are equal.
 */

export type Order = number[]

export function compareOrders(left: Order, right: Order): number {
  for (let level = 0; level < left.length && level < right.length; level++) {
    const difference = (left[level] as number) - (right[level] as number)
    if (difference) return difference
  }
  return left.length - right.length
}

/**
 * `count` has to be higher at each call. `share` is how far from `low` to `high` the key should be,
 * which settles the order of items that two devices put in one gap.
 */
export function between(
  low: Order | undefined,
  high: Order | undefined,
  device: number,
  count: number,
  share: number,
): Order {
  const fits = (order: Order): boolean =>
    (!low || compareOrders(low, order) < 0) && (!high || compareOrders(order, high) < 0)
  const beside = (neighbour: Order | undefined, last: number): Order | false =>
    neighbour?.at(-2) === device && [...neighbour.slice(0, -1), last]
  // A device that goes on with its own run changes only the count. So its keys stay short, and the
  // runs that two devices add at one place are not shuffled together.
  const inRun = [beside(low, count), beside(high, -count)].find(order => order && fits(order))
  if (inRun) return inRun
  for (let level = 0; ; level++) {
    const [below, above] = [low?.[level], high?.[level]]
    const digits =
      below === undefined
        ? [(above ?? 1) - 1]
        : [below + ((above ?? below + 4) - below) * share, below + 1]
    for (const digit of digits) {
      const order = [...(low ?? []).slice(0, level), digit, device, count]
      if (below === undefined || fits(order)) return order
    }
  }
}
