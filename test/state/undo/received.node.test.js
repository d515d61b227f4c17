// `receive` is internal, so this file runs on the source only.
import { flush, State, snapshot, undoable } from "nyooom"
import { expect, test } from "vitest"
import { receive } from "../../../src/observable/deep/record.js"
import { trackerOf } from "../../../src/observable/deep/tracker.js"

const cards = (...ids) => ids.map(id => ({ id }))
const move = (from, index, to) => to.push(...from.splice(index, 1))

/** Each row: the start, the user's edit, the received edit, and the state after undo. */
test.each([
  ["another field stays", { a: 0, b: 0 }, v => v.a++, v => v.b++, { a: 0, b: 1 }],
  [
    "a field that was written again stays",
    { a: 0, b: 0 },
    v => [v.a++, v.b++],
    v => v.a++,
    { a: 2, b: 0 },
  ],
  ["a deleted key that was set again stays", { a: 0 }, v => delete v.a, v => (v.a = 1), { a: 1 }],
  [
    "an item returns beside its neighbours",
    { l: [1, 2, 3] },
    v => v.l.splice(1, 1),
    v => v.l.unshift(8, 9),
    { l: [8, 9, 1, 2, 3] },
  ],
  [
    "of equal items, the user's own goes",
    { l: [1, 2] },
    v => v.l.push(1),
    v => v.l.splice(1, 0, 1, 3),
    { l: [1, 1, 3, 2] },
  ],
  ["a tuple keeps its length", { l: [0, 0] }, v => v.l.fill(5), v => (v.l[0] = 7), { l: [7, 0] }],
  [
    "a value that was written elsewhere too stays",
    { l: [0, 0] },
    v => (v.l[0] = 5),
    v => v.l.splice(0, 2, 7, 5),
    { l: [7, 5] },
  ],
  [
    "a sort is undone around a new item",
    { l: [3, 1, 2] },
    v => v.l.sort(),
    v => v.l.splice(1, 0, 9),
    { l: [3, 1, 9, 2] },
  ],
  [
    "a sort brings nothing back",
    { l: [3, 1, 2] },
    v => v.l.sort(),
    v => v.l.shift(),
    { l: [3, 2] },
  ],
  [
    "a new item goes after a received sort",
    { l: cards(1, 3) },
    v => v.l.push({ id: 2 }),
    v => v.l.sort((a, b) => b.id - a.id),
    { l: cards(3, 1) },
  ],
  [
    "a new item that was edited stays",
    { l: [] },
    v => v.l.push({ id: 1 }),
    v => (v.l[0].done = true),
    { l: [{ id: 1, done: true }] },
  ],
  [
    "a moved item goes back with its edit",
    { a: cards(1), b: [] },
    v => move(v.a, 0, v.b),
    v => (v.b[0].done = true),
    { a: [{ id: 1, done: true }], b: [] },
  ],
  [
    "an item that was moved on stays",
    { a: cards(1), b: [], c: [] },
    v => move(v.a, 0, v.b),
    v => move(v.b, 0, v.c),
    { a: [], b: [], c: cards(1) },
  ],
  [
    "a moved item that was removed stays removed",
    { a: [1], b: [] },
    v => move(v.a, 0, v.b),
    v => v.b.pop(),
    { a: [], b: [] },
  ],
  [
    "an item whose old list is gone stays",
    { a: cards(1), b: [] },
    v => move(v.a, 0, v.b),
    v => delete v.a,
    { b: cards(1) },
  ],
  [
    "a selection is undone though its item was edited",
    { l: cards(1), chosen: null },
    v => (v.chosen = v.l[0]),
    v => (v.l[0].done = true),
    { l: [{ id: 1, done: true }], chosen: null },
  ],
  [
    "an old list takes the new one's edits",
    { l: cards(1, 2, 3) },
    v => (v.l = v.l.filter(card => card.id > 1)),
    v => v.l.splice(1, 1, { id: 4 }),
    { l: cards(1, 2, 4) },
  ],
  [
    "an old object takes its copy's edits",
    { o: { a: 0, b: 0 } },
    v => (v.o = { ...v.o, a: 1 }),
    v => v.o.b++,
    { o: { a: 0, b: 1 } },
  ],
  [
    "old items take their copies' edits",
    { l: cards(1, 2) },
    v => (v.l = v.l.map(card => ({ ...card, done: true }))),
    v => [v.l.shift(), Object.assign(v.l[0], { title: "b" })],
    { l: [{ id: 2, title: "b" }] },
  ],
  [
    "an assigned tuple keeps its length",
    { p: [0, 0] },
    v => (v.p = [2, 1]),
    v => (v.p[0] = 1),
    { p: [1, 0] },
  ],
  [
    "so it does if its numbers change places",
    { p: [0, 0] },
    v => (v.p = [1, 2]),
    v => v.p.reverse(),
    { p: [2, 1] },
  ],
  [
    "an assigned list of numeric ids doubles none",
    { l: [4, 3, 2, 1] },
    v => (v.l = [1, 2, 3, 4]),
    v => [v.l.shift(), v.l.push(5)],
    { l: [4, 5, 3, 2] },
  ],
  [
    "a moved copy goes back with its edit",
    { a: cards(1), b: [] },
    v => v.b.push({ ...v.a.pop() }),
    v => (v.b[0].done = true),
    { a: [{ id: 1, done: true }], b: [] },
  ],
  [
    "a moved copy that was moved on is not doubled",
    { a: cards(1), b: [], c: [] },
    v => v.b.push({ ...v.a.pop() }),
    v => move(v.b, 0, v.c),
    { a: [], b: [], c: cards(1) },
  ],
  [
    "members of a Set stay",
    { s: new Set([1]) },
    v => [v.s.delete(1), v.s.add(2)],
    v => v.s.add(3),
    { s: new Set([1, 3]) },
  ],
  [
    "an equal Date counts as the same",
    { d: new Date(0) },
    v => (v.d = new Date(1)),
    v => (v.d = new Date(1)),
    { d: new Date(0) },
  ],
])("%s", (_, data, own, received, expected) => {
  const state = new State(data)
  const history = undoable(state)
  own(state.values)
  flush()
  receive({}, () => received(state.values))
  const before = snapshot(state.values)
  history.undo()
  expect(snapshot(state.values)).toEqual(expected)
  expect(history.canUndo.value).toBe(false)
  history.redo()
  expect(snapshot(state.values)).toEqual(before)
})

test("a received edit is no step, and does not clear redo", () => {
  const state = new State({ a: 0, b: 0 })
  const history = undoable(state)
  state.values.a++
  history.undo()
  receive({}, () => state.values.b++)
  expect([history.canUndo.value, history.canRedo.value]).toEqual([false, true])
})

test("a step of which nothing is left is passed over", () => {
  const state = new State({ a: 0, b: 0 })
  const history = undoable(state)
  state.values.a++
  flush()
  state.values.b++
  receive({}, () => state.values.b++)
  history.undo()
  expect(state.values).toEqual({ a: 0, b: 2 })
})

test("what was received is forgotten with the steps that it concerns", () => {
  const state = new State({ list: [], byId: {} })
  const { list, byId } = state.values
  undoable(state, { limit: 3 })
  for (let id = 0; id < 100; id++) {
    byId[id] = list.push({ id })
    flush()
    receive({}, () => [list.pop(), delete byId[id]])
  }
  const { _received } = trackerOf(state.values)._recorders.at(-1)._ledger
  expect(_received.get(trackerOf(list))._removals).toHaveLength(3)
  expect(_received.get(trackerOf(byId))._keys.size).toBe(3)
})
