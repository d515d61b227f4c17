const MOODS = [
  "brisk",
  "calm",
  "eager",
  "faint",
  "glad",
  "hardy",
  "keen",
  "lofty",
  "merry",
  "noble",
]
const SHADES = ["amber", "azure", "coral", "ivory", "jade", "lilac", "ochre", "ruby", "slate"]
const THINGS = ["anchor", "bridge", "candle", "drum", "engine", "flute", "garden", "harbour"]

/** The same for every app, so that the checks know what each row has to show. */
export const labelFor = id =>
  `${MOODS[id % MOODS.length]} ${SHADES[id % SHADES.length]} ${THINGS[id % THINGS.length]}`

let lastId = 0

export const nextId = () => lastId + 1

export function buildRows(count, create = (id, label) => ({ id, label })) {
  const rows = new Array(count)
  for (let index = 0; index < count; index++) rows[index] = create(++lastId, labelFor(lastId))
  return rows
}

export function swapped(rows) {
  const next = rows.slice()
  next[1] = rows[998]
  next[998] = rows[1]
  return next
}
