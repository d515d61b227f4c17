import { effect, flush, snapshot, undoable } from "nyooom"
import { SyncedState } from "nyooom/sync"
import { describe, expect, test, vi } from "vitest"
import * as Y from "yjs"
import { device, meet, reopened, send } from "./devices.js"

const pairOf = (defaults, options) => [1, 2].map(client => device(defaults, options, client))
const sizeOf = state => Y.encodeStateAsUpdate(state.doc).length

function bytesSentBy(state, edit) {
  flush()
  let bytes = 0
  state.doc.once("update", update => (bytes = update.length))
  edit()
  flush()
  return bytes
}

describe("values", () => {
  const sparse = [1]
  sparse[3] = undefined
  const names = ["", "__proto__", "constructor", "$nyooom", "a\nb", "a\tb", '"', "\ud800", "0"]

  test.each([
    ["numbers", [NaN, -0, Infinity, 0.1, 2n ** 70n]],
    ["nothing", { missing: undefined, empty: null }],
    ["holes", sparse],
    ["dates", [new Date(5), { at: new Date(6) }, new Set([new Date(7)])]],
    ["strings", ["", "text", "hole", "\ud800", "{}"]],
    ["names", Object.fromEntries(names.map(name => [name, [name]])).valueOf()],
    [
      "keys",
      new Map([NaN, 1, "1", 1n, null, undefined, { a: 1 }, { a: 1 }].map((key, n) => [key, n])),
    ],
    ["members", new Set([3, "3", NaN, undefined, {}, {}, [new Set([1])]])],
  ])("%s arrive, and serve as defaults", (_, value) => {
    const [a, b] = pairOf({})
    a.values.value = snapshot(value)
    send(a, b)
    expect(snapshot(b.values.value)).toEqual(value)
    expect(Object.keys(b.values.value)).toEqual(Object.keys(value))
    expect(reopened(device({}), { value })).toEqual({ value })
    expect([...a.errors, ...b.errors]).toEqual([])
  })

  test("the order of keys arrives, and so does an edit inside a key", () => {
    const [a, b] = pairOf({ map: new Map([..."abc"].map(key => [key, 0])) })
    a.values.map = new Map([...a.values.map].reverse())
    send(a, b)
    a.values.map.delete("c")
    a.values.map.set("c", 1).set({ n: 1 }, 2)
    send(a, b)
    ;[...a.values.map.keys()][3].n = 2
    send(a, b)
    expect([...snapshot(b.values.map).keys()]).toEqual(["b", "a", "c", { n: 2 }])
  })

  test("a member of a Set that has moved and left comes back at the end", () => {
    const state = device({ set: new Set("abc") })
    undoable(state)
    for (const edit of [() => new Set("cab"), () => new Set("ab"), set => set.add("c")]) {
      state.values.set = edit(state.values.set)
      flush()
    }
    expect([...reopened(state, { set: new Set("abc") }).set]).toEqual([..."abc"])
  })

  test("data nested 900 levels deep arrives", () => {
    const [a, b] = pairOf({})
    let value = "end"
    for (let level = 0; level < 450; level++) value = { list: [value] }
    a.values.value = value
    send(a, b)
    expect(JSON.stringify(b.values.value)).toBe(JSON.stringify(value))
  })

  test.each([
    [card => (card.run = () => {}), "cards[0].run is a function"],
    [card => (card.run = [1, new URL("a:b")]), "cards[0].run[1] is a URL"],
    [card => (card.run = { card }), "cards[0].run.card is a cycle"],
    [card => (card.run = new Map([[Symbol(), 1]])), "cards[0].run is a Map with a symbol as a key"],
  ])("what cannot be held is an event with its path, and the rest goes on", (edit, message) => {
    const [a, b] = pairOf({ cards: [{ id: 1 }] })
    edit(a.values.cards[0])
    a.values.cards[0].title = "kept"
    send(a, b)
    expect(a.errors).toMatchObject([{ reason: "unserializable", property: "cards" }])
    expect(a.errors[0].message.replace("an URL", "a URL")).toContain(message)
    expect(b.values.cards[0].title).toBe("kept")
    a.values.cards[0].run = [1, 2]
    send(a, b)
    expect(snapshot(b.values)).toEqual({ cards: [{ id: 1, title: "kept", run: [1, 2] }] })
    expect(a.errors).toHaveLength(1)
  })

  test("a value that was refused can be set back to what it was", () => {
    const [a, b] = pairOf({ value: { a: 1 } })
    a.values.value = () => {}
    flush()
    a.values.value = { a: 2 }
    send(a, b)
    expect(snapshot(b.values)).toEqual({ value: { a: 2 } })
  })

  test("an object in two places is edited in both, and received edits stay in one", () => {
    const [a, b] = pairOf({ list: [{ id: 1, n: 0 }], chosen: null })
    a.values.chosen = a.values.list[0]
    flush()
    a.values.chosen.n = 1
    send(a, b)
    expect([b.values.list[0].n, b.values.chosen.n]).toEqual([1, 1])
    b.values.chosen.n = 2
    send(b, a)
    expect([a.values.list[0].n, a.values.chosen.n]).toEqual([1, 2])
  })

  test("a frozen object is replaced by what is received", () => {
    const [a, b] = pairOf({})
    a.values.value = Object.freeze({ list: Object.freeze([1]) })
    send(a, b)
    b.values.value.list.push(2)
    send(b, a)
    expect(snapshot(a.values)).toEqual({ value: { list: [1, 2] } })
  })

  test("a received edit wakes only its own readers", () => {
    const [a, b] = pairOf({ list: [{ n: 0 }, { n: 0 }] })
    const runs = b.values.list.map(item => vi.fn(() => item.n))
    const stops = runs.map(run => effect(() => void run()))
    b.listChanged = vi.fn()
    a.values.list[1].n = 1
    send(a, b)
    expect(runs.map(run => run.mock.calls.length)).toEqual([1, 2])
    expect(b.listChanged).toHaveBeenCalledOnce()
    for (const stop of stops) stop()
  })
})

describe("defaults", () => {
  const defaults = { title: "new", tags: ["a", "b"], columns: [{ name: "todo", cards: [] }] }

  test("are never written, so a fresh device overwrites nothing", () => {
    const [used, fresh] = pairOf(defaults, { text: ["title"] })
    fresh.values.tags = ["a", "b"]
    flush()
    fresh.dispose()
    expect(fresh.doc.store.clients.size).toBe(0)
    used.values.title = "mine"
    meet(used, fresh)
    expect(used.values.title).toBe("mine")
  })

  test("stay removed, and a later release can add to them", () => {
    const state = device(defaults)
    delete state.values.title
    state.values.tags.shift()
    state.values.columns[0].cards.push(1)
    const later = { ...defaults, tags: ["z", "a", "b"], theme: "dark" }
    later.columns = [{ name: "todo", limit: 3, cards: [] }]
    expect(reopened(state, later)).toEqual({
      tags: ["z", "b"],
      columns: [{ name: "todo", limit: 3, cards: [1] }],
      theme: "dark",
    })
  })
})

describe("size", () => {
  test("a field edit and a move are small in a long list", () => {
    const state = new SyncedState({ list: [] })
    state.values.list = Array.from({ length: 2000 }, (_, id) => ({ id, done: false }))
    const { list } = state.values
    expect(bytesSentBy(state, () => (list[1000].done = true))).toBeLessThan(100)
    expect(bytesSentBy(state, () => list.push(list.shift()))).toBeLessThan(120)
    state.dispose()
  })

  test.each([
    ["behind one item", () => 1, 150],
    ["before one item", list => list.length - 1, 150],
    ["in the middle", list => list.length >> 1, 1000],
  ])("a thousand inserts %s keep order keys short", (_, indexIn, most) => {
    const state = device({ list: ["first", "last"] })
    const { list } = state.values
    let bytes
    for (let n = 0; n < 1000; n++)
      bytes = bytesSentBy(state, () => list.splice(indexIn(list), 0, n))
    expect(bytes).toBeLessThan(most)
    expect(reopened(state, { list: ["first", "last"] })).toEqual(snapshot(state.values))
  })

  test.each([[false], [true]])("what is removed leaves the document", hasHistory => {
    const state = device({ list: [] }, { text: ["notes"] })
    if (hasHistory) undoable(state)
    state.values.list.push({ notes: "n".repeat(5000), inner: [{ title: "t".repeat(5000) }] })
    flush()
    state.values.list.pop()
    flush()
    if (hasHistory) state.dispose()
    expect(sizeOf(state)).toBeLessThan(500)
  })
})

describe("undo", () => {
  test("takes back own characters and leaves the other's", () => {
    const [a, b] = pairOf({ notes: "one three" }, { text: ["notes"] })
    const history = undoable(a)
    a.values.notes = "one two"
    meet(a, b)
    b.values.notes = "> one t-wo"
    meet(a, b)
    history.undo()
    expect(a.values.notes).toBe("> one three-")
    history.redo()
    meet(a, b)
    expect(b.values.notes).toBe("> one t-wo")
  })

  test("goes back through typing and deleting, and forward again", () => {
    const state = device({ notes: "abc", step: 0 }, { text: ["notes"] })
    const history = undoable(state)
    const texts = ["abc", "ac", "c", "c😀d", "cx😀d", "", "new"]
    for (const notes of texts.slice(1)) {
      Object.assign(state.values, { notes, step: state.values.step + 1 })
      flush()
    }
    const textAfter = travel => () => [travel(), state.values.notes][1]
    expect(texts.slice(1).map(textAfter(history.undo))).toEqual(texts.slice(0, -1).reverse())
    expect(texts.slice(1).map(textAfter(history.redo))).toEqual(texts.slice(1))
  })

  test("of a removal brings the item back with what another device did meanwhile", () => {
    const [a, b] = pairOf({ list: [] }, { text: ["notes"] })
    a.values.list.push({ id: 1, notes: "n", done: false })
    meet(a, b)
    const [history, item] = [undoable(a), a.values.list[0]]
    a.values.list.pop()
    flush()
    history.undo()
    Object.assign(b.values.list[0], { notes: "n!", done: true })
    meet(a, b)
    expect(a.values.list[0]).toBe(item)
    expect(snapshot(a.values.list)).toEqual([{ id: 1, notes: "n!", done: true }])
  })

  test("of a removal keeps an item that another device has moved into the removed one", () => {
    const [a, b] = pairOf({ list: [..."px"].map(id => ({ id, inner: [] })) })
    const history = undoable(a)
    a.values.list.shift()
    b.values.list[0].inner.push(b.values.list.pop())
    meet(a, b)
    history.undo()
    meet(a, b)
    for (const { values } of [a, b])
      expect(snapshot(values.list)).toEqual([{ id: "p", inner: [{ id: "x", inner: [] }] }])
  })

  test("an item that another device brings back has lost what was done to it while it was out", () => {
    const [a, b] = pairOf({ list: [{ inner: [1] }] })
    const [history, item] = [undoable(a), b.values.list[0]]
    a.values.list.pop()
    meet(a, b)
    item.inner.pop()
    item.extra = true
    history.undo()
    meet(a, b)
    expect(b.values.list[0]).toBe(item)
    expect(snapshot(item)).toEqual({ inner: [1] })
  })

  test("brings back a default text that was cleared", () => {
    const [a, b] = pairOf({ notes: "hello" }, { text: ["notes"] })
    const history = undoable(a)
    a.values.notes = ""
    meet(a, b)
    history.undo()
    meet(a, b)
    expect([a.values.notes, b.values.notes]).toEqual(["hello", "hello"])
  })

  test("does not make a primitive that is added again the one that was removed", () => {
    const [a, b] = pairOf({ list: ["x"] })
    undoable(a)
    a.values.list.pop()
    flush()
    a.values.list.push("x")
    b.values.list.pop()
    meet(a, b)
    expect(snapshot(b.values.list)).toEqual(["x"])
  })

  test("puts a key back in its place on all devices, also as the second history", () => {
    const [a, b] = pairOf({ first: 1, second: 2 })
    undoable(a)
    const history = undoable(a)
    delete a.values.first
    meet(a, b)
    history.undo()
    meet(a, b)
    expect(Object.keys(b.values)).toEqual(["first", "second"])
  })

  test("leaves a getter a getter on the other device", () => {
    const [a, b] = [1, 2].map(() =>
      device({
        n: 1,
        get twice() {
          return this.n * 2
        },
      }),
    )
    const history = undoable(a)
    delete a.values.n
    meet(a, b)
    history.undo()
    meet(a, b)
    a.values.n = 4
    meet(a, b)
    expect([b.values.twice, a.errors, b.errors]).toEqual([8, [], []])
  })

  test("does not add a primitive again that another device's undo has brought back", () => {
    const [a, b] = [1, 2].map(client => device({ list: ["x", "y"] }, {}, client))
    const histories = [undoable(a), undoable(b)]
    for (const { values } of [a, b]) values.list.shift()
    flush()
    histories[1].undo()
    meet(a, b)
    expect(snapshot(a.values.list)).toEqual(["x", "y"])
    histories[0].undo()
    meet(a, b)
    for (const { values } of [a, b]) expect(snapshot(values.list)).toEqual(["x", "y"])
  })

  test("leaves the text of an item that another device has removed", () => {
    const [a, b] = pairOf({ list: [{ id: 1, notes: "a" }] }, { text: ["notes"] })
    const histories = [undoable(a), undoable(b)]
    a.values.list[0].notes = "ab"
    b.values.list.pop()
    for (const history of histories) {
      meet(a, b)
      history.undo()
    }
    meet(a, b)
    expect(a.values.list[0].notes).toBe("ab")
  })

  test("keeps a pair a pair when another device has swapped its numbers", () => {
    const [a, b] = [1, 2].map(client => device({ point: [0, 0] }, {}, client))
    const history = undoable(a)
    a.values.point = [1, 2]
    b.values.point[1] = 2
    flush()
    b.values.point = [2, 0]
    meet(a, b)
    history.undo()
    expect(snapshot(a.values.point)).toEqual([2, 0])
  })

  test("that makes a container an object again shows the document, and no unheard edits", () => {
    const [a, b] = pairOf({ box: { list: [1] } })
    const { list } = b.values.box
    const entries = a.doc.getMap("nyooom.entries")
    entries.set('\n"box"', ["[]", [1]])
    meet(a, b)
    list.push("unheard")
    entries.set('\n"box"', ["{}", [1]])
    meet(a, b)
    expect(snapshot(b.values)).toEqual({ box: { list: [1] } })
  })

  test("of one removal on two devices gives one item", () => {
    const states = pairOf({ list: [{ id: 1 }, "tag"] })
    for (const state of states) {
      const history = undoable(state)
      state.values.list.length = 0
      flush()
      history.undo()
    }
    meet(...states)
    expect(snapshot(states[0].values.list)).toEqual([{ id: 1 }, "tag"])
  })

  test.each([[0], [1]])("of a new key leaves what another device made there", winner => {
    const states = pairOf({ days: {} }, { text: ["notes"] })
    const [a, b] = [states[winner], states[1 - winner]]
    const history = undoable(a)
    a.values.days.mon = { notes: "a", list: ["a"] }
    flush()
    history.undo()
    b.values.days.mon = { notes: "b", list: ["b"] }
    meet(a, b)
    expect(snapshot(a.values.days)).toEqual({ mon: { notes: "b", list: ["b"] } })
  })
})

describe("arguments", () => {
  test.each([
    [[], {}, "the defaults are an Array"],
    [{}, null, "the options are null"],
    [{}, { name: 1 }, "name is a number"],
    [{}, { doc: {} }, "doc is an Object. Pass a Y.Doc"],
    [{}, { text: "title" }, "text is a string. Pass an array"],
    [{}, { key: 1 }, "key is a number"],
  ])("a wrong one is refused", (defaults, options, message) => {
    expect(() => new SyncedState(defaults, options)).toThrow(`SyncedState: ${message}`)
  })

  test("dispose writes what is pending, and then neither side follows the other", async () => {
    const [a, b] = pairOf({ n: 0, m: 0 })
    await a.ready
    expect(a.status.value).toBe("memory")
    a.values.n = 1
    a.dispose()
    a.values.n = 2
    b.values.m = 1
    meet(a, b)
    expect([snapshot(a.values), snapshot(b.values)]).toEqual([
      { n: 2, m: 0 },
      { n: 1, m: 1 },
    ])
  })
})
