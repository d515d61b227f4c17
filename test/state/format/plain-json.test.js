// Plain data is written by JSON.stringify. These are the values that it would get wrong.
import { flush, MemoryStorage, StoredState } from "nyooom"
import { expect, test } from "vitest"

function saveAndOpen(value) {
  const storage = new MemoryStorage()
  const open = () => new StoredState({ data: null }, { storage })
  open().values.data = { rows: [{ id: 1 }, { id: 2, value }] }
  flush()
  return open().values.data.rows[1]
}

test.each([-0, Number.NaN, Infinity, undefined, 1n, new Date(0), { $nyooom: "undefined" }])(
  "%o comes back from among plain data",
  value => expect(saveAndOpen(value)).toStrictEqual({ id: 2, value }),
)

test("a hole stays a hole", () => {
  expect(Object.keys(saveAndOpen(Object.assign([], { 1: "b" })).value)).toEqual(["1"])
})

test("a hidden toJSON does not replace its object", () => {
  const value = Object.defineProperty({ name: "Ada" }, "toJSON", { value: () => "other" })
  expect(saveAndOpen(value).value).toEqual({ name: "Ada" })
})
