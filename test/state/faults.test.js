import { flush, html, StoredState } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { z } from "zod"
import { dump, LoggingStorage, open } from "../support/storage.js"

const fail = () => {
  throw new Error("refused")
}

describe.each([
  ["broken JSON", "unreadable", "{oops", {}],
  ["a damaged format number", "unreadable", '{"$nyooom":"1","value":1}', {}],
  ["an unknown tag", "unreadable", '{"$nyooom":1,"value":{"$nyooom":"Blob"}}', {}],
  ["a codec's entry without the codec", "unreadable", '{"$nyooom":1,"text":"1"}', {}],
  ["a failed schema", "invalid", '"a"', { schema: { value: z.number() } }],
  ["a failed predicate", "invalid", "-1", { schema: { value: value => value >= 0 } }],
  ["a migration that throws", "invalid", "1", { version: 1, migrate: fail }],
])("%s", (_, reason, text, options) => {
  test("shows the default, keeps the text, and backs it up before the first write", () => {
    const { state, storage, takeEvents } = open(
      { value: 7 },
      { ...options, entries: { value: text } },
    )
    expect(takeEvents()).toMatchObject([{ reason, property: "value", cause: expect.any(Error) }])
    expect([state.value, dump(storage)]).toEqual([7, { value: text }])
    for (const value of [8, 9]) {
      state.value = value
      flush()
    }
    expect(storage.writes).toEqual(["nyooom:backup:1:value", "value", "value"])
    expect(storage.getItem("nyooom:backup:1:value")).toBe(text)
  })
})

test("an asynchronous schema is named", () => {
  const { takeEvents } = open(
    { value: 0 },
    { schema: { value: async () => true }, entries: { value: "1" } },
  )
  expect(takeEvents()[0].message).toMatch(/asynchronous/)
})

test("a second bad text, found only when writing or resetting, gets its own backup", () => {
  const { state, storage, faults } = open({ value: 0 }, { entries: { value: "{first" } })
  state.value = 1
  flush()
  storage.setItem("value", "{second")
  state.reset()
  expect(faults()).toEqual(["unreadable value", "unreadable value"])
  expect(dump(storage)).toEqual({
    "nyooom:backup:1:value": "{first",
    "nyooom:backup:2:value": "{second",
  })
})

test.each([
  ["version", '{"$nyooom":1,"version":2,"value":5}'],
  ["format", '{"$nyooom":2,"unknown":5}'],
])("an entry of a newer %s is never read or overwritten", async (_, text) => {
  const migrate = vi.fn()
  const { state, values, storage, faults } = open(
    { value: 0, other: 0 },
    { version: 1, migrate, entries: { value: text } },
  )
  expect([state.value, faults(), state.status.value]).toEqual([0, ["version value"], "memory"])
  state.reset()
  values.value = values.other = 1
  flush()
  await expect(state.update(draft => draft.value++)).rejects.toMatchObject({ reason: "version" })
  expect([state.value, storage.getItem("value"), storage.writes, migrate.mock.calls]).toEqual([
    2,
    text,
    ["other"],
    [],
  ])
})

test("a newer version that appears later leaves this tab's value on screen", () => {
  const old = open({ value: 0 }, { entries: { value: "1" } })
  open({ value: 0 }, { storage: old.storage, version: 1 }).state.value = 2
  expect([old.faults(), old.state.value]).toEqual([["version value"], 1])
})

test("with storage really full, the value stays on screen and is saved at the next write", async ({
  onTestFinished,
}) => {
  onTestFinished(() => localStorage.clear())
  localStorage.setItem("note", '"old"')
  localStorage.setItem("broken", `{${"x".repeat(1000)}`)
  const { state, values, faults } = open(
    { note: "", count: 0, broken: 0 },
    { storage: localStorage },
  )
  const view = html.p(() => values.note.length, " ", state.status)
  faults()
  for (let size = 2 ** 22, index = 0; size >= 1; index++) {
    try {
      localStorage.setItem(`filler ${index}`, "x".repeat(size))
    } catch {
      size /= 2
    }
  }
  values.note = "x".repeat(1000)
  // This would fit, but the backup of what it replaces does not.
  values.broken = 1
  expect([faults(), view.textContent]).toEqual([["quota note", "quota broken"], "1000 unsaved"])
  expect([localStorage.getItem("note"), localStorage.getItem("broken").length]).toEqual([
    '"old"',
    1001,
  ])
  localStorage.removeItem("filler 0")
  values.count++
  expect([faults(), view.textContent, localStorage.getItem("note").length]).toEqual([
    [],
    "1000 saved",
    1002,
  ])
})

test.each([
  ["null", null],
  ["without methods", {}],
  ["a function that gives nothing", () => undefined],
  ["a function that throws", fail],
  ["one that throws when touched", { getItem: fail, setItem: fail, removeItem: fail }],
])("with storage that is %s, the state works in memory", async (_, storage) => {
  const { state, faults } = open({ value: 0 }, { storage })
  state.value++
  expect(await state.update(values => ++values.value)).toBe(2)
  expect([faults(), state.status.value]).toEqual([["unavailable undefined"], "memory"])
  state.reset()
  expect(state.value).toBe(0)
})

test("storage that refuses writes for a while is tried again", () => {
  const { state, storage, faults } = open({ value: 0 })
  vi.spyOn(storage, "setItem").mockImplementationOnce(fail)
  state.value = 1
  expect([faults(), state.status.value]).toEqual([["unavailable value"], "memory"])
  state.value = 2
  expect([faults(), state.status.value, dump(storage)]).toEqual([[], "saved", { value: "2" }])
})

const cycle = { inner: {} }
cycle.inner.back = cycle

test.each([
  [() => {}, "todos[0].extra is a function"],
  [Symbol(), "todos[0].extra is a symbol"],
  [new Set([new (class Point {})()]), "todos[0].extra[0] is a Point"],
  [cycle, "todos[0].extra.inner.back is a cycle"],
])(
  "what cannot be stored is named by its path, and the last good entry stays (%#)",
  (value, message) => {
    const { state, values, storage, takeEvents } = open(
      { todos: [] },
      { entries: { todos: "[{}]" } },
    )
    values.todos[0].extra = value
    const [event] = takeEvents()
    expect([event.reason, event.message, event.cause.message]).toEqual([
      "unserializable",
      expect.stringContaining(message),
      expect.stringContaining(message),
    ])
    expect([state.status.value, dump(storage)]).toEqual(["unsaved", { todos: "[{}]" }])
    delete values.todos[0].extra
    flush()
    expect(state.status.value).toBe("saved")
  },
)

test("with no listener, a fault goes to the console", () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {})
  new StoredState({ value: 0 }, { storage: new LoggingStorage({ value: "{" }) })
  flush()
  expect(log.mock.calls).toEqual([[expect.objectContaining({ reason: "unreadable" })]])
})

test.each([
  ["dispose", state => state.dispose()],
  ["an update", state => state.update(() => {})],
])("%s saves what did not fit before", async (_, act) => {
  const { state, storage, faults } = open({ value: 0 })
  vi.spyOn(storage, "setItem").mockImplementationOnce(() => {
    throw new DOMException("Full", "QuotaExceededError")
  })
  state.value = 1
  expect(faults()).toEqual(["quota value"])
  await act(state)
  expect([dump(storage), state.status.value]).toEqual([{ value: "1" }, "saved"])
})

test("a storage that throws when asked for a backup key is reported, and keeps its text", () => {
  const { state, storage, faults } = open({ value: 0 }, { entries: { value: "{oops" } })
  expect(faults()).toEqual(["unreadable value"])
  const getItem = storage.getItem.bind(storage)
  storage.getItem = key => (key === "value" ? getItem(key) : fail())
  state.value = 1
  expect([faults(), dump(storage)]).toEqual([["unavailable value"], { value: "{oops" }])
})

test("an update that throws leaves a getter a getter", async () => {
  const { state, values } = open({
    count: 1,
    get twice() {
      return this.count * 2
    },
  })
  await expect(state.update(() => delete values.count && fail())).rejects.toThrow("refused")
  values.count++
  expect(Object.entries(values)).toEqual([
    ["count", 2],
    ["twice", 4],
  ])
})
