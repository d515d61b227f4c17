import { each, flush, html, MemoryStorage, property, snapshot } from "nyooom"
import { expect, test } from "vitest"
import { open } from "../../support/storage.js"

/** The values of a state as two tabs have it. */
function twice(defaults, options) {
  const storage = new MemoryStorage()
  return [0, 1].map(() => open(defaults, { ...options, storage }).values)
}

test.each([
  ["selects another", (ui, book) => (ui.selected = book.people[1])],
  ["edits its copy", ui => (ui.selected.name = ui.recent[0].name = "Eve")],
])("another state's object stays as it is when a tab %s", (_, change) => {
  const [book, otherBook] = twice({
    people: [
      { id: 1, name: "Ada" },
      { id: 2, name: "Bob" },
    ],
  })
  const [ui, otherUI] = twice({ selected: null, recent: [] })
  ui.selected = book.people[0]
  ui.recent.push(book.people[0])
  book.people = book.people.slice()
  flush()
  change(otherUI, otherBook)
  flush()
  expect([book, otherBook].map(({ people }) => people.map(({ name }) => name).join())).toEqual([
    "Ada,Bob",
    "Ada,Bob",
  ])
  expect(snapshot(ui)).toEqual(snapshot(otherUI))
})

test("a constant that was assigned is never rewritten, and its proxy still follows", () => {
  const createThemes = () => ({
    dark: {
      colors: { ink: "white" },
      fonts: [{ id: 1, size: 1 }],
      tags: new Set([1]),
      sizes: new Map([[1, {}]]),
    },
    light: {
      colors: { ink: "black" },
      fonts: [{ id: 1, size: 1 }],
      tags: new Set([2]),
      sizes: new Map([[1, { a: 1 }]]),
    },
  })
  const THEMES = createThemes()
  const [first, second] = twice({ theme: null })
  first.theme = THEMES.dark
  const view = html.p(
    property(first.theme.colors, "ink"),
    each(first.theme.fonts, font => () => font.size),
  )
  flush()
  second.theme = createThemes().light
  flush()
  second.theme.fonts[0].size = 2
  flush()
  expect([THEMES, view.textContent]).toEqual([createThemes(), "black2"])
  expect(snapshot(first)).toEqual(snapshot(second))
  first.theme.colors.ink = "grey"
  flush()
  expect(second.theme.colors.ink).toBe("grey")
  first.theme = THEMES.dark
  flush()
  expect(snapshot(second.theme)).toEqual(createThemes().dark)
})

test("with key, an item that another tab has edited is still the one that is held", async () => {
  const storage = new MemoryStorage()
  const create = () => open({ list: [{ key: "a", n: 0 }] }, { storage, key: "key" }).state
  const [state, other] = [create(), create()]
  const [held] = state.values.list
  other.values.list[0].n++
  flush()
  await state.update(() => held.n++)
  expect(storage.getItem("list")).toBe('[{"key":"a","n":2}]')
})
