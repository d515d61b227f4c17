import fc from "fast-check"
import {
  bind,
  dispose,
  each,
  eachBy,
  flush,
  fragment,
  html,
  observable,
  onCleanup,
  State,
  when,
} from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { Foreign, markup, range, recordMutations, takeErrors } from "../../support/helpers.js"

function show(source, value) {
  source.value = value
  flush()
}

/** Every ordering of every subset. */
const orders = items => [
  [],
  ...items.flatMap(item =>
    orders(items.filter(other => other !== item)).map(rest => [item, ...rest]),
  ),
]

function longestRun(positions) {
  const lengths = []
  for (const position of positions) {
    lengths.push(1 + Math.max(0, ...lengths.filter((_, before) => positions[before] < position)))
  }
  return Math.max(0, ...lengths)
}

const addedElements = records =>
  records.flatMap(record => [...record.addedNodes]).filter(node => node.nodeType === 1)

test("every pair of orders of up to five items gives the right DOM, in the fewest moves", () => {
  const all = orders([..."abcde"])
  const items = observable([])
  const view = html.ul(each(items, item => html.li(item)))
  const mutations = recordMutations(view)
  const wrong = []
  // The items are interchangeable, so one starting order of each length stands for them all.
  for (const from of range(6).map(length => [..."abcde"].slice(0, length))) {
    for (const [before, after] of all.flatMap(to => [
      [from, to],
      [to, from],
    ])) {
      show(items, before)
      const old = [...view.children]
      mutations()
      show(items, [...after])
      const kept = after.map(item => before.indexOf(item)).filter(position => position >= 0)
      const isRight =
        view.textContent === after.join("") &&
        kept.every(position => view.contains(old[position])) &&
        addedElements(mutations()).length === after.length - longestRun(kept)
      if (!isRight) wrong.push(`${before} to ${after}`)
    }
  }
  expect([all.length, wrong]).toEqual([326, []])
})

test("rows of a repeated item keep their order among themselves", () => {
  const items = observable([..."aab"])
  const view = html.ul(each(items, item => html.li(item)))
  const [first, second, last] = view.children
  const mutations = recordMutations(view)
  show(items, [..."baa"])
  expect([...view.children].map(row => [last, first, second].indexOf(row))).toEqual([0, 1, 2])
  expect(addedElements(mutations()).length).toBe(1)
})

test.each([
  ["a swap", list => list.with(1, 998).with(998, 1), 2],
  ["first to last", list => [...list.slice(1), 0], 1],
  ["last to first", list => [999, ...list.slice(0, -1)], 1],
  ["a removal", list => list.toSpliced(500, 1), 0],
])("%s among 1,000 rows moves only what it must", (_, change, moves) => {
  const items = observable(range(1000))
  const mutations = recordMutations(html.ul(each(items, item => html.li(item))))
  show(items, change(items.value))
  expect(addedElements(mutations()).length).toBe(moves)
})

test("random lists with repeats, and rows of several nodes or none, agree with a fresh render", () => {
  const live = observable("x")
  const shapes = [
    () => null,
    item => `${item}`,
    item => html.b(item),
    item => [html.i(item), "-", html.u()],
    item => fragment(item, live),
    () => live.map(value => value && [html.s(value), value]),
    item => when(live, () => html.q(item)),
    item => each([item, item], inner => html.em(inner)),
  ]
  const row = (item, index) => [shapes[item % shapes.length](item), item > 11 && index]
  const step = fc.tuple(
    fc.array(fc.nat(15), { maxLength: 12 }),
    fc.constantFrom("x", "y", ""),
    fc.boolean(),
  )
  fc.assert(
    fc.property(fc.array(step, { minLength: 3 }), steps => {
      const items = observable([])
      const views = [
        html.p("(", each(items, row), ")"),
        html.p(each(items, item => shapes[item % 3](item))),
      ]
      for (const [list, value, normalizes] of steps) {
        live.value = value
        show(items, list)
        if (normalizes) for (const view of views) view.normalize()
        const fresh = [
          html.p("(", list.map(row), ")"),
          html.p(list.map(item => shapes[item % 3](item))),
        ]
        expect(views.map(markup)).toEqual(fresh.map(markup))
        fresh.forEach(dispose)
      }
      views.forEach(dispose)
    }),
    { numRuns: 120 },
  )
})

describe("each", () => {
  test("takes an Observable of any iterable, a function or null", () => {
    const items = observable(new Set(["a"]))
    const view = html.p(
      each(items, String),
      each(() => items.value, String),
    )
    show(items, new Set("bc"))
    expect(view.textContent).toBe("bcbc")
    show(items, null)
    expect(view.textContent).toBe("")
  })

  test("follows a deep array, and renders no other row again", () => {
    const { values } = new State({ todos: [{ title: "a" }, { title: "b" }] })
    const render = vi.fn((todo, index) => html.li(index, () => todo.title))
    const view = html.ul(each(values.todos, render))
    values.todos.push({ title: "c" })
    values.todos.splice(0, 1)
    values.todos[0].title = "B"
    flush()
    expect([view.textContent, render.mock.calls.length]).toEqual(["0B1c", 3])
  })

  test("gives a bare generator the item alone", () => {
    expect(markup(html.ul(each(["a"], html.li)))).toBe("<li>a</li>")
  })

  test("does not track what a row reads", () => {
    const word = observable("a")
    const view = html.p(each([1], () => word.value))
    show(word, "b")
    expect(view.textContent).toBe("a")
  })

  test("stops a row when its item goes, and all rows with the list", () => {
    const [items, shown, foreign, log] = [
      observable([1, 2, 3]),
      observable(true),
      new Foreign(),
      [],
    ]
    const row = item =>
      html.b(
        foreign,
        onCleanup(() => log.push(item)),
      )
    const view = html.p(when(shown, () => each(items, row)))
    show(items, [1, 3])
    expect(log).toEqual([2])
    show(shown, false)
    expect([log, foreign.listeners.size, markup(view)]).toEqual([[2, 3, 1], 0, ""])
  })

  test("is updated before its rows", () => {
    const users = observable({ a: { name: "Ada" } })
    const view = html.p(
      each(
        () => Object.keys(users.value),
        key => html.b(() => users.value[key].name),
      ),
    )
    show(users, { b: { name: "Bo" } })
    expect(view.textContent).toBe("Bo")
  })

  test("reports a row that throws, keeps the rest right, and tries it again", () => {
    let isBroken = true
    const items = observable([1, 2, 3])
    const view = html.p(
      each(items, item => (item === 2 && isBroken ? JSON.parse("{") : html.b(item))),
    )
    expect([view.textContent, takeErrors().length]).toEqual(["13", 1])
    isBroken = false
    show(items, [3, 2, 1])
    expect(view.textContent).toBe("321")
  })

  test("names a value that is not iterable, and keeps its rows", () => {
    expect(() => each(5, String)).toThrow(
      "each: the items are a number. Pass an array or another iterable.",
    )
    expect(() => each([], "row")).toThrow(/^each: argument 2: expected a function/)
    const items = observable([1])
    const view = html.p(each(items, String))
    show(items, {})
    expect([view.textContent, takeErrors()]).toEqual([
      "1",
      [expect.stringMatching(/items are an Object/)],
    ])
  })

  test.each([
    ["dragged to the end", view => view.append(view.children[1])],
    ["dragged to the start", view => view.prepend(view.children[2])],
    ["dragged among the others", view => view.children[0].before(view.children[3])],
    ["dragged out", view => html.ul(view.children[1])],
    ["removed", view => view.children[1].remove()],
  ])("mends a row that other code has %s", (_, meddle) => {
    for (const next of [[1, 2, 3, 4, 5], [4, 3, 2, 1], [1, 4], []]) {
      const items = observable([1, 2, 3, 4])
      const view = html.ul(each(items, item => html.li(item)))
      meddle(view)
      show(items, next)
      expect(view.textContent).toBe(next.join(""))
    }
  })

  test("clears its own rows only", () => {
    const items = observable([1, 2])
    const view = html.ul(each(items, item => html.li(item)))
    view.children[0].after("kept")
    show(items, [])
    expect(view.textContent).toBe("kept")
  })

  test("lets a node go over to another list, or be replaced through bind", () => {
    const [node, update] = [html.b("a"), bind(html.i)]
    const [left, right] = [observable([]), observable([node, update("b")])]
    const view = html.p(
      each(left, item => item),
      "|",
      each(right, item => item),
    )
    update("c")
    left.value = [node]
    show(right, [])
    expect(view.textContent).toBe("a|")
  })

  test("gives a select its options late", () => {
    const names = observable([])
    const select = html.select(
      { value: observable("b") },
      each(names, name => html.option(name)),
    )
    show(names, ["a", "b"])
    expect(select.value).toBe("b")
  })
})

describe("eachBy", () => {
  test.each([user => user.id, "id"])("keeps rows for data that is fetched anew (%#)", key => {
    const users = observable([
      { id: 1, name: "a" },
      { id: 2, name: "b" },
    ])
    const view = html.ul(eachBy(users, key, (user, index) => html.li(index, () => user.value.name)))
    const [first, second] = view.children
    show(users, [
      { id: 2, name: "B" },
      { id: 1, name: "a" },
    ])
    expect(view.textContent).toBe("0B1a")
    expect(view.children[0] === second && view.children[1] === first).toBe(true)
  })

  test("reports a repeated key, and loses no row", () => {
    const view = html.p(
      eachBy(
        ["ab", "ac", "b"],
        word => word[0],
        word => word,
      ),
    )
    expect([view.textContent, takeErrors()]).toEqual([
      "abacb",
      [expect.stringMatching(/item 1 repeats the key a/)],
    ])
  })
})
