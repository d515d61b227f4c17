/** A small seeded generator. The result gives a whole number below its argument. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0
  return limit => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * limit)
  }
}

/** Text that differs whenever the data does, also in holes and in the order of keys. */
export function print(value) {
  if (value instanceof Date) return `Date(${+value})`
  if (value instanceof Map || value instanceof Set) return `<${print([...value])}>`
  if (typeof value !== "object" || !value) return String(value)
  const entries = Object.entries(value).map(([key, each]) => `${key}:${print(each)}`)
  return Array.isArray(value) ? `[${value.length}|${entries}]` : `{${entries}}`
}

const createCard = id => ({ id, title: `card ${id}`, cards: [] })

export const createBoard = () => ({
  cards: [0, 1, 2].map(id => ({ ...createCard(id), cards: [10, 20].map(n => createCard(n + id)) })),
  numbers: [0, 0, 1, 2],
  fields: { a: 1, b: 2, c: 3 },
  map: new Map(Object.entries({ a: { n: 1 }, b: 2, c: 3 })),
  set: new Set(["a", "b", "c"]),
  date: new Date(0),
})

export const cardsUnder = node => node.cards.flatMap(card => [card, ...cardsUnder(card)])

/** Edits of the tree of cards. `nextId` gives an id that no card has had. */
export function cardEdits(values, random, nextId) {
  const pick = list => list[random(list.length)]
  const parent = () => pick([values, ...cardsUnder(values)])
  const place = list => random(list.length + 1)
  const withCard = edit => () => {
    const holder = pick([values, ...cardsUnder(values)].filter(node => node.cards.length))
    if (holder) edit(holder, random(holder.cards.length))
  }
  const targetFor = card =>
    pick(
      [values, ...cardsUnder(values)].filter(
        node => node !== card && !cardsUnder(card).includes(node),
      ),
    ).cards
  return {
    add() {
      const { cards } = parent()
      cards.splice(place(cards), 0, createCard(nextId()))
    },
    rename: withCard(({ cards }, index) => (cards[index].title = `title ${nextId()}`)),
    remove: withCard(({ cards }, index) => cards.splice(index, 1)),
    move: withCard(({ cards }, index) => {
      const target = targetFor(cards[index])
      const [card] = cards.splice(index, 1)
      target.splice(place(target), 0, card)
    }),
    addThenRemove: withCard(({ cards }, index) => {
      targetFor(cards[index]).push(cards[index])
      cards.splice(index, 1)
    }),
    swap: withCard(({ cards }, index) => {
      const other = random(cards.length)
      ;[cards[index], cards[other]] = [cards[other], cards[index]]
    }),
    sort: () => parent().cards.sort((one, other) => one.id - other.id),
    reverse: () => parent().cards.reverse(),
    filter: withCard((holder, index) => {
      holder.cards = holder.cards.filter((_, each) => each !== index)
    }),
    copy: withCard(({ cards }, index) => {
      cards[index] = { ...cards[index], title: `title ${nextId()}` }
    }),
  }
}

export function otherEdits(values, random) {
  const key = () => "abcde"[random(5)]
  const index = () => random(values.numbers.length + 1)
  return [
    () => values.numbers.push(random(3)),
    () => values.numbers.pop(),
    () => values.numbers.shift(),
    () => values.numbers.unshift(random(3), undefined),
    () => values.numbers.splice(index(), random(3), random(3)),
    () => values.numbers.sort(),
    () => values.numbers.fill(random(3), index()),
    () => values.numbers.copyWithin(index(), index()),
    () => (values.numbers[index() + random(2)] = random(3)),
    () => delete values.numbers[index()],
    () => (values.numbers.length = index() + 1),
    () => (values.numbers = values.numbers.map(number => number + 1)),
    () => (values.fields[key()] = random(3)),
    () => delete values.fields[key()],
    () => (values.fields = { ...values.fields, [key()]: "text" }),
    () => values.map.set(key(), { n: random(3) }),
    () => values.map.delete(key()),
    () => random(4) || values.map.clear(),
    () => values.set.add(key()),
    () => values.set.delete(key()),
    () => random(4) || values.set.clear(),
    () => (values.date = new Date(random(1000))),
  ]
}
