import { computed, effect, flush, html, observable } from "nyooom"
import { expect, test, vi } from "vitest"

const byId = { equals: (previous, next) => previous.id === next.id }

test("a write that equals finds the same is dropped", () => {
  const user = observable({ id: 1, name: "old" }, byId)
  const run = vi.fn(() => void user.value)
  effect(run)
  user.value = { id: 1, name: "new" }
  flush()
  expect([user.value.name, run.mock.calls.length]).toEqual(["old", 1])
})

test("after a write of another id and then of the first, all readers agree with the value", () => {
  const user = observable({ id: 1, name: "old" }, byId)
  const unwatched = computed(() => user.value.name)
  const seen = { unwatched: unwatched.value }
  const view = html.p(user.map(({ name }) => name))
  effect(() => (seen.effect = user.value.name))
  user.subscribe(({ name }) => (seen.subscriber = name))
  user.value = { id: 2, name: "other" }
  user.value = { id: 1, name: "new" }
  flush()
  expect([user.value.name, unwatched.value, view.textContent]).toEqual(["new", "new", "new"])
  expect([seen.effect, seen.subscriber]).toEqual(["new", "new"])
})

test("a way back to the very same object runs nothing", () => {
  const first = { id: 1 }
  const user = observable(first, byId)
  const run = vi.fn(() => void user.value)
  effect(run)
  user.value = { id: 2 }
  user.value = first
  flush()
  expect(run).toHaveBeenCalledOnce()
})

test("an equals that is never true makes a change of each write", () => {
  const list = []
  const items = observable(list, { equals: () => false })
  const view = html.p(() => items.value.length)
  list.push(1)
  items.value = list
  flush()
  expect(view.textContent).toBe("1")
})
