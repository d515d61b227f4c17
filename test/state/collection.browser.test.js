import { flush, html, StoredState } from "nyooom"
import { afterEach, expect, test } from "vitest"
import { collectGarbage, countAlive, mount, range } from "../support/helpers.js"

afterEach(() => localStorage.clear())

test("a dropped state is collected without dispose", async () => {
  const references = range(100).map(() => {
    const state = new StoredState({ value: [] })
    state.addEventListener("change", () => state.value)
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
