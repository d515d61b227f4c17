// `receive` is internal, so this file runs on the source only.
import { flush, State, undoable } from "nyooom"
import { expect, test } from "vitest"
import { receive } from "../../../src/observable/deep/record.js"
import { range } from "../../support/helpers.js"
import { cardEdits, cardsUnder, createBoard, otherEdits, print, seeded } from "./random-edits.js"

const SEEDS = range(Number(process.env.SEEDS ?? 100))
const ELSEWHERE = {}

function start(seed) {
  const random = seeded(seed)
  const state = new State(createBoard())
  let id = 100
  const edits = cardEdits(state.values, random, () => id++)
  const history = undoable(state, { limit: Infinity })
  return { random, values: state.values, history, edits, any: list => list[random(list.length)]() }
}

function travel(move, can) {
  for (let steps = 0; can.value; steps++) {
    expect(steps).toBeLessThan(1000)
    move()
  }
}

test("undo passes through the earlier states to the start, and redo to the end", () => {
  for (const seed of SEEDS) {
    const { random, values, history, edits, any } = start(seed)
    const all = [...Object.values(edits), ...otherEdits(values, random)]
    const cards = cardsUnder(values)
    const states = [print(values)]
    for (const _ of range(30)) {
      for (const _ of range(1 + random(3))) any(all)
      flush()
      states.push(print(values))
      if (random(5)) continue
      history.undo()
      if (random(2)) history.redo()
    }
    const end = print(values)
    for (const _ of range(2)) {
      travel(() => {
        history.undo()
        expect(states, `seed ${seed}`).toContain(print(values))
        if (random(2)) flush()
      }, history.canUndo)
      expect(print(values), `seed ${seed}`).toBe(states[0])
      expect(cardsUnder(values).every((card, index) => card === cards[index])).toBe(true)
      while (history.canRedo.value && print(values) !== end) history.redo()
      expect(print(values), `seed ${seed}`).toBe(end)
    }
  }
})

test("with received insertions in between, undo leaves the start and those insertions", () => {
  for (const seed of SEEDS) {
    const random = seeded(seed)
    const state = new State({ list: range(6) })
    const { values } = state
    const history = undoable(state)
    const place = () => random(values.list.length + 1)
    const theirs = []
    for (const turn of range(20)) {
      const own = values.list.flatMap((item, index) => (typeof item === "number" ? [index] : []))
      const index = own[random(own.length)]
      const kind = own.length ? random(4) : 0
      if (kind === 0) values.list.splice(place(), 0, 100 + turn)
      if (kind === 1) values.list.splice(index, 1)
      if (kind === 2) values.list[index] = 100 + turn
      if (kind === 3) values.list = values.list.filter((_, each) => each !== index)
      flush()
      if (random(2)) continue
      theirs.push(`theirs ${turn}`)
      receive(ELSEWHERE, () => values.list.splice(place(), 0, theirs.at(-1)))
    }
    const ofType = type => values.list.filter(item => typeof item === type)
    const end = ofType("number")
    travel(history.undo, history.canUndo)
    expect(ofType("number"), `seed ${seed}`).toEqual(range(6))
    expect(ofType("string").sort(), `seed ${seed}`).toEqual(theirs.sort())
    travel(history.redo, history.canRedo)
    expect(ofType("number"), `seed ${seed}`).toEqual(end)
    expect(ofType("string").sort(), `seed ${seed}`).toEqual(theirs)
  }
})

test("among received edits of a tree, undo and redo double nothing and take out nothing received", () => {
  for (const seed of SEEDS) {
    const { random, values, history, edits, any } = start(seed)
    // The user removes nothing here, so whatever goes missing was lost by undo or redo.
    const { add, rename, move, addThenRemove, swap, sort, reverse, remove } = edits
    const own = [add, rename, move, addThenRemove, swap, sort, reverse]
    const titles = () => new Map(cardsUnder(values).map(card => [card.id, card.title]))
    const kept = new Set(titles().keys())
    const removed = new Set()
    for (const _ of range(40)) {
      const before = titles()
      const turn = random(4)
      if (turn === 0) {
        receive(ELSEWHERE, () => any([add, rename, move, reverse, remove]))
        const after = titles()
        for (const [id, title] of after) if (before.get(id) !== title) kept.add(id)
        for (const id of before.keys()) if (!after.has(id)) removed.add(id)
      } else if (turn === 1) {
        any([history.undo, history.undo, history.redo])
      } else {
        any(own)
      }
      flush()
      const ids = cardsUnder(values).map(card => card.id)
      expect(ids.length, `doubled in seed ${seed}`).toBe(new Set(ids).size)
      expect(
        ids.filter(id => removed.has(id)),
        `brought back in seed ${seed}`,
      ).toEqual([])
      const lost = [...kept].filter(id => !removed.has(id) && !ids.includes(id))
      expect(lost, `lost in seed ${seed}`).toEqual([])
    }
  }
})
