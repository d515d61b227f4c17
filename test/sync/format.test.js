import fc from "fast-check"
import { flush, snapshot } from "nyooom"
import { describe, expect, test } from "vitest"
import * as Y from "yjs"
import { device, reopened, send } from "./devices.js"
import { DEFAULTS, UPDATE, VALUES } from "./fixtures/format-1.js"

/** A peer that writes to the document's maps by hand. */
function peer(maps) {
  const doc = new Y.Doc()
  for (const [name, entries] of Object.entries(maps))
    for (const [key, value] of entries) doc.getMap(`nyooom.${name}`).set(key, value)
  return { doc }
}

test("a document of format 1 opens whole", () => {
  const doc = new Y.Doc()
  Y.applyUpdate(
    doc,
    Uint8Array.from(atob(UPDATE), letter => letter.charCodeAt(0)),
  )
  expect(reopened({ doc }, DEFAULTS)).toEqual(VALUES)
})

test("the layout is that of docs/sync-format.md", () => {
  const state = device({ title: "", todo: [], done: [] }, {}, 1295)
  state.values.title = "Plan"
  state.values.todo.push({ n: 1 })
  flush()
  state.values.done.push(state.values.todo.pop())
  flush()
  const read = name => state.doc.getMap(`nyooom.${name}`).toJSON()
  const [id] = Object.keys(read("moves"))
  const order = [0, 1295, 0, expect.any(Number)]
  expect(id).toMatch(/^zz\.\w+$/)
  expect(read("format")).toEqual({ 1: true })
  expect(read("moves")).toEqual({ [id]: [order, '\n"done"', 1, '\n"todo"'] })
  expect(read("entries")).toEqual({
    '\n"title"': ['"Plan"', [1]],
    [id]: ["{}", order, '\n"todo"'],
    [`${id}\n"n"`]: ["1", [1]],
  })
})

test("a document of a higher format is never written to", () => {
  const state = device({ n: 0 })
  send(peer({ format: [["2", true]] }), state)
  const before = Y.encodeStateAsUpdate(state.doc)
  state.values.n = 1
  state.dispose()
  flush()
  const late = device({ n: 0 }, { doc: state.doc })
  late.values.n = 2
  flush()
  expect(Y.encodeStateAsUpdate(state.doc)).toEqual(before)
  expect([...state.errors, ...late.errors].map(event => event.reason)).toEqual([
    "version",
    "version",
  ])
})

describe("a peer's document", () => {
  const good = ['\n"good"', ["1", [9]]]

  test.each([
    ["a number for an entry", '\n"n"', 5],
    ["a nested type", '\n"n"', new Y.Map()],
    ["data that is not JSON", '\n"n"', ["{", [1]]],
    ["an unknown tag", '\n"n"', ['{"$nyooom":"Eval"}', [1]]],
    ["content in a container's data", '\n"n"', ['{"a":1}', [1]]],
    ["a wrong order", '\n"n"', ["1", ["first"]]],
    ["a hole for a field", '\n"n"', ["hole", [1]]],
    ["a name that is not JSON", "\nn", ["1", [1]]],
    ["a second spelling of a name", '\n"\\u006e"', ["1", [1]]],
    ["an item without a list", "item", ["1", [1]]],
  ])("with %s is reported, and the rest is shown", (_, key, entry) => {
    const state = device({ n: 0 })
    send(peer({ entries: [[key, entry], good] }), state)
    expect(snapshot(state.values)).toEqual({ n: 0, good: 1 })
    expect(state.errors.map(event => event.reason)).toEqual(["unreadable"])
    state.values.n = 2
    expect(state.values.n).toBe(2)
  })

  test("reaches no prototype", () => {
    const state = device({})
    const entries = ["__proto__", "constructor"].flatMap(name => [
      [`\n"${name}"`, ["{}", [1]]],
      [`\n"${name}"\n"polluted"`, ["true", [1]]],
    ])
    send(peer({ entries }), state)
    expect([{}.polluted, Object.polluted, state.values.polluted]).toEqual([
      undefined,
      undefined,
      undefined,
    ])
    expect(Object.keys(state.values)).toEqual(["__proto__", "constructor"])
  })

  test("that is nested without end is cut off", () => {
    const state = device({ list: [] })
    const entries = Array.from({ length: 20_000 }, (_, n) => [
      `${n}`,
      ["[]", [0], n ? `${n - 1}` : '\n"list"'],
    ])
    send(peer({ entries }), state)
    expect(state.errors.map(event => event.message)).toEqual([expect.stringContaining("deeper")])
  })

  test("of any shape throws nothing, shows alike everywhere, and can be edited", () => {
    const id = fc.constantFrom(
      "",
      "a",
      "b",
      "c",
      '\n"list"',
      '\n"x"',
      '\n"x"\tq',
      '\n"x"\n1',
      'a\n"x"',
      '\n"notes"',
    )
    const data = fc.constantFrom(
      "[]",
      "{}",
      "1",
      "text",
      "hole",
      "",
      '{"$nyooom":"Set","value":[]}',
      "[1]",
    )
    const order = fc.array(fc.integer({ min: -1, max: 1 }), { maxLength: 2 })
    const groupOf = value =>
      fc.array(
        fc.tuple(
          id,
          fc.oneof(
            { arbitrary: value, weight: 5 },
            { arbitrary: fc.jsonValue({ maxDepth: 1 }), weight: 1 },
          ),
        ),
        { maxLength: 6 },
      )
    const maps = fc.record({
      entries: groupOf(fc.tuple(data, order, id)),
      moves: groupOf(fc.tuple(order, id, fc.nat(3), id)),
      removals: fc.array(fc.tuple(id, fc.constant(true)), { maxLength: 1 }),
      texts: groupOf(fc.string()),
    })
    const defaults = { list: [0], notes: "n" }
    fc.assert(
      fc.property(fc.array(maps, { maxLength: 3 }), documents => {
        const state = device(defaults, { text: ["notes"] })
        for (const [index, each] of documents.entries()) {
          const { doc } = peer({})
          doc.clientID = index + 1
          for (const [name, entries] of Object.entries(each))
            for (const [key, value] of entries) doc.getMap(`nyooom.${name}`).set(key, value)
          send({ doc }, state)
          expect(reopened(state, defaults)).toEqual(snapshot(state.values))
        }
        const mended = { list: [1, { x: 2 }], x: { y: 1 }, notes: "mended" }
        Object.assign(state.values, structuredClone(mended))
        expect(reopened(state, defaults)).toEqual(mended)
        state.dispose()
      }),
      { numRuns: 300 },
    )
  })
})
