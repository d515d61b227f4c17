import fc from "fast-check"
import { flush, snapshot, undoable } from "nyooom"
import { describe, expect, test } from "vitest"
import * as Y from "yjs"
import { device, meet, reopened, send } from "./devices.js"

const card = (id, more) => ({ id, title: id, ...more })
const node = (id, ...children) => ({ id, children })
const ids = list => list.map(item => item.id).join("")
const move = (from, index, to, place = to.length) => to.splice(place, 0, ...from.splice(index, 1))

/**
 * Makes two edits on devices that are apart, and checks the result once they have met. It does so
 * with either device as the winner of conflicts, and with `start` as defaults and as written data.
 */
function crossing(start, editA, editB, check, options) {
  for (const [clientA, clientB] of [
    [1, 2],
    [2, 1],
  ]) {
    for (const defaults of [start, {}]) {
      const [a, b] = [device(defaults, options, clientA), device(defaults, options, clientB)]
      if (defaults !== start) Object.assign(a.values, structuredClone(start))
      meet(a, b)
      editA(a.values)
      editB(b.values)
      meet(a, b)
      const result = snapshot(a.values)
      expect(snapshot(b.values)).toStrictEqual(result)
      expect(JSON.stringify(b.values)).toBe(JSON.stringify(result))
      expect(reopened(a, defaults, options)).toStrictEqual(result)
      expect([...a.errors, ...b.errors]).toEqual([])
      if (typeof check === "function") check(result)
      else expect(result).toStrictEqual(check)
      for (const state of [a, b]) state.dispose()
    }
  }
}

describe("items", () => {
  const board = { todo: [card("a"), card("b")], doing: [], done: [] }

  test.each([
    ["as the same object", values => move(values.todo, 0, values.done)],
    ["as a copy", values => values.done.push({ ...values.todo.shift() })],
    [
      "put in before it is taken out",
      values => {
        values.done.push(values.todo[0])
        values.todo.shift()
      },
    ],
    [
      "through new arrays",
      values => {
        values.done = [...values.done, snapshot(values.todo[0])]
        values.todo = snapshot(values.todo).slice(1)
      },
    ],
  ])("a move %s keeps the other device's edit", (_, edit) => {
    crossing(board, edit, values => (values.todo[0].title = "typed"), {
      todo: [card("b")],
      doing: [],
      done: [card("a", { title: "typed" })],
    })
  })

  test("two moves of one item leave one copy", () => {
    crossing(
      board,
      values => move(values.todo, 0, values.doing),
      values => move(values.todo, 0, values.done),
      ({ todo, doing, done }) => expect([ids(todo), ids([...doing, ...done])]).toEqual(["b", "a"]),
    )
  })

  test("a removal wins over a move and over an edit", () => {
    crossing(
      board,
      values => {
        values.todo[1].title = "typed"
        move(values.todo, 0, values.done)
      },
      values => (values.todo.length = 0),
      { todo: [], doing: [], done: [] },
    )
  })

  test("moves of different items both count", () => {
    const list = [..."abcd"].map(id => card(id))
    crossing(
      { list },
      values => move(values.list, 0, values.list, 1),
      values => move(values.list, 3, values.list, 2),
      values => expect(ids(values.list)).toBe("badc"),
    )
    crossing(
      { list },
      values => move(values.list, 0, values.list, 1),
      values => move(values.list, 1, values.list, 3),
      values => expect(ids(values.list)).toBe("acdb"),
    )
  })

  test("runs that two devices add are not shuffled together", () => {
    const pushAll = letters => values => {
      for (const letter of letters) {
        values.list.push(letter)
        flush()
      }
    }
    crossing({ list: ["-"] }, pushAll("abc"), pushAll("xyz"), ({ list }) =>
      expect(["-abcxyz", "-xyzabc"]).toContain(list.join("")),
    )
  })

  test("nodes moved under each other both stay, where they were", () => {
    const under = (child, parent) => values => {
      const siblings = values.tree[0].children
      const target = siblings[parent]
      move(siblings, child, target.children)
    }
    crossing({ tree: [node("p", node("x"), node("y"))] }, under(0, 1), under(1, 0), ({ tree }) =>
      expect([[node("p", node("x", node("y")))], [node("p", node("y", node("x")))]]).toContainEqual(
        tree,
      ),
    )
  })

  test("in a cycle an item gives way, even if a field was moved later", () => {
    crossing(
      {
        tree: [
          { ...node("x"), n: 1 },
          { ...node("y"), n: 1 },
        ],
      },
      ({ tree }) => {
        move(tree, 0, tree[1].children)
        flush()
        const { children } = tree[0]
        delete tree[0].children
        tree[0].children = children
      },
      ({ tree }) => move(tree, 1, tree[0].children),
      ({ tree }) => expect(["xy", "yx"]).toContain(ids(tree) + ids(tree[0]?.children ?? [])),
    )
  })

  test("an item that is wrapped in a new one, or outlives its parent, has moved", () => {
    const start = { tree: [node("p", node("x"))] }
    const edit = values => values.tree[0].children[0].children.push(node("n"))
    crossing(start, values => (values.tree = [...values.tree[0].children]), edit, {
      tree: [node("x", node("n"))],
    })
    crossing(start, values => values.tree.push(node("w", values.tree.pop())), edit, {
      tree: [node("w", node("p", node("x", node("n"))))],
    })
  })

  test("equal keys alone make no move", () => {
    crossing(
      { users: [{ id: 1, name: "n" }], posts: [] },
      values => {
        values.users.pop()
        values.posts.push({ id: 1, body: "b" })
      },
      values => (values.users[0].age = 3),
      { users: [], posts: [{ id: 1, body: "b" }] },
    )
  })

  test("`key` matches copies", () => {
    crossing(
      { list: [{ name: "a" }, { name: "b" }] },
      values => (values.list = values.list.map(item => ({ ...item, seen: true })).reverse()),
      values => (values.list[0].size = 1),
      {
        list: [
          { name: "b", seen: true },
          { name: "a", seen: true, size: 1 },
        ],
      },
      { key: "name" },
    )
  })

  test("an id that is a string moves between lists", () => {
    crossing(
      { todo: ["a", "b"], doing: [], done: [] },
      values => move(values.todo, 0, values.doing),
      values => move(values.todo, 0, values.done),
      ({ doing, done }) => expect([...doing, ...done]).toEqual(["a"]),
    )
  })
})

describe("arrays without keys", () => {
  test("a pair stays a pair", () => {
    crossing(
      { point: [0, 1] },
      values => (values.point = [1, 2]),
      values => (values.point = [3, 4]),
      ({ point }) => expect(["1,2", "3,4"]).toContain(`${point}`),
    )
  })

  test("cells of a grid are set one by one", () => {
    const row = () => ["", ""]
    crossing(
      { grid: [row(), row()] },
      values => (values.grid[0][1] = "x"),
      values => (values.grid = [row(), ["o", ""]]),
      ({ grid }) => expect(grid.join("|")).toBe(",x|o,"),
    )
  })

  test("a queue that keeps its length keeps both newcomers", () => {
    const cycle = value => values => {
      values.queue.shift()
      values.queue.push(value)
    }
    crossing({ queue: [1, 2] }, cycle(3), cycle(4), ({ queue }) =>
      expect(queue.sort()).toEqual([2, 3, 4]),
    )
  })
})

describe("keys", () => {
  test("two devices that make the same list keep the items of both", () => {
    const add = item => values => {
      values.days.mon ??= []
      values.days.mon.push(item)
    }
    crossing({ days: {} }, add("a"), add("b"), ({ days }) =>
      expect(days.mon.sort()).toEqual(["a", "b"]),
    )
  })

  test("an assigned object overrules only the fields that differ", () => {
    crossing(
      { user: { name: "n", theme: "light" } },
      values => (values.user = { theme: "light", name: "m" }),
      values => (values.user.theme = "dark"),
      { user: { name: "m", theme: "dark" } },
    )
  })

  test("different kinds at one place have one winner", () => {
    crossing(
      { value: null },
      values => (values.value = [1]),
      values => (values.value = { a: 1 }),
      ({ value }) => expect([[1], { a: 1 }]).toContainEqual(value),
    )
  })

  test("Maps and Sets merge by key and by member", () => {
    crossing(
      { map: new Map([[1, { n: 0 }]]), set: new Set(["old", card("c")]) },
      ({ map, set }) => {
        map.set("1", "text").get(1).n = 1
        set.add("both").delete("old")
        ;[...set][0].title = "typed"
      },
      ({ map, set }) => {
        map.get(1).m = 2
        ;[...set.add("both")][1].done = true
      },
      {
        map: new Map([
          [1, { n: 1, m: 2 }],
          ["1", "text"],
        ]),
        set: new Set([card("c", { title: "typed", done: true }), "both"]),
      },
    )
  })
})

describe("text", () => {
  const options = { text: ["notes"] }
  const edit = change => values => (values.notes = change(values.notes))

  test.each([
    ["both ends", "hello", text => `oh ${text}`, text => `${text}!`, "oh hello!"],
    ["one deletion twice", "a b c", () => "a c", () => "a c", "a c"],
    ["pairs with one first half", "😀", () => "😁", text => `${text}.`, "😁."],
    [
      "several places in one assignment",
      "one cat and another cat",
      text => text.replaceAll("cat", "dog"),
      text => text.replace("another", "a"),
      "one dog and a dog",
    ],
    ["wrapping", "ab", text => `(${text})`, () => "a", "(a)"],
  ])("%s", (_, notes, changeA, changeB, result) => {
    crossing({ notes }, edit(changeA), edit(changeB), { notes: result }, options)
    const inCard = change => values => edit(change)(values.cards[0])
    crossing(
      { cards: [{ notes }] },
      inCard(changeA),
      inCard(changeB),
      { cards: [{ notes: result }] },
      options,
    )
  })

  test("two devices that start a text keep both", () => {
    for (const start of [{}, { notes: "" }]) {
      const check = ({ notes }) => expect(["ab", "ba"]).toContain(notes)
      crossing(
        start,
        edit(() => "a"),
        edit(() => "b"),
        check,
        options,
      )
    }
  })

  test.each([
    ["a", "b", ["ab", "ba"]],
    ["a", "", ["a"]],
  ])("two devices that make one object, with %j and %j in it, keep both", (one, other, results) => {
    const write = notes => values => {
      values.days.mon ??= { notes: "" }
      values.days.mon.notes = notes
    }
    const check = ({ days }) => expect(results).toContain(days.mon.notes)
    crossing({ days: {} }, write(one), write(other), check, options)
  })

  test("clearing a default leaves what another device has added to it", () => {
    const [clear, add] = [edit(() => ""), edit(text => `${text}!`)]
    crossing({ notes: "hello" }, clear, add, { notes: "!" }, options)
  })

  test("a member of a Set is no text, even if it is the name of one", () => {
    const add = ({ tags }) => tags.add("notes")
    crossing({ tags: new Set() }, add, add, { tags: new Set(["notes"]) }, options)
  })

  const linesOf = count =>
    Array.from({ length: count }, (_, n) => `This is line ${n} of the text.\n`)

  test("one assignment can change ten thousand places", () => {
    const [a, b] = [1, 2].map(client =>
      device({ notes: linesOf(10_000).join("") }, options, client),
    )
    a.values.notes = a.values.notes.replaceAll("\n", "\n> ")
    b.values.notes = b.values.notes.replace("line 5000 ", "line five thousand ")
    const expected = b.values.notes.replaceAll("\n", "\n> ")
    meet(a, b)
    expect([a.values.notes, b.values.notes]).toEqual([expected, expected])
  }, 60_000)

  test("cutting the start and adding to the end leaves the lines between them alone", () => {
    const lines = linesOf(100)
    const shorten = text => `${text.replace(lines.slice(0, 20).join(""), "")}The end`
    const mend = text => text.replace("line 50 of", "line 50 in")
    const notes = lines.join("")
    crossing({ notes }, edit(shorten), edit(mend), { notes: shorten(mend(notes)) }, options)
  })

  test("any string can be assigned over any other", () => {
    const piece = fc.constantFrom("a", "b", " ", "😀", "😁", "a longer piece ")
    const text = fc.array(piece, { maxLength: 60, size: "max" }).map(pieces => pieces.join(""))
    fc.assert(
      fc.property(text, text, (from, to) => {
        const state = device({ notes: from }, options)
        state.values.notes = to
        expect(reopened(state, { notes: from }, options)).toEqual({ notes: to })
        state.dispose()
      }),
      { numRuns: 300 },
    )
  })

  test.each([[true], [false]])(
    "an update that comes before the flush takes nothing out",
    isFirst => {
      const [a, b] = [1, 2].map(client => device({ notes: "middle" }, options, client))
      if (!isFirst) a.values.notes = "middle."
      meet(a, b)
      b.values.notes = `first ${b.values.notes}`
      flush()
      a.values.notes = a.values.notes.replace("dd", "DD")
      Y.applyUpdate(a.doc, Y.encodeStateAsUpdate(b.doc))
      meet(a, b)
      expect(a.values.notes).toBe(isFirst ? "first miDDle" : "first miDDle.")
      expect(b.values.notes).toBe(a.values.notes)
    },
  )

  test("half a surrogate pair arrives as it is, and the text merges again afterwards", () => {
    const [a, b] = [1, 2].map(client => device({ notes: "" }, options, client))
    for (const notes of ["ab", "ab\ud83d", "ab😀", "ab\ud83d", "ab😀"]) {
      a.values.notes = notes
      send(a, b)
      expect(b.values.notes).toBe(notes)
    }
    a.values.notes += "!"
    b.values.notes = `>${b.values.notes}`
    meet(a, b)
    expect(a.values.notes).toBe(">ab😀!")
  })
})

test.each([
  ["shift", values => values.todo.shift()],
  ["filter", values => (values.todo = values.todo.filter(({ id }) => id !== "a"))],
])("an item that two devices have removed by %s comes back once if both undo", (_, remove) => {
  for (const meetsBetween of [true, false]) {
    const devices = [1, 2].map(client => device({}, {}, client))
    devices[0].values.todo = [card("a"), card("b")]
    meet(...devices)
    const histories = devices.map(each => undoable(each))
    for (const { values } of devices) remove(values)
    meet(...devices)
    histories[0].undo()
    if (meetsBetween) meet(...devices)
    histories[1].undo()
    meet(...devices)
    expect(devices.map(({ values }) => ids(values.todo))).toEqual(["ab", "ab"])
  }
})
