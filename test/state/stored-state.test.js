import { flush, html, MemoryStorage, State, StoredState, snapshot } from "nyooom"
import { afterEach, describe, expect, test, vi } from "vitest"
import { z } from "zod"
import { range, recordMutations } from "../support/helpers.js"
import { dump, LoggingStorage, open } from "../support/storage.js"

afterEach(() => localStorage.clear())

describe("saving", () => {
  test("the first read gives the stored value, and nothing is written or changed for it", () => {
    const defaults = Object.freeze({ count: 0, settings: { a: 1, b: 2 }, added: [] })
    const { state, values, storage } = open(defaults, {
      prefix: "app:",
      entries: { "app:count": "5", "app:settings": '{"a":9}' },
    })
    const changed = vi.fn()
    state.addEventListener("change", changed)
    expect(values).toEqual({ count: 5, settings: { a: 9 }, added: [] })
    flush()
    expect([
      state instanceof State,
      state.status.value,
      storage.writes,
      changed.mock.calls,
    ]).toEqual([true, "saved", [], []])
    values.added.push(1)
    expect(defaults.added).toEqual([])
  })

  test("10,000 writes at any depth cost one setItem for each property", () => {
    const { state, values, storage } = open({ length: 0, deep: { list: [] }, echo: 0, idle: 0 })
    state.lengthChanged = () => values.echo++
    for (const index of range(5000)) {
      values.length++
      values.deep.list[0] = index
    }
    values.echo++
    flush()
    expect(storage.writes.sort()).toEqual(["deep", "echo", "length"])
    expect(dump(storage)).toEqual({ length: "5000", deep: '{"list":[4999]}', echo: "2" })
  })

  test("reads touch no storage", () => {
    const { values, storage } = open({ list: [] }, { entries: { list: "[1]" } })
    const getItem = vi.spyOn(storage, "getItem")
    expect([values.list[0], getItem.mock.calls]).toEqual([1, []])
  })

  test("localStorage is the default, and a function may give the storage", () => {
    new StoredState({ value: 0 }).value = 1
    new StoredState({ value: 0 }, { prefix: "f:", storage: () => localStorage }).value = 2
    flush()
    expect(dump(localStorage)).toEqual({ value: "1", "f:value": "2" })
  })

  test("a getter is not stored, an added property is, and a deleted one shows its default", () => {
    const { values, storage } = open(
      {
        count: 1,
        get doubled() {
          return this.count * 2
        },
      },
      { entries: { count: "4" } },
    )
    expect(values.doubled).toBe(8)
    delete values.count
    values.extra = true
    flush()
    expect([values.doubled, dump(storage)]).toEqual([2, { extra: "true" }])
  })

  test("reset removes only its own entries, and drops pending writes", () => {
    const { state, values, storage } = open(
      { a: 0, b: [] },
      { prefix: "p:", entries: { "p:a": "1", "p:b": "[1]", "p:other": "1" } },
    )
    const follower = open({ b: [] }, { prefix: "p:", storage })
    state.reset("a")
    expect(values).toEqual({ a: 0, b: [1] })
    values.b.push(2)
    state.reset()
    flush()
    expect([values, follower.values, dump(storage)]).toEqual([
      { a: 0, b: [] },
      { b: [] },
      { "p:other": "1" },
    ])
    expect(() => state.reset("typo")).toThrow(/no property "typo"/)
  })

  test("dispose saves what is pending, then neither saves nor follows", async () => {
    const { state, storage } = open({ value: 0 })
    const other = open({ value: 0 }, { storage })
    state.value = 1
    state.dispose()
    expect(other.state.value).toBe(1)
    other.state.value = 2
    flush()
    expect(state.value).toBe(1)
    state.value = 3
    flush()
    expect([dump(storage), state.status.value]).toEqual([{ value: "2" }, "memory"])
    await expect(state.update(() => {})).rejects.toThrow(/disposed/)
  })

  test("wrong arguments are named", () => {
    expect(() => new StoredState(5)).toThrow(/defaults are a number/)
    expect(() => new StoredState({}, { version: "2" })).toThrow(
      /version is 2\. Pass a whole number/,
    )
    expect(() => new StoredState({}, { codec: {} })).toThrow(/codec\.parse/)
    expect(() => new StoredState({}, { schema: z.object({}) })).toThrow(/one for each property/)
  })

  test("MemoryStorage acts as a Storage", () => {
    const storage = new MemoryStorage()
    storage.setItem("length", 1)
    expect([
      storage.length,
      storage.key(0),
      storage.key(1),
      storage.getItem("length"),
      storage.getItem("x"),
    ]).toEqual([1, "length", null, "1", null])
    storage.clear()
    expect(storage.length).toBe(0)
  })
})

describe("following", () => {
  function pair(defaults, options) {
    const first = open(defaults, options)
    return [
      first.values,
      open(defaults, { ...options, storage: first.storage }).values,
      first.storage,
    ]
  }

  test("a state in the same page follows in the same flush, without an echo", () => {
    const [writer, reader, storage] = pair({ a: 0, b: 0 })
    const view = html.p(() => reader.a)
    writer.a = 1
    reader.b = 2
    flush()
    expect([view.textContent, writer.b, storage.writes]).toEqual(["1", 2, ["a", "b"]])
  })

  test("crossed writes settle on the last", () => {
    const [first, second, storage] = pair({ value: 0 })
    first.value = 1
    second.value = 2
    flush()
    expect([first.value, second.value, storage.getItem("value")]).toEqual([2, 2, "2"])
  })

  test("objects are merged in place: items by id, else by content", () => {
    const [writer, reader] = pair({
      data: {
        todos: [{ id: 1, tags: [] }, { id: 2 }],
        notes: [{ a: 1 }, { a: 1 }, { a: 2 }],
        map: new Map([["k", {}]]),
        at: new Date(1),
      },
    })
    const identities = ({ data }) => [
      data,
      data.todos,
      data.todos.find(todo => todo.id === 1).tags,
      data.notes.find(note => note.a === 2),
      data.map.get("k"),
      data.at,
    ]
    const before = identities(reader)
    writer.data.todos[0].tags.push("new")
    writer.data.todos.reverse()
    writer.data.notes.shift()
    writer.data.map.get("k").x = 1
    flush()
    expect(snapshot(reader)).toEqual(snapshot(writer))
    expect(identities(reader).map((object, index) => object === before[index])).toEqual(
      Array(6).fill(true),
    )
  })

  test("one edit wakes one reader", () => {
    const [writer, reader] = pair({ todos: range(100).map(id => ({ id, title: "a" })) })
    const mutations = recordMutations(
      html.ul(() => reader.todos.map(todo => html.li(() => todo.title))),
    )
    writer.todos[50].title = "b"
    flush()
    expect(mutations().length).toBe(1)
  })

  test("an object that stands in two places is not changed through the other", () => {
    const [writer, reader] = pair({ list: [{ id: 1 }, { id: 2 }], chosen: null })
    const editing = new State({ value: reader.list[1] })
    editing.value = reader.list[1]
    reader.chosen = reader.list[0]
    flush()
    writer.chosen = writer.list[1]
    writer.list[1].done = true
    flush()
    expect(snapshot(reader)).toEqual(snapshot(writer))
    expect(editing.value).toBe(reader.list[1])
  })

  test("a listener's write in answer to a received change is saved", () => {
    const first = open({ value: 0, seen: 0 })
    const second = open({ value: 0, seen: 0 }, { storage: first.storage, defer: false })
    second.state.valueChanged = value => (second.values.seen = value)
    first.state.value = 5
    flush()
    expect(first.values.seen).toBe(5)
  })

  test("only events for its own area and keys count, and a removal shows the default", () => {
    const { state } = open({ value: 0 }, { storage: localStorage, prefix: "p:" })
    const announce = (key, storageArea) =>
      window.dispatchEvent(new StorageEvent("storage", { key, storageArea }))
    localStorage.setItem("p:value", "1")
    announce("p:value", sessionStorage)
    announce("value", localStorage)
    expect(state.value).toBe(0)
    announce("p:value", localStorage)
    expect(state.value).toBe(1)
    localStorage.clear()
    announce(null, localStorage)
    flush()
    expect([state.value, localStorage.length]).toEqual([0, 0])
  })

  test.each([
    [() => window, "pageshow"],
    [() => document, "visibilitychange"],
  ])("storage is read again when the page comes back (%#)", (target, type) => {
    const { state } = open({ value: 0 }, { storage: localStorage })
    localStorage.setItem("value", "1")
    target().dispatchEvent(new Event(type))
    expect(state.value).toBe(1)
  })
})

describe("versions and schemas", () => {
  test("migrate lifts each older value, and the result is stored only by a write", () => {
    const migrate = vi.fn(value => `${value.first} ${value.last}`)
    const entries = {
      name: '{"first":"A","last":"B"}',
      title: '{"$nyooom":1,"version":1,"value":{"first":"C","last":"D"}}',
      fresh: '{"$nyooom":1,"version":2,"value":"E"}',
    }
    const { values, storage } = open(
      { name: "", title: "", fresh: "", absent: "" },
      { version: 2, migrate, entries },
    )
    flush()
    expect([values, storage.writes]).toEqual([
      { name: "A B", title: "C D", fresh: "E", absent: "" },
      [],
    ])
    expect(migrate.mock.calls.map(([, entry]) => entry)).toEqual([
      { property: "name", from: 0 },
      { property: "title", from: 1 },
    ])
    values.name += "!"
    flush()
    expect(storage.getItem("name")).toBe('{"$nyooom":1,"version":2,"value":"A B!"}')
  })

  test("a schema's output is used, after migration", () => {
    const schema = { user: z.object({ age: z.number(), role: z.string().default("guest") }) }
    const { values, faults } = open(
      { user: null },
      { schema, version: 1, migrate: age => ({ age }), entries: { user: "3" } },
    )
    expect([values.user, faults()]).toEqual([{ age: 3, role: "guest" }, []])
  })

  test("an invalid value is not saved over a good one", () => {
    const { state, storage, faults } = open(
      { value: 0 },
      { schema: { value: z.number().min(0) }, entries: { value: "1" } },
    )
    state.value = -1
    expect([faults(), state.status.value, dump(storage)]).toEqual([
      ["invalid value"],
      "unsaved",
      { value: "1" },
    ])
  })
})

describe("update", () => {
  test("works on the newest stored value, and returns the callback's result", async () => {
    const { state, storage } = open({ value: 0 })
    storage.setItem("value", "10")
    const results = await Promise.all(range(3).map(() => state.update(values => ++values.value)))
    expect([results, storage.getItem("value")]).toEqual([[11, 12, 13], "13"])
  })

  test.each([true, false])("changes nothing if the callback throws (defer: %s)", async defer => {
    const defaults = { list: [{ id: 1 }, { id: 2 }], user: { a: 1, b: 2 }, count: 0 }
    const { state, values, storage } = open(defaults, { defer })
    const [first, changed] = [values.list[0], vi.fn()]
    state.addEventListener("change", changed)
    const failing = state.update(draft => {
      draft.list.shift().id = 9
      delete draft.user.a
      draft.count++
      draft.added = 1
      throw new Error("no")
    })
    await expect(failing).rejects.toThrow("no")
    flush()
    expect([JSON.stringify(values), storage.writes, changed.mock.calls]).toEqual([
      JSON.stringify(defaults),
      [],
      [],
    ])
    expect(values.list[0]).toBe(first)
  })

  test("refuses an asynchronous callback", async () => {
    const { state } = open({ value: 0 })
    await expect(state.update(async values => values.value++)).rejects.toThrow(/returned a Promise/)
    expect(state.value).toBe(0)
  })

  test("rejects if one property cannot be saved, and leaves storage as it was", async () => {
    const { state, storage, faults } = open({ from: 5, to: 0 }, { entries: { from: "5" } })
    const moving = state.update(values => Object.assign(values, { from: 4, to: () => {} }))
    await expect(moving).rejects.toMatchObject({ reason: "unserializable", property: "to" })
    expect([dump(storage), faults(), state.status.value]).toEqual([
      { from: "5" },
      ["unserializable to"],
      "unsaved",
    ])
  })

  test("saves the rest of a refused update once the value at fault is mended", async () => {
    const { state, values, storage, faults } = open({ from: 5, to: 0 })
    const moving = state.update(draft => Object.assign(draft, { from: 4, to: () => {} }))
    await expect(moving).rejects.toThrow(/to is a function/)
    faults()
    values.to = 1
    expect([faults(), dump(storage), state.status.value]).toEqual([
      [],
      { from: "4", to: "1" },
      "saved",
    ])
  })

  test("that was asked for before dispose is still saved", async () => {
    const storage = new LoggingStorage()
    const state = new StoredState({ value: 0 }, { storage })
    const pending = state.update(values => ++values.value)
    state.dispose()
    await pending
    expect(dump(storage)).toEqual({ value: "1" })
  })
})
