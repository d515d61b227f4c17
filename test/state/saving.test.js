import { flush, StoredState } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { z } from "zod"
import { nextTask } from "../support/helpers.js"
import { dump, open } from "../support/storage.js"

describe("after a clear() in this tab", () => {
  function cleared(account = { token: "", theme: "light" }) {
    const opened = open({ account }, { entries: { account: '{"token":"secret","theme":"light"}' } })
    opened.storage.clear()
    return opened
  }

  test.each([
    ["dark", undefined, '{"token":"","theme":"dark"}'],
    ["light", undefined, '{"token":"","theme":"light"}'],
    ["dark", null, "null"],
  ])("the theme %s brings no token back (default: %s)", (theme, account, expected) => {
    const { values, storage } = cleared(account)
    values.account.theme = theme
    flush()
    expect([storage.getItem("account"), JSON.stringify(values.account)]).toEqual([
      expected,
      expected,
    ])
  })

  test("an assignment of the value that it had is stored", () => {
    const { values, storage } = cleared()
    values.account = { token: "secret", theme: "light" }
    flush()
    expect(storage.getItem("account")).toMatch(/secret/)
  })
})

test("an assignment of the default is stored, once", () => {
  const { values, storage } = open({ theme: "light", deep: { n: 0 }, idle: 0 })
  for (const _ of [1, 2]) {
    values.theme = "light"
    values.deep.n = 0
    flush()
  }
  expect([dump(storage), storage.writes.length]).toEqual([{ theme: '"light"', deep: '{"n":0}' }, 2])
})

test("a reset is later than an update that waits, and earlier than the next", async () => {
  const { state, values, storage } = open({ a: 0, b: 0 })
  const earlier = state.update(draft => Object.assign(draft, { a: 5, b: 5 }))
  state.reset("a")
  await earlier
  flush()
  expect([values, dump(storage)]).toEqual([{ a: 0, b: 5 }, { b: "5" }])
  state.reset()
  await state.update(draft => draft.a++)
  expect(dump(storage)).toEqual({ a: "1" })
})

test("an asynchronous storage is refused, with the reason", () => {
  const storage = { getItem: async () => null, setItem: vi.fn(), removeItem: vi.fn() }
  const { state, takeEvents } = open({ value: "a" }, { storage })
  state.value += "b"
  expect(takeEvents()).toMatchObject([
    { reason: "unavailable", message: expect.stringMatching(/asynchronous/) },
  ])
  expect([state.value, state.status.value, storage.setItem.mock.calls]).toEqual([
    "ab",
    "memory",
    [],
  ])
})

test("reset removes an invalid entry that is too large to back up", () => {
  const { state, storage, faults } = open({ value: 0 }, { entries: { value: "{broken" } })
  vi.spyOn(storage, "setItem").mockImplementation(() => {
    throw new DOMException("Full", "QuotaExceededError")
  })
  state.reset()
  expect([faults(), dump(storage), state.status.value]).toEqual([["unreadable value"], {}, "saved"])
})

test.each(["eyJhbGci.token", "2020-01-02T03:04:05.000Z"])("migrate gets the bare text %s", text => {
  const { state } = open(
    { value: null },
    { version: 1, migrate: old => ({ old }), entries: { value: text } },
  )
  expect(state.value).toEqual({ old: text })
})

test("any update settles the ids that migrate made up", async () => {
  let next = 0
  const options = { version: 1, migrate: titles => titles.map(title => ({ id: next++, title })) }
  const first = open({ list: [] }, { ...options, entries: { list: '["a"]' } })
  const second = open({ list: [] }, { ...options, storage: first.storage })
  await second.state.update(() => {})
  expect([first.values.list[0].id, second.values.list[0].id]).toEqual([1, 1])
})

test("a Zod refinement that throws is reported as that", async () => {
  const value = z.number().refine(() => JSON.parse("{"))
  const { takeEvents } = open({ value: 0 }, { schema: { value }, entries: { value: "1" } })
  expect(takeEvents()).toMatchObject([{ reason: "invalid", cause: expect.any(SyntaxError) }])
  // An unhandled rejection would fail the run.
  await nextTask()
})

test.each([true, false])("status is saving while an edit waits only with merge: %s", merge => {
  const { state } = open({ value: [] }, { merge })
  state.value.push(1)
  const waiting = state.status.value
  flush()
  expect([waiting, state.status.value]).toEqual([merge ? "saving" : "saved", "saved"])
})

test("wrong values of the merge options are named", () => {
  expect(() => new StoredState({}, { key: 1 })).toThrow(/key is a number/)
  expect(() => new StoredState({}, { merge: "yes" })).toThrow(/merge is a string/)
})
