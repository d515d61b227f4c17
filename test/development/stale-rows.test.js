import {
  each,
  eachBy,
  flush,
  html,
  observable,
  property,
  State,
  template,
  untracked,
  when,
} from "nyooom"
import { beforeEach, describe, expect, test, vi } from "vitest"

let warnings

beforeEach(() => {
  warnings = []
  vi.spyOn(console, "warn").mockImplementation(text => warnings.push(text))
})

const WARNING = /a row of each or eachBy .* shows an old value.*\n {4}at \S+stale-rows\.test\.js/

const todo = changes => ({
  id: 1,
  title: "Tea",
  done: false,
  due: new Date(0),
  tags: ["a"],
  owner: { name: "Ada", age: 1 },
  ...changes,
})

let places = 0

/** A warning comes once for each place, so each list is made from a line of its own. */
const fromNewPlace = run =>
  new Function("run", `return run()\n//# sourceURL=/stale-rows.test.js?${places++}`)(run)

const listIn = (list, ...parameters) => html.ul(fromNewPlace(list.bind(undefined, ...parameters)))

function expectWarning(isStale) {
  flush()
  expect(warnings).toEqual(isStale ? [expect.stringMatching(WARNING)] : [])
}

describe("a deep item whose title changes", () => {
  test.each([
    ["as a child", true, item => html.li(item.title)],
    ["in a longer text", true, item => html.li({ title: `${item.title}!` })],
    ["beside another field that is bound", true, item => html.li(item.title, () => item.done)],
    ["in a slot", true, template(slot => html.li(slot(item => item.title)))],
    ["not at all", false, item => html.li(item.id)],
    ["untracked", false, item => html.li(untracked(() => item.title))],
    ["and also binds it", false, item => html.li({ id: item.title }, () => item.title)],
    ["and also binds its property", false, item => html.li(item.title, property(item, "title"))],
    [
      "and also binds it in a branch",
      false,
      item =>
        html.li(
          item.title,
          when(true, () => html.b(() => item.title)),
        ),
    ],
    [
      "and also binds it in a list",
      false,
      item =>
        html.li(
          item.title,
          each([1], () => html.b(() => item.title)),
        ),
    ],
  ])("is read %s", (_, isStale, row) => {
    const { todos } = new State({ todos: [todo(), todo({ id: 2 })] }).values
    const list = listIn(each, todos, row)
    for (const item of todos) item.title = "Milk"
    expectWarning(isStale)
    expect(list.children.length).toBe(2)
  })

  test("a change of a bound field does not end the watch on the others", () => {
    const { todos } = new State({ todos: [todo()] }).values
    listIn(each, todos, item => html.li(item.title, `${item.done}`, () => item.done))
    todos[0].done = true
    expectWarning(false)
    todos[0].title = "Milk"
    expectWarning(true)
  })

  test("a row that is leaving is not warned of", () => {
    const { todos } = new State({ todos: [todo()] }).values
    listIn(each, todos, item => html.li(item.title))
    todos[0].title = "Milk"
    todos.pop()
    expectWarning(false)
  })
})

describe.each([
  ["plain", items => observable(items)],
  ["deep", items => new State({ items }).property("items")],
])("a %s item of eachBy that comes with another title", (kind, hold) => {
  test.each([
    ["its title", true, item => html.li(item.value.title.toUpperCase())],
    [
      "its title, beside a bound field",
      true,
      item => html.li(item.value.title, () => item.value.done),
    ],
    ["its id", false, item => html.li(item.value.id)],
    [
      "its id, beside the bound title",
      false,
      item => html.li(item.value.id, () => item.value.title),
    ],
    [
      "fields that are equal",
      false,
      ({ value }) => html.li(value.due, value.tags.join(), value.owner.name),
    ],
    [
      "its title, which it binds too",
      false,
      item =>
        html.li(
          item.value.title,
          item.map(({ title }) => title),
        ),
    ],
    [
      "its title untracked",
      false,
      item =>
        html.li(
          item.value.id,
          untracked(() => item.value.title),
        ),
    ],
    ...(kind === "plain"
      ? [
          ["its title by peek", false, item => html.li(item.value.id, item.peek().title)],
          [
            "its title, and again in a function that does not follow the item",
            true,
            ({ value }) => html.li(value.title, () => ({ title: value.title })),
          ],
          ["an inner field that changes too", true, item => html.li(item.value.owner.age)],
        ]
      : []),
  ])("in a row that reads %s", (_, isStale, row) => {
    const items = hold([todo()])
    listIn(eachBy, items, "id", row)
    items.value = [todo()]
    expectWarning(false)
    items.value = [todo({ title: "Milk", owner: { name: "Ada", age: 2 } })]
    expectWarning(isStale)
  })
})

test("an index that is read once is warned of when the row moves", () => {
  const items = observable(["a"])
  listIn(each, items, (_, index) => html.li(index.value + 1))
  items.value = ["a", "b"]
  expectWarning(false)
  items.value = ["b", "a"]
  expectWarning(true)
})

test("the row gets the item itself, and leaves its fields as ordinary ones", () => {
  const item = todo()
  const seen = []
  listIn(eachBy, [item], "id", ({ value }) => {
    seen.push(value)
    value.owner.age++
  })
  expect(seen.map(value => value === item)).toEqual([true])
  const expected = todo({ owner: { name: "Ada", age: 2 } })
  expect([item, item.owner].map(Object.getOwnPropertyDescriptors)).toEqual(
    [expected, expected.owner].map(Object.getOwnPropertyDescriptors),
  )
})
