// Notes, at exact moments that real tabs reach only by chance.
import { readFileSync } from "node:fs"
import fc from "fast-check"
import { expect, test, vi } from "vitest"
import { endTask, LaggingBrowser } from "../support/lagging-browser.js"

const FIXTURE = JSON.parse(readFileSync(new URL("fixtures/notes.json", import.meta.url), "utf8"))
const NOTE = "nyooom:note:1700000000002.a"

function startBrowser(stored) {
  const browser = Object.assign(new LaggingBrowser(), { stored: { ...stored } })
  vi.spyOn(Date, "now").mockImplementation(() => browser.now)
  const open = (defaults = { todos: [], done: [] }, options = {}) => {
    const page = browser.open()
    const state = new page.nyooom.StoredState(defaults, { prefix: "app:", merge: true, ...options })
    return { page, state, values: state.values, read: () => page.nyooom.snapshot(state.values) }
  }
  const entries = () => ({ ...browser.stored, "nyooom:revision": undefined })
  return { browser, open, entries }
}

/** Lets one page save, while no other hears of it. */
async function saveUnheard({ page, state }) {
  await endTask()
  while (state.status.value === "saving") await page.work()
}

test("the notes of this release and the last show at once, and are then folded in", async () => {
  const { browser, open, entries } = startBrowser(FIXTURE)
  const [todos, done] = [[{ id: 2, title: "b" }, { id: 3 }], [{ id: 1, title: "é" }]]
  expect(open().read()).toEqual({ todos, done })
  await browser.rest()
  expect(entries()).toEqual({
    "app:todos": JSON.stringify(todos),
    "app:done": JSON.stringify(done),
  })
})

test.each([
  "",
  "{",
  "null",
  '{"$nyooom":2,"includes":[],"changes":[["app:todos",null,null]]}',
  '{"$nyooom":1,"includes":[],"changes":[["app:todos"]]}',
  '{"$nyooom":1,"includes":[],"changes":[["app:todos",{},null]]}',
  '{"$nyooom":1,"includes":[],"changes":[["app:todos","[]","[1"]]}',
  '{"$nyooom":1,"includes":[],"changes":[["app:todos","[]","{\\"$nyooom\\":1,\\"version\\":9}"]]}',
])("the note %s is neither used nor destroyed", async text => {
  const stored = { "app:todos": "[1]", [NOTE]: text }
  const { browser, open, entries } = startBrowser(stored)
  const { values } = open()
  values.todos.push(2)
  await endTask()
  await browser.rest()
  expect(entries()).toEqual({ ...stored, "app:todos": "[1,2]" })
})

test("a save that a leaving page has overwritten is put back", async () => {
  const { browser, open, entries } = startBrowser()
  const [saver, leaver] = [open(), open()]
  saver.values.todos.push("saved")
  await saveUnheard(saver)
  saver.state.dispose()
  leaver.values.todos.push("left")
  leaver.state.dispose()
  expect(entries()["app:todos"]).toBe('["left"]')
  await browser.rest()
  expect(entries()).toEqual({ "app:todos": '["saved","left"]' })
})

test("it is put back too if the saver's mark came and went within the leaver's", async () => {
  const { browser, open, entries } = startBrowser()
  const [, saver, leaver] = [open(), open(), open()]
  saver.values.todos.push("saved")
  await saveUnheard(saver)
  const methods = Object.getPrototypeOf(leaver.page.storage)
  const { setItem } = methods
  vi.spyOn(methods, "setItem").mockImplementationOnce((key, mark) => {
    setItem(key, mark)
    saver.page.storage.setItem(key, `${browser.now + 1}`)
    saver.page.storage.removeItem(key)
  })
  leaver.values.todos.push("left")
  await leaver.page.close()
  await browser.rest()
  expect(entries()).toEqual({ "app:todos": '["saved","left"]' })
})

test("it is put back too if the saver is seconds behind the other tabs", async () => {
  const { browser, open, entries } = startBrowser()
  const [other, saver, leaver] = [open(), open(), open()]
  saver.values.todos.push("saved")
  await saveUnheard(saver)
  leaver.values.todos.push("left")
  await leaver.page.close()
  browser.now += 3000
  other.values.todos.push("other")
  await other.page.hear()
  for (let step = 0; step < 10; step++) await other.page.work()
  await browser.rest()
  expect(entries()).toEqual({ "app:todos": '["saved","left","other"]' })
})

test("two pages that close at once keep the edits of both", async () => {
  const { open } = startBrowser()
  for (const [index, { page, values }] of [open(), open()].entries()) {
    values.todos.push(index)
    await page.close()
  }
  expect(open().read().todos.sort()).toEqual([0, 1])
})

test("a reset outlasts a save that had not heard of it, and text that is being typed", async () => {
  const { browser, open, entries } = startBrowser({ "app:draft": '"secret"' })
  const [resetter, typist] = [open({ draft: "" }), open({ draft: "" })]
  resetter.state.reset()
  typist.values.draft += "1"
  await saveUnheard(typist)
  typist.values.draft += "2"
  await browser.rest()
  expect([entries(), typist.values.draft]).toEqual([{}, ""])
})

test.each([null, '["other"]'])(
  "a note is void once other code has set the entry to %s",
  async text => {
    const { browser, open } = startBrowser()
    const { page, values } = open()
    values.todos.push("left")
    await page.close()
    if (text) browser.stored["app:todos"] = text
    else delete browser.stored["app:todos"]
    expect(open().read().todos).toEqual(JSON.parse(text) ?? [])
  },
)

test.each([
  ["with keys", id => ({ id, text: "x".repeat(100) })],
  ["without keys", number => ({ number, text: "x".repeat(100) })],
])("a note for a few edits of 1,000 items %s is small", async (_, create) => {
  const todos = Array.from({ length: 1000 }, (_, index) => create(index))
  const { open, entries } = startBrowser({ "app:todos": JSON.stringify(todos) })
  const { page, values } = open()
  values.todos[500].text = "edited"
  values.done.push(values.todos.pop())
  await page.close()
  const [, note] = Object.entries(entries()).find(([key]) => key.startsWith("nyooom:note:"))
  expect(note.length).toBeLessThan(2500)
})

test("a move between entries is never shown by halves", async () => {
  const { open } = startBrowser({ "app:todos": '[{"id":1}]' })
  const [mover, { page, values }] = [open(), open()]
  const [card] = values.todos
  mover.values.done.push(mover.values.todos.pop())
  await saveUnheard(mover)
  card.title = "typed"
  while (!values.done.length) {
    expect(values.todos[0]).toBe(card)
    await page.hear(1)
  }
  expect([values.done[0] === card, card.title]).toEqual([true, "typed"])
})

test("a note that meets no other edit gives exactly the value that was left", async () => {
  const small = fc.constantFrom(0, 1, "a", "b", null)
  const { value } = fc.letrec(tie => ({
    value: fc.oneof(
      { maxDepth: 3 },
      small,
      fc.array(tie("value"), { maxLength: 6 }),
      fc.record(
        { id: fc.nat(4), a: tie("value"), b: small },
        { requiredKeys: [], noNullPrototype: true },
      ),
    ),
  }))
  const containersOf = item =>
    item && typeof item === "object" ? [item, ...Object.values(item).flatMap(containersOf)] : []
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.nat(2), fc.array(value, { maxLength: 1 }))
  const { browser, open } = startBrowser()
  const { page } = open()
  const create = () => new page.nyooom.StoredState({ list: [] }, { merge: true })
  const check = async (list, edits) => {
    page.storage.setItem("list", JSON.stringify(list))
    const state = create()
    for (const [choice, index, count, items] of structuredClone(edits)) {
      const containers = containersOf(state.values.list)
      const target = containers[choice % containers.length]
      if (Array.isArray(target)) target.splice(index, count, ...items)
      else target[["id", "a", "b"][count]] = items[0] ?? index
    }
    // Another tab's mark keeps the state from writing the entry, so only its note counts.
    page.storage.setItem("nyooom:saving", `${browser.now}`)
    state.dispose()
    page.storage.removeItem("nyooom:saving")
    await browser.rest()
    expect(JSON.parse(browser.stored.list)).toEqual(page.nyooom.snapshot(state.values.list))
  }
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 })
  await fc.assert(fc.asyncProperty(fc.array(value, { maxLength: 12 }), edits, check), {
    numRuns: 300,
  })
})

test("an item that is moved out of a removed branch keeps its fields", async () => {
  const card = { id: "card", title: "kept" }
  const { browser, open, entries } = startBrowser({
    "app:todos": JSON.stringify([{ id: "column", cards: [card] }]),
  })
  const [saver, leaver] = [open(), open()]
  leaver.values.done.push(leaver.values.todos.pop().cards[0])
  leaver.state.dispose()
  await leaver.page.close()
  saver.values.done.push({ id: "other" })
  await saveUnheard(saver)
  await browser.rest()
  expect(entries()).toEqual({
    "app:todos": "[]",
    "app:done": JSON.stringify([{ id: "other" }, card]),
  })
})
