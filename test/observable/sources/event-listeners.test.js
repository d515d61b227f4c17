import { flush, observable, State } from "nyooom"
import { expect, test, vi } from "vitest"

test.each([
  ["an observable", () => observable(0)],
  ["a State", () => new State({ value: 0 })],
  ["a property", () => new State({ key: 0 }).property("key")],
])("stopImmediatePropagation skips the later listeners of %s, for that change", (_, create) => {
  const source = create()
  const [earlier, later] = [vi.fn(), vi.fn()]
  source.addEventListener("change", earlier)
  source.addEventListener("change", event => event.stopImmediatePropagation(), { once: true })
  source.addEventListener("change", later)
  for (const value of [1, 2]) {
    source.value = value
    flush()
  }
  expect([earlier.mock.calls.length, later.mock.calls.length]).toEqual([2, 1])
})

test("adding a listener does not look at the others", () => {
  const source = observable(0)
  let looks = 0
  const options = {
    get capture() {
      looks++
      return false
    },
  }
  const { find } = Array.prototype
  let visited = 0
  vi.spyOn(Array.prototype, "find").mockImplementation(function (test) {
    visited += this.length
    return find.call(this, test)
  })
  for (let count = 0; count < 500; count++) source.addEventListener("change", () => {}, options)
  vi.restoreAllMocks()
  expect(looks + visited).toBeLessThanOrEqual(1000)
})
