import { flush, MemoryStorage } from "nyooom"
import { expect, test, vi } from "vitest"
import { deaf, open } from "../support/storage.js"

test("two tabs that add items with one id are warned, and with two ids are not", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  function push(ids) {
    const storage = new MemoryStorage()
    const tabs = ids.map(() => open({ list: [] }, { storage: deaf(storage), merge: true }))
    for (const [side, { values }] of tabs.entries()) values.list.push({ id: ids[side], side })
    flush()
    return warn.mock.calls.flat()
  }
  expect(push([1, 2])).toEqual([])
  expect(push([1, 1])).toEqual([expect.stringMatching(/each added an item with the same key 1/)])
})
