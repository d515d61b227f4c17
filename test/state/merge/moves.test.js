// Edits that cross, where an item changes its place. Theirs is saved first, and ours does not hear of it.
import { flush, MemoryStorage, snapshot } from "nyooom"
import superjson from "superjson"
import { describe, expect, test, vi } from "vitest"
import { range } from "../../support/helpers.js"
import { deaf, dump, open } from "../../support/storage.js"

function cross(defaults, ours, theirs, options) {
  const storage = new MemoryStorage()
  const create = () => open(defaults, { ...options, storage: deaf(storage) }).values
  const [first, second] = [create(), create()]
  theirs(first)
  flush()
  ours(second)
  flush()
  expect(snapshot(create())).toEqual(snapshot(second))
  return snapshot(second)
}

const items = ids => [...ids].map(id => ({ id }))
const node = (id, ...children) => ({ id, children })
const move = (from, to) => values => values[to].push(values[from].shift())
const swap =
  (left, right) =>
  ({ list }) =>
    ([list[left], list[right]] = [list[right], list[left]])
const nest =
  (inner, outer) =>
  ({ tree }) => {
    const parent = tree[outer]
    parent.children.push(...tree.splice(inner, 1))
  }
const board = { a: [{ id: 1, title: "", tags: [] }], b: [], c: [] }

describe.each([false, true])("whichever is saved first (swapped: %s)", isSwapped => {
  test.each([
    [
      "a move and an edit",
      board,
      move("a", "b"),
      ({ a }) => (a[0].title = "t"),
      { a: [], b: [{ id: 1, title: "t", tags: [] }], c: [] },
    ],
    [
      "a move as a copy, and an addition to the item",
      board,
      values => Object.assign(values, { a: [], b: [{ ...values.a[0], title: "t" }] }),
      ({ a }) => a[0].tags.push("x"),
      { a: [], b: [{ id: 1, title: "t", tags: ["x"] }], c: [] },
    ],
    ["a move and a removal", board, move("a", "b"), ({ a }) => a.pop(), { a: [], b: [], c: [] }],
    [
      "a move without a key, and an edit",
      { a: [{ title: "x", n: 0 }], b: [] },
      move("a", "b"),
      ({ a }) => a[0].n++,
      { a: [], b: [{ title: "x", n: 1 }] },
    ],
    [
      "a move down a tree, and an edit",
      { tree: [node(1), node(2)] },
      nest(0, 1),
      ({ tree }) => tree[0].children.push(node(3)),
      { tree: [node(2, node(1, node(3)))] },
    ],
    ["two swaps", { list: items("abcd") }, swap(0, 1), swap(2, 3), { list: items("badc") }],
    ["two swaps of strings", { list: [..."abcd"] }, swap(0, 1), swap(2, 3), { list: [..."badc"] }],
    [
      "two fields of an item without a key",
      { list: [{ a: 0, b: 0, c: 0 }] },
      ({ list }) => list[0].a++,
      ({ list }) => list.push({ n: list[0].b++ }),
      { list: [{ a: 1, b: 1, c: 0 }, { n: 0 }] },
    ],
    [
      "equal keys of different things",
      { users: [{ id: 1, name: "Ada" }], posts: [] },
      values => Object.assign(values, { users: [], posts: [{ id: 1, title: "Hi" }] }),
      ({ users }) => (users[0].name = "Eve"),
      { users: [], posts: [{ id: 1, title: "Hi" }] },
    ],
    [
      "an item in two lists",
      { a: items("x"), b: [] },
      ({ a, b }) => b.push({ ...a[0] }),
      ({ a }) => (a[0].n = 1),
      { a: [{ id: "x", n: 1 }], b: items("x") },
    ],
  ])("%s", (_, defaults, one, other, expected) => {
    const sides = isSwapped ? [other, one] : [one, other]
    expect(cross(defaults, ...sides, { merge: true })).toEqual(expected)
  })
})

describe.each([true, false])("the later save wins (merge: %s)", merge => {
  test.each([
    ["the place of an item", board, move("a", "b"), move("a", "c"), { a: [], b: board.a, c: [] }],
    [
      "a pair",
      { at: [0, 0] },
      values => (values.at = [3, 4]),
      values => (values.at = [1, 2]),
      { at: [3, 4] },
    ],
    [
      "a pair that looks shifted",
      { at: [1, 2] },
      values => (values.at = [2, 3]),
      values => (values.at = [5, 1]),
      { at: [2, 3] },
    ],
    [
      "a cell",
      {
        grid: [
          [0, 0],
          [0, 0],
        ],
      },
      ({ grid }) => (grid[0][0] = 2),
      ({ grid }) => (grid[0][0] = 1),
      {
        grid: [
          [2, 0],
          [0, 0],
        ],
      },
    ],
  ])("%s", (_, defaults, ours, theirs, expected) => {
    expect(cross(defaults, ours, theirs, { merge })).toEqual(expected)
  })
})

test("of two nodes moved under each other, one move counts", () => {
  const { tree } = cross({ tree: [node(1), node(2)] }, nest(0, 1), nest(1, 0))
  expect([[node(1, node(2))], [node(2, node(1))]]).toContainEqual(tree)
})

test("key matches only the items of arrays", () => {
  const [rename, restyle] = [({ user }) => (user.name = "b"), ({ user }) => (user.theme = "dark")]
  for (const sides of [
    [rename, restyle],
    [restyle, rename],
  ]) {
    expect(cross({ user: { name: "a", theme: "" } }, ...sides, { key: "name" })).toEqual({
      user: { name: "b", theme: "dark" },
    })
  }
})

test("a moved item keeps its object in a state that follows", () => {
  const first = open({ ...board, deep: { lists: [[]] } })
  const { values } = open({ ...board, deep: { lists: [[]] } }, { storage: first.storage })
  const [card] = values.a
  first.values.deep.lists[0].push({ ...first.values.a.pop(), title: "moved" })
  flush()
  expect(values.deep.lists[0][0]).toBe(card)
  expect(card.title).toBe("moved")
})

test("unsaved edits stay when another state saves, and are saved once they are valid", () => {
  const defaults = { rows: range(2).map(id => ({ id, title: "old" })) }
  const options = { merge: true, schema: { rows: rows => rows.every(row => row.title) } }
  const mine = open(defaults, options)
  const theirs = open(defaults, { ...options, storage: mine.storage })
  mine.values.rows.push({ id: 2, title: "" })
  mine.values.rows[0].title = "mine"
  flush()
  theirs.values.rows[1].title = "theirs"
  flush()
  const titles = ({ values }) => values.rows.map(row => row.title)
  expect([titles(mine), mine.state.status.value]).toEqual([["mine", "theirs", ""], "unsaved"])
  mine.values.rows[2].title = "new"
  flush()
  expect([titles(theirs), mine.state.status.value]).toEqual([["mine", "theirs", "new"], "saved"])
})

test.each(["todo", "done"])("a move is saved whole or not at all, if %s does not fit", full => {
  const entries = { todo: '[{"id":1}]', done: "[]" }
  const { values, storage, faults } = open({ todo: [], done: [], other: 0 }, { entries })
  const { setItem } = storage
  const spy = vi.spyOn(storage, "setItem").mockImplementation((key, text) => {
    if (key === full) throw new DOMException("Full", "QuotaExceededError")
    setItem.call(storage, key, text)
  })
  values.done.push(values.todo[0])
  values.todo.shift()
  expect([faults(), dump(storage)]).toEqual([[`quota ${full}`], entries])
  spy.mockRestore()
  values.other++
  expect([faults(), dump(storage)]).toEqual([[], { todo: "[]", done: '[{"id":1}]', other: "1" }])
})

test("an item that both have moved is not stored twice while one of its lists is invalid", () => {
  const storage = new MemoryStorage()
  const options = { merge: true, schema: { c: list => list.every(Boolean) } }
  const create = () => open(board, { ...options, storage: deaf(storage) }).values
  const [mine, theirs] = [create(), create()]
  mine.c.push(null)
  move("a", "c")(theirs)
  flush()
  move("a", "b")(mine)
  flush()
  const { a, b, c } = create()
  expect([...a, ...b, ...c]).toHaveLength(1)
  mine.c.pop()
  flush()
  expect(snapshot(create())).toEqual({ a: [], b: board.a, c: [] })
})

test("a codec's URLs and RegExps count as unchanged, though each read makes new ones", () => {
  const start = { doc: { home: new URL("https://a.example/"), count: 0, rules: [/a/, /b/] } }
  const { doc } = cross(
    start,
    ({ doc }) => [doc.count++, doc.rules.unshift(/ours/)],
    ({ doc }) => Object.assign(doc, { home: new URL("https://b.example/") }).rules.push(/theirs/),
    { codec: superjson },
  )
  expect([doc.home.href, doc.count, `${doc.rules}`]).toEqual([
    "https://b.example/",
    1,
    "/ours/,/a/,/b/,/theirs/",
  ])
})

describe("lists of numeric ids", () => {
  const start = { a: [1, 2], b: [], c: [], point: [0, 0], shapes: [] }
  const remove = ({ a }) => a.shift()

  test.each([
    ["two moves leave one", move("a", "b"), move("a", "c"), { b: [1] }],
    ["a removal beats a move", move("a", "b"), remove, {}],
    ["a tuple is no target", v => (v.point[0] = v.a.shift()), remove, { point: [1, 0] }],
    ["nor is a new array", v => v.shapes.push([v.a.shift(), 5]), remove, { shapes: [[1, 5]] }],
  ])("%s", (_, ours, theirs, expected) => {
    expect(cross(start, ours, theirs)).toEqual({ ...start, a: [2], ...expected })
  })
})
