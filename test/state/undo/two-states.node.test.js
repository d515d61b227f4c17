// Two StoredStates edit one board in turn, in every style of writing, and both undo and redo.
import { flush, MemoryStorage, StoredState, snapshot, undoable } from "nyooom"
import { expect, test } from "vitest"
import { range } from "../../support/helpers.js"
import { seeded } from "./random-edits.js"

const SEEDS = process.env.SEED
  ? [Number(process.env.SEED)]
  : range(Number(process.env.SEEDS ?? 100))

const card = slug => ({ slug, tags: [] })
const DEFAULTS = {
  todo: [card("a"), card("b")],
  done: [card("c")],
  columns: [
    { slug: "left", cards: [card("d")] },
    { slug: "right", cards: [] },
  ],
  archive: [],
}

/** Each list, as the object that holds it and its name there. */
const placesOf = values => [
  [values, "todo"],
  [values, "done"],
  ...[...values.columns, ...values.archive].map(column => [column, "cards"]),
]
const cardsOf = values => placesOf(values).flatMap(([holder, name]) => [...holder[name]])

function createEdits(values, random, nextName) {
  const pick = items => items[random(items.length)]
  const anyCopy = item => pick([item, item, { ...item }, snapshot(item)])
  function change([holder, name], edit) {
    if (random(2)) return edit(holder[name])
    const list = [...holder[name]]
    edit(list)
    holder[name] = random(3) ? list : list.map(anyCopy)
  }
  const insert = item =>
    change(pick(placesOf(values)), list => list.splice(random(list.length + 1), 0, item))
  function takeOut(item) {
    const place = placesOf(values).find(([holder, name]) => holder[name].includes(item))
    change(place, list => list.splice(list.indexOf(item), 1))
  }
  const withCard = edit => () => cardsOf(values).length && edit(pick(cardsOf(values)))
  return {
    add: () => insert(card(nextName())),
    mark: withCard(item => (item[nextName()] = true)),
    tag: withCard(item => item.tags.push(nextName())),
    move: withCard(item => [takeOut(item), insert(anyCopy(item))]),
    reverse: () => change(pick(placesOf(values)), list => list.reverse()),
    rebuild: () => (values.columns = values.columns.map(anyCopy)),
    addColumn: () =>
      change([values, "columns"], list => list.push({ slug: nextName(), cards: [] })),
    moveToNewColumn: withCard(item => {
      takeOut(item)
      change([values, "columns"], list => list.push({ slug: nextName(), cards: [anyCopy(item)] }))
    }),
    reverseColumns: () => change([values, "columns"], list => list.reverse()),
    moveColumn() {
      const [from, to] = random(3) ? ["columns", "archive"] : ["archive", "columns"]
      const column = pick(values[from])
      if (!column) return
      change([values, from], list => list.splice(list.indexOf(column), 1))
      change([values, to], list => list.push(anyCopy(column)))
    },
    remove: withCard(takeOut),
    removeColumn: () => change([values, "columns"], list => list.shift()),
  }
}

/** All the names in a board, each with the card that has it. Every edit makes up a new one. */
const namesOf = values =>
  cardsOf(snapshot(values)).flatMap(({ slug, tags, ...marks }) =>
    [slug, ...tags, ...Object.keys(marks)].map(name => [name, slug]),
  )

function run(seed) {
  const random = seeded(seed)
  const storage = new MemoryStorage()
  const [ours, theirs] = [0, 1].map(
    () => new StoredState(DEFAULTS, { storage, merge: true, key: "slug" }),
  )
  const history = undoable(ours)
  let serial = 0
  const edits = [ours, theirs].map(({ values }) =>
    createEdits(values, random, () => `n${serial++}`),
  )
  /** What the start had or the other state has added, and the cards that it has removed. */
  const kept = new Map(namesOf(ours.values))
  const removed = new Set()
  for (const _ of range(30)) {
    const before = new Map(namesOf(ours.values))
    const turn = random(3)
    // We remove nothing, so whatever goes missing was lost by undo or redo.
    const kinds = Object.keys(edits[0]).filter(kind => turn || !kind.startsWith("remove"))
    if (turn === 2) history[["undo", "undo", "redo"][random(3)]]()
    // One step of ours may have several edits, and so make copies that it drops again.
    const count = [1 + random(3), 1, 0][turn]
    for (const _ of range(count)) edits[turn][kinds[random(kinds.length)]]()
    flush()
    const names = namesOf(ours.values)
    const after = new Map(names)
    if (turn === 1) {
      for (const [name, slug] of after) if (!before.has(name)) kept.set(name, slug)
      for (const slug of before.values()) if (!after.has(slug)) removed.add(slug)
    }
    expect(snapshot(theirs.values)).toEqual(snapshot(ours.values))
    expect({
      doubled: names.length - after.size,
      back: [...removed].filter(slug => after.has(slug)),
      lost: [...kept].filter(([name, slug]) => !removed.has(slug) && !after.has(name)),
    }).toEqual({ doubled: 0, back: [], lost: [] })
  }
}

test.each(SEEDS)("undo and redo lose, double and bring back nothing: seed %i", run)

test.each(SEEDS)("edits elsewhere in the state hold no undo or redo back: seed %i", seed => {
  const random = seeded(seed)
  const options = { storage: new MemoryStorage(), merge: true, key: "slug" }
  const [ours, theirs] = [0, 1].map(() => new StoredState({ ...DEFAULTS, visits: 0 }, options))
  const history = undoable(ours)
  let serial = 0
  const edits = Object.values(createEdits(ours.values, random, () => `n${serial++}`))
  /** Does this ten times, each followed by their edit, and returns the board. */
  function repeat(action) {
    for (const _ of range(10)) {
      action()
      flush()
      theirs.values.visits++
      flush()
    }
    const { visits, ...board } = snapshot(ours.values)
    return board
  }
  const edited = repeat(() => {
    for (const _ of range(1 + random(3))) edits[random(edits.length)]()
  })
  expect(repeat(history.undo)).toEqual(DEFAULTS)
  expect(repeat(history.redo)).toEqual(edited)
})
