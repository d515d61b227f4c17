interface Keyed {
  _key: unknown
}

/**
 * Finds the old row for each key. Returns the old rows in their new places, with gaps for new
 * keys, and those that are left over. Rows with the same key keep their order.
 */
export function match<Row extends Keyed>(old: Row[], keys: unknown[]): [Row[], leftOver: Row[]] {
  const rows = new Array<Row>(keys.length)
  // Most changes leave both ends of a list as they were, and those need no table.
  let start = 0
  let oldEnd = old.length
  let end = keys.length
  for (; start < oldEnd && start < end && old[start]?._key === keys[start]; start++) {
    rows[start] = old[start] as Row
  }
  while (start < oldEnd && start < end && old[oldEnd - 1]?._key === keys[end - 1]) {
    rows[--end] = old[--oldEnd] as Row
  }
  if (start === oldEnd) return [rows, []]

  // A key may repeat, so each has a queue of its new positions. `firstWith` gives the head of that
  // queue, and `nextAlike` leads from one position to the next.
  const firstWith = new Map<unknown, number | undefined>()
  const nextAlike = new Array<number | undefined>(end)
  // Only keys that are out of place go into the table, which keeps a swap in a long list cheap.
  for (let index = start; index < end; index++) {
    if (index >= oldEnd || old[index]?._key !== keys[index]) firstWith.set(keys[index], undefined)
  }
  for (let index = end - 1; index >= start; index--) {
    if (firstWith.has(keys[index])) {
      nextAlike[index] = firstWith.get(keys[index])
      firstWith.set(keys[index], index)
    } else {
      rows[index] = old[index] as Row
    }
  }
  const leftOver: Row[] = []
  for (let index = start; index < oldEnd; index++) {
    const row = old[index] as Row
    if (rows[index] === row) continue
    const position = firstWith.get(row._key)
    if (position === undefined) {
      leftOver.push(row)
    } else {
      firstWith.set(row._key, nextAlike[position])
      rows[position] = row
    }
  }
  return [rows, leftOver]
}
