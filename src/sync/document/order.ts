/**
 * Order keys. Each child has one, so that placing it changes nothing about its siblings.
 *
 * A key is a list of numbers, compared from the left. There is always room for another: between
 * [1] and [2] lies [1.5], and where numbers run out the list grows.
 *
 * A run is the items that one device has added side by side. Their keys differ only in the last
 * two numbers.
 *
 * Invariant: a key that `between` makes ends in the device, a position in that device's run of
 * items, and a count. So no two are equal.
 */

export type Order = number[]

export function compareOrders(left: Order, right: Order): number {
  for (let level = 0; level < left.length && level < right.length; level++) {
    const difference = (left[level] as number) - (right[level] as number)
    if (difference) return difference
  }
  return left.length - right.length
}

/** Beyond this length, a key takes a fractional position in its run, so that keys stop growing. */
const LONG = 8

/**
 * `count` has to be higher at each call. `share` is how far from `low` to `high` the key should be,
 * which settles the order of items that two devices put in one gap.
 */
export function between(
  low: Order,
  high: Order | undefined,
  device: number,
  count: number,
  share: number,
): Order {
  const fits = (order: Order | false): boolean =>
    order && compareOrders(low, order) < 0 && (!high || compareOrders(order, high) < 0)
  const gapAt = (level: number): number => ((high?.[level] ?? NaN) - (low[level] as number)) * share
  const beside = (neighbour: Order | undefined, step: number): Order | false =>
    neighbour?.at(-3) === device &&
    Math.abs(step) > 0 && [...neighbour.slice(0, -2), (neighbour.at(-2) as number) + step, count]
  // A device that goes on with its own run changes only the position. So its keys stay short, and
  // the runs that two devices add at one place are not shuffled together.
  const inRun = [
    low.length > LONG && beside(low, gapAt(low.length - 2)),
    beside(low, 1),
    beside(high, -1),
  ].find(fits)
  if (inRun) return inRun
  for (let level = 0; ; level++) {
    const below = low[level]
    const digits =
      below === undefined ? [(high?.[level] ?? 1) - 1] : [below + (gapAt(level) || 1), below + 1]
    for (const digit of digits) {
      const order = [...low.slice(0, level), digit, device, 0, count]
      if (below === undefined || fits(order)) return order
    }
  }
}
