import { flush, html, State } from "nyooom"
import { expect, test, vi } from "vitest"
import { takeErrors } from "../support/helpers.js"

test("value is short for values.value", () => {
  const state = new State({ value: 1, other: "a" })
  const view = html.p(state, state.property("other"))
  state.value++
  state.values.other = "b"
  flush()
  expect([state.values.value, view.textContent]).toEqual([2, "2b"])
})

test("an assigned callback is called after the flush, with the next and previous value", () => {
  const state = new State({ value: 0, other: 0 })
  state.valueChanged = vi.fn()
  state.otherChanged = vi.fn()
  state.value = 1
  state.value = 2
  expect(state.valueChanged).not.toHaveBeenCalled()
  flush()
  expect([state.valueChanged.mock.calls, state.otherChanged.mock.calls]).toEqual([[[2, 0]], []])
})

test("a subclass's methods are called, even after one has thrown", () => {
  class Cart extends State {
    a = "single letters are free for subclasses"
    nameChanged() {
      throw new Error("name")
    }
    itemsChanged(items) {
      this.values.total = items.length
    }
  }
  const cart = new Cart({ name: "", items: [], total: 0 })
  cart.values.name = "x"
  cart.values.items.push("tea")
  flush()
  expect([cart.values.total, takeErrors(), cart instanceof State]).toEqual([1, ["name"], true])
})

test("two States share nothing, even when made from one object", () => {
  const initial = { list: [] }
  const [first, second] = [new State(initial), new State(initial)]
  first.values.list.push(1)
  new State().values.key = 1
  expect([second.values.list, initial.list, new State().values]).toEqual([[], [], {}])
})

test("getters of the initial object stay getters, and Dates stay as they are", () => {
  const at = new Date()
  const state = new State({
    at,
    count: 1,
    get doubled() {
      return this.count * 2
    },
  })
  state.values.count = 4
  expect(state.values.doubled).toBe(8)
  expect(state.values.at).toBe(at)
})
