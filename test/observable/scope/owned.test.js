import {
  boundary,
  createContext,
  effect,
  flush,
  html,
  observable,
  onCleanup,
  owned,
  scoped,
  unowned,
} from "nyooom"
import { expect, test, vi } from "vitest"

test("the result ends bindings, effects and subscriptions, and runs each cleanup once", () => {
  const count = observable(0)
  const log = []
  let view
  let kept
  let later
  const stop = owned(() => {
    view = html.p(count)
    kept = unowned(() => html.p(count))
    later = scoped(() => log.push("later"))
    onCleanup(() => log.push("cleanup"))
    effect(() => log.push(`effect ${count.value}`))
    count.subscribe(value => log.push(`subscriber ${value}`))
  })
  count.value = 1
  flush()
  expect(log.splice(0)).toEqual(["effect 0", "subscriber 0", "effect 1", "subscriber 1"])
  stop()
  stop()
  later()
  count.value = 2
  flush()
  expect([view.textContent, kept.textContent, log]).toEqual(["1", "2", ["cleanup"]])
})

test("it runs once and untracked, and ends with the scope around it", () => {
  const count = observable(0)
  const cleanup = vi.fn()
  const run = vi.fn(() => onCleanup(cleanup) ?? count.value)
  const stop = effect(() => void owned(run))
  count.value = 1
  flush()
  expect([run.mock.calls.length, cleanup.mock.calls.length]).toEqual([1, 0])
  stop()
  expect(cleanup).toHaveBeenCalledOnce()
})

test("an error is thrown at the caller, after what was made has ended", () => {
  const cleanup = vi.fn()
  const run = () => {
    onCleanup(cleanup)
    throw new Error("halfway")
  }
  expect(() => owned(run)).toThrow("halfway")
  expect(cleanup).toHaveBeenCalledOnce()
})

test("context and the boundary reach into it", () => {
  const Theme = createContext("light")
  const fail = () => {
    throw new Error(Theme.use())
  }
  const render = () => void owned(() => effect(fail))
  const view = Theme.provide("dark", () => html.p(boundary(render, error => error.message)))
  expect(view.textContent).toBe("dark")
})

test("it refuses what is no function", () => {
  expect(() => owned({})).toThrow("owned: expected a function, but got an Object.")
})

test("if the scope around it ends during the run, what is made after that ends too", () => {
  const cleanup = vi.fn()
  let enter
  const stop = owned(() => {
    enter = scoped(owned)
  })
  enter(() => {
    stop()
    effect(() => cleanup)
  })
  expect(cleanup).toHaveBeenCalledOnce()
})
