// Undo in one StoredState, while another on the same storage edits too.
import { flush, MemoryStorage, snapshot, undoable } from "nyooom"
import { describe, expect, test } from "vitest"
import { deaf, open } from "../../support/storage.js"

const move = (from, to) => to.push(from.shift())

/** Makes our edit and then theirs, and returns what both show after undo and after redo. */
function travel(defaults, ours, theirs, options) {
  const storage = new MemoryStorage()
  const [here, there] = [0, 1].map(() => open(defaults, { merge: true, ...options, storage }))
  const [history, theirHistory] = [undoable(here.state), undoable(there.state)]
  ours(here.values)
  flush()
  expect(theirHistory.canUndo.value).toBe(false)
  theirs(there.values)
  flush()
  return [history.undo, history.redo].map(go => {
    go()
    expect([...here.faults(), ...there.faults()]).toEqual([])
    expect(snapshot(there.values)).toEqual(snapshot(here.values))
    return snapshot(here.values)
  })
}

describe.each([
  ["id", undefined],
  ["slug", "slug"],
  ["slug", item => item.slug.trim()],
])("items with a %s, and key: %s", (name, key) => {
  const card = (id, fields) => ({ [name]: id, ...fields })
  const [a, b, c] = ["a", "b", "c"].map(id => card(id, { style: { wide: false } }))
  const edited = { ...b, note: "theirs" }

  test.each([
    [
      "a move, and an edit of the item",
      { todo: [b], done: [] },
      ({ todo, done }) => move(todo, done),
      ({ done }) => (done[0].note = "theirs"),
      { todo: [edited], done: [] },
      { todo: [], done: [edited] },
    ],
    [
      "a move, and another move",
      { todo: [b], doing: [], done: [] },
      ({ todo, doing }) => move(todo, doing),
      ({ doing, done }) => move(doing, done),
      { todo: [], doing: [], done: [b] },
      { todo: [], doing: [], done: [b] },
    ],
    [
      "a removal, and an addition",
      { todo: [a, b] },
      ({ todo }) => todo.pop(),
      ({ todo }) => todo.unshift({ ...c }),
      { todo: [c, a, b] },
      { todo: [c, a] },
    ],
    [
      "a list of copies, and an edit of one",
      { todo: [a, b, c] },
      values => (values.todo = snapshot(values.todo).slice(1)),
      ({ todo }) => (todo[0].note = "theirs"),
      { todo: [a, edited, c] },
      { todo: [edited, c] },
    ],
    [
      "a list of copies, and a removal of one",
      { todo: [a, b, c] },
      values => (values.todo = snapshot(values.todo).slice(1)),
      ({ todo }) => todo.shift(),
      { todo: [a, c] },
      { todo: [c] },
    ],
    [
      "a move of a copy, and an edit of it",
      { todo: [b], done: [] },
      ({ todo, done }) => done.push({ ...todo.pop() }),
      ({ done }) => (done[0].note = "theirs"),
      { todo: [edited], done: [] },
      { todo: [], done: [edited] },
    ],
    [
      "a filter that moves a copy, and an edit of it",
      { todo: [a, b], done: [] },
      values => {
        values.done = [...values.done, { ...values.todo[1] }]
        values.todo = values.todo.filter((_, index) => index !== 1)
      },
      ({ done }) => (done[0].note = "theirs"),
      { todo: [a, edited], done: [] },
      { todo: [a], done: [edited] },
    ],
    [
      "a filter, and an edit of an item that stayed",
      { todo: [a, b] },
      values => (values.todo = values.todo.filter((_, index) => index > 0)),
      ({ todo }) => (todo[0].note = "theirs"),
      { todo: [a, edited] },
      { todo: [edited] },
    ],
  ])("%s", (_, defaults, ours, theirs, undone, redone) => {
    expect(travel(defaults, ours, theirs, { key })).toEqual([undone, redone])
  })
})

test("`key` does not concern an object outside an array", () => {
  const [undone] = travel(
    { user: { name: "Ada", theme: "light" } },
    values => (values.user = { ...values.user, name: "Bo" }),
    ({ user }) => (user.theme = "dark"),
    { key: "name" },
  )
  expect(undone).toEqual({ user: { name: "Ada", theme: "dark" } })
})

test("a key that came before the step and went after it stays gone", () => {
  const storage = new MemoryStorage()
  const [here, there] = [0, 1].map(() => open({ step: 0, doc: {} }, { storage }))
  const history = undoable(here.state)
  here.values.step++
  flush()
  there.values.doc.draft = true
  flush()
  here.values.doc = { ...here.values.doc, title: "Ours" }
  flush()
  delete there.values.doc.draft
  flush()
  history.undo()
  flush()
  expect(snapshot(there.values)).toEqual({ step: 1, doc: {} })
})

const REMOVALS = [
  ["shift", values => values.board.todo.shift()],
  [
    "shift and a new array",
    ({ board }) => {
      board.todo.shift()
      board.todo = [...board.todo]
    },
  ],
  ["filter", ({ board }) => (board.todo = board.todo.filter(({ id }) => id !== "a"))],
  [
    "copies",
    values => (values.board = { todo: values.board.todo.slice(1).map(item => ({ ...item })) }),
  ],
]

describe.each(REMOVALS)("an item that two tabs have removed by %s", (_, remove) => {
  const defaults = { board: { todo: [..."abc"].map(id => ({ id, title: id })) } }

  test.each(["a", "edited"])("comes back once if both undo, with the title %s", title => {
    const storage = new MemoryStorage()
    const tabs = [0, 1].map(() => open(defaults, { merge: true, storage: deaf(storage) }))
    const histories = tabs.map(({ state }) => undoable(state))
    for (const { values } of tabs) remove(values)
    flush()
    histories[0].undo()
    flush()
    tabs[0].values.board.todo[0].title = title
    flush()
    dispatchEvent(new Event("pageshow"))
    expect(tabs[1].values.board.todo.length).toBe(3)
    histories[1].undo()
    flush()
    const expected = [{ id: "a", title }, ...defaults.board.todo.slice(1)]
    expect(snapshot(open(defaults, { storage }).values.board.todo)).toEqual(expected)
  })
})

describe.each(REMOVALS)("an item that we have removed by %s", (_, remove) => {
  const [a, b] = [..."ab"].map(id => ({ id, title: id }))
  const defaults = { board: { todo: [a, b] }, doing: [], done: [] }

  /** Each of their edits is saved and heard on its own. Returns what is stored after our undo. */
  function undoAfter(...theirEdits) {
    const storage = new MemoryStorage()
    const [here, there] = [0, 1].map(() => open(defaults, { merge: true, storage: deaf(storage) }))
    const [ours, theirs] = [undoable(here.state), undoable(there.state)]
    remove(here.values)
    for (const edit of theirEdits) {
      edit(there.values, theirs)
      flush()
      dispatchEvent(new Event("pageshow"))
    }
    ours.undo()
    flush()
    return snapshot(open(defaults, { storage }).values)
  }

  const removeAndUndo = [remove, (_, history) => history.undo()]
  const start = ({ board, doing }) => move(board.todo, doing)
  const finish = ({ doing, done }) => move(doing, done)

  test("stays where another tab has moved it after bringing it back", () => {
    const board = { todo: [b] }
    expect(undoAfter(...removeAndUndo, start)).toEqual({ board, doing: [a], done: [] })
    expect(undoAfter(...removeAndUndo, start, finish)).toEqual({ board, doing: [], done: [a] })
  })

  test("stays in a new list to which another tab has moved it after bringing it back", () => {
    const toNewList = ({ board, done }) => done.push({ id: "week", cards: [board.todo.shift()] })
    const done = [{ id: "week", cards: [a] }]
    expect(undoAfter(...removeAndUndo, toNewList)).toEqual({
      board: { todo: [b] },
      doing: [],
      done,
    })
  })

  test("comes back beside an equal item that another tab has added to another list", () => {
    const addEqual = ({ doing }) => doing.push({ ...a })
    expect(undoAfter(addEqual, finish)).toEqual({ ...defaults, done: [a] })
  })
})

describe.each([
  ["a new array", (values, item) => (values.done = [...values.done, item])],
  ["a new object", (values, item) => values.done.push({ id: "week", cards: [item] })],
])("an item that we have moved into %s", (_, place) => {
  const item = { id: "a" }
  const defaults = { columns: [{ id: "left", cards: [item] }], done: [] }

  test.each([false, true])("stays if its old list is removed (after a redo: %s)", redoes => {
    const storage = new MemoryStorage()
    const [here, there] = [0, 1].map(() => open(defaults, { merge: true, storage }))
    const history = undoable(here.state)
    place(here.values, here.values.columns[0].cards.pop())
    if (redoes) for (const go of [history.undo, history.redo]) go()
    flush()
    there.values.columns.pop()
    flush()
    history.undo()
    const expected = { columns: [], done: [] }
    place(expected, item)
    expect(snapshot(here.values)).toEqual(expected)
  })
})

describe.each([
  ["itself", item => item],
  ["as a copy", item => ({ ...item })],
])("an item that we have moved %s", (_, pass) => {
  const [a, b] = [{ id: "a" }, { id: "b" }]

  test.each([
    ["push", (values, column) => values.columns.push(column)],
    ["a new array", (values, column) => (values.columns = [...values.columns, column])],
  ])("into a column that we added by %s stays there, once another tab adds to that", (_, add) => {
    const [undone] = travel(
      { todo: [a], columns: [] },
      values => add(values, { id: "week", cards: [pass(values.todo.pop())] }),
      ({ columns }) => columns[0].cards.push({ ...b }),
    )
    expect(undone).toEqual({ todo: [], columns: [{ id: "week", cards: [a, b] }] })
  })

  test("out of a list by filter stays in its new list, once another tab deletes the old one", () => {
    const [undone] = travel(
      { lists: { todo: [a, b], done: [] } },
      ({ lists }) => {
        lists.done.push(pass(lists.todo[0]))
        lists.todo = lists.todo.filter(({ id }) => id !== "a")
      },
      ({ lists }) => delete lists.todo,
    )
    expect(undone).toEqual({ lists: { done: [a] } })
  })

  test("out of a column that we then copied returns, beside another tab's edit of that", () => {
    const [undone] = travel(
      { columns: [{ id: "week", cards: [a] }], done: [] },
      values => {
        values.done.push(pass(values.columns[0].cards[0]))
        values.columns[0].cards = []
        values.columns = values.columns.map(column => ({ ...column }))
      },
      ({ columns }) => columns[0].cards.push({ ...b }),
    )
    expect(undone).toEqual({ columns: [{ id: "week", cards: [b, a] }], done: [] })
  })
})

test("an item that we have moved out of a field stays in its list, once another tab sets that field", () => {
  const [a, b] = [{ id: "a" }, { id: "b" }]
  const [undone] = travel(
    { current: a, done: [] },
    values => {
      values.done.push(values.current)
      values.current = null
    },
    values => (values.current = { ...b }),
  )
  expect(undone).toEqual({ current: b, done: [a] })
})

describe("a step that makes copies", () => {
  const [a, b] = [{ id: "a" }, { id: "b" }]

  test("keeps an item that it moved out of a column, once another tab removes that", () => {
    const [undone] = travel(
      { columns: [{ id: "week", cards: [a] }], done: [] },
      values => {
        values.done = [...values.done, values.columns[0].cards[0]]
        values.columns = values.columns.map(column => ({ ...column, cards: [] }))
      },
      ({ columns }) => columns.pop(),
    )
    expect(undone).toEqual({ columns: [], done: [a] })
  })

  test("keeps an item that it added and then copied, once another tab edits that", () => {
    const [undone] = travel(
      { todo: [] },
      values => {
        values.todo.push({ ...a })
        values.todo = snapshot(values.todo)
      },
      ({ todo }) => (todo[0].note = "theirs"),
    )
    expect(undone).toEqual({ todo: [{ ...a, note: "theirs" }] })
  })

  test("takes over another tab's addition once, though it copied a column and then its list", () => {
    const [undone] = travel(
      { columns: [{ id: "week", cards: [1] }] },
      values => {
        values.columns = values.columns.map(column => ({ ...column }))
        values.columns[0].cards = []
      },
      ({ columns }) => columns[0].cards.push(2),
    )
    expect(undone.columns[0].cards.toSorted()).toEqual([1, 2])
  })

  test("is undone whole after an edit that has nothing to do with it", () => {
    const [undone] = travel(
      { todo: [a, b], count: 0 },
      values => {
        const last = values.todo[1]
        values.todo = values.todo.slice(0, 1)
        values.todo.unshift(last)
        values.todo = snapshot(values.todo)
      },
      values => values.count++,
    )
    expect(undone).toEqual({ todo: [a, b], count: 1 })
  })
})

test.each([
  ["new", ({ columns }, item) => columns.push({ id: "week", cards: [item] }), []],
  [
    "copied",
    (values, item) => (values.columns = [{ ...values.columns[0], cards: [item] }]),
    [{ id: "week", cards: [] }],
  ],
])("an item stays in a %s column that another tab has moved", (_, place, columns) => {
  const [undone] = travel(
    { todo: [{ id: "a" }], columns, archive: [] },
    values => place(values, values.todo.pop()),
    values => move(values.columns, values.archive),
  )
  expect(undone).toEqual({ todo: [], columns: [], archive: [{ id: "week", cards: [{ id: "a" }] }] })
})

test("a sort is undone after an addition and a removal that came in one save", () => {
  const [a, b, c, d] = [..."abcd"].map(id => ({ id }))
  const [undone] = travel(
    { todo: [a, b, c] },
    ({ todo }) => todo.reverse(),
    ({ todo }) => {
      todo.push({ ...d })
      todo.splice(1, 1)
    },
  )
  expect(undone).toEqual({ todo: [a, c, d] })
})

test("a new object that stays keeps what its own step did inside it", () => {
  const [undone] = travel(
    { todo: [] },
    ({ todo }) => {
      todo.push({ id: "a", title: "" })
      todo[0].title = "ours"
    },
    ({ todo }) => (todo[0].note = "theirs"),
  )
  expect(undone).toEqual({ todo: [{ id: "a", title: "ours", note: "theirs" }] })
})

test("a column that one step added, sorted and copied stands once after another tab's sort", () => {
  const [undone] = travel(
    { columns: [{ id: "a" }, { id: "b" }] },
    values => {
      values.columns = [...values.columns, { id: "new" }]
      values.columns.reverse()
      values.columns = values.columns.map(each => (each.id === "new" ? { ...each } : each))
    },
    ({ columns }) => columns.reverse(),
  )
  expect(undone.columns.map(({ id }) => id).sort()).toEqual(["a", "b", "new"])
})

test("a sort is redone with no double after another tab has removed all items but one", () => {
  const storage = new MemoryStorage()
  const defaults = { list: [..."abc"].map(id => ({ id })) }
  const [here, there] = [0, 1].map(() => open(defaults, { merge: true, storage }))
  const { undo, redo } = undoable(here.state)
  const sort = () => here.values.list.reverse()
  const remove = () => there.values.list.shift()
  for (const action of [sort, sort, remove, undo, remove, undo, redo]) {
    action()
    flush()
  }
  expect(snapshot(here.values.list)).toEqual([{ id: "b" }])
})
