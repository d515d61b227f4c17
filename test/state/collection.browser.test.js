import { effect, flush, html, StoredState } from "nyooom"
import { afterEach, expect, test } from "vitest"
import { collectGarbage, countAlive, mount, range } from "../support/helpers.js"

afterEach(() => localStorage.clear())

test("a dropped state is collected without dispose", async () => {
  const references = range(100).map(() => {
    const state = new StoredState({ value: [] })
    state.addEventListener("error", () => state.value)
    html.p(state)
    return new WeakRef(state)
  })
  await collectGarbage()
  expect(countAlive(references)).toBe(0)
})

test("a state that only a node or a nested object holds goes on following and saving", async () => {
  mount(html.p(new StoredState({ value: [] })))
  const list = new StoredState({ value: [] }).value
  await collectGarbage()
  list.push("kept")
  flush()
  expect(document.body.textContent).toBe("kept")
})

const announce = key =>
  window.dispatchEvent(new StorageEvent("storage", { key, storageArea: localStorage }))

/** Each starts to watch, and returns how to stop. */
const WATCHERS = {
  "an effect": ({ values }, see) => effect(() => see(values.value.n)),
  "an effect on a nested object": ({ value }, see) => effect(() => see(value.n)),
  "a subscriber": (state, see) => state.subscribe(({ n }) => see(n)),
  "a listener of a property": (state, see) => listen(state.property("value"), see),
  "a listener": listen,
  valueChanged(state, see) {
    state.valueChanged = ({ n }) => see(n)
    return () => (state.valueChanged = undefined)
  },
}

function listen(source, see) {
  const controller = new AbortController()
  source.addEventListener("change", () => see(source.value.n), { signal: controller.signal })
  return () => controller.abort()
}

function startWatched(watch, Class = StoredState) {
  const seen = []
  const state = new Class({ value: { n: 0 } })
  const stop = watch(state, n => seen.push(n))
  // The state holds the way to stop, so that the test need not.
  return [seen, new WeakRef(Object.assign(state, { stop }))]
}

test.each(Object.entries(WATCHERS))(
  "a state that only %s uses follows until that stops",
  async (_, watch) => {
    const [seen, reference] = startWatched(watch)
    await collectGarbage()
    localStorage.setItem("value", '{"n":1}')
    announce("value")
    flush()
    expect(seen.at(-1)).toBe(1)
    reference.deref().stop()
    await collectGarbage()
    expect(countAlive([reference])).toBe(0)
  },
)

test("a subclass's valueChanged keeps it following until it is disposed", async () => {
  const seen = []
  class Watched extends StoredState {
    valueChanged = ({ n }) => seen.push(n)
  }
  const [, reference] = startWatched(() => {}, Watched)
  await collectGarbage()
  localStorage.setItem("value", '{"n":2}')
  announce("value")
  flush()
  reference.deref().dispose()
  await collectGarbage()
  expect([seen, countAlive([reference])]).toEqual([[2], 0])
})
