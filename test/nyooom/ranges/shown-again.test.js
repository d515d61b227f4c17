import {
  computed,
  each,
  eachBy,
  effect,
  flush,
  fragment,
  given,
  html,
  ObservableObject,
  observable,
  State,
  template,
  text,
  when,
} from "nyooom"
import { renderToString } from "nyooom/server"
import { describe, expect, test, vi } from "vitest"
import { markup, takeErrors } from "../../support/helpers.js"

function write(source, value) {
  source.value = value
  flush()
}

const CHILDREN = {
  each: word =>
    each(
      word.map(value => [value]),
      value => value,
    ),
  eachBy: word =>
    eachBy(
      word.map(value => [value]),
      () => 1,
      item => item,
    ),
  when: word => when(word, () => word),
  given: word => given(word, value => value),
  fragment: word => fragment(word),
  text: word => text`${word}`,
}

describe.each(Object.entries(CHILDREN))("what %s returns", (_, create) => {
  test.each([
    ["a wrapper", build => build()],
    ["a wrapper in a template", build => template(build)()],
  ])("comes back, live, in %s", (_, call) => {
    const [open, word] = [observable(true), observable("a")]
    const Panel = (...children) => html.div(when(open, () => html.ul(children)))
    const view = call(() => Panel(create(word)))
    const seen = [markup(view)]
    for (const [source, value] of [
      [open, false],
      [word, "b"],
      [open, true],
      [word, "c"],
    ]) {
      write(source, value)
      seen.push(markup(view))
    }
    expect(seen).toEqual(["<ul>a</ul>", "", "", "<ul>b</ul>", "<ul>c</ul>"])
  })

  test("moves like an element, also after it was inserted by hand and on the server", () => {
    function build() {
      const [child, first] = [create(observable("a")), html.i()]
      first.append(child)
      return html.p(first, html.u(child), html.b(child))
    }
    expect([markup(build()), renderToString(build)]).toEqual([
      "<i></i><u></u><b>a</b>",
      "<p><i></i><u></u><b>a</b></p>",
    ])
  })
})

test("each clone of a template shows its own list again", () => {
  const open = observable(true)
  const Row = template(slot => {
    const list = each(
      slot(items => items),
      html.li,
    )
    return html.div(when(open, () => html.ul(list)))
  })
  const view = html.div(Row([1]), Row([2, 3]))
  write(open, false)
  write(open, true)
  expect([...view.children].map(row => row.textContent)).toEqual(["1", "23"])
})

test("a fragment of the user's own is not refilled", () => {
  const own = document.createDocumentFragment()
  own.append("a")
  expect([html.p(own), html.p(own)].map(markup)).toEqual(["a", ""])
})

describe("given", () => {
  test("renders once while there is a value, counts 0 and the empty string, and never shows null", () => {
    const source = observable(0)
    const seen = []
    const render = vi.fn(value => {
      effect(() => seen.push(value.value))
      return html.b(value.map(present => `${present.toString()}!`))
    })
    const view = html.p(given(source, render, () => "none"))
    const shown = ["", null, undefined, 1].map(value => write(source, value) ?? view.textContent)
    expect([shown, seen, render.mock.calls.length]).toEqual([
      ["!", "none", "none", "1!"],
      [0, "", 1],
      2,
    ])
  })

  test("hands over a read-only Observable that keeps its last value", () => {
    const source = observable("a")
    let held
    html.p(
      given(
        () => source.value,
        value => (held = value),
      ),
    )
    source.value = null
    expect(held.value).toBe("a")
    expect(() => (held.value = "b")).toThrow(/read-only/)
    expect(() => given(source, "text")).toThrow(/^given: argument 2/)
  })

  test("takes a slot, in a template and on the server", () => {
    const Row = template(slot =>
      html.p(
        given(
          slot(row => row),
          value => html.b(value),
          "none",
        ),
      ),
    )
    const build = () => html.div(Row(observable(0)), Row(null))
    expect([markup(build()), renderToString(build)]).toEqual([
      "<p><b>0</b></p><p>none</p>",
      "<div><p><b>0</b></p><p>none</p></div>",
    ])
  })
})

test("an Observable's text and JSON are its value's, tracked", () => {
  const [id, state] = [observable(1), new State({ value: new Date(0) })]
  const all = { id, state, object: new ObservableObject({ id }), named: new State({ a: 1 }) }
  const [path, json] = [computed(() => `/issues/${id}`), computed(() => JSON.stringify(all))]
  expect([path.value, json.value.length > 0]).toEqual(["/issues/1", true])
  id.value = 2
  expect([path.value, JSON.parse(json.value)]).toEqual([
    "/issues/2",
    { id: 2, state: "1970-01-01T00:00:00.000Z", object: { id: 2 }, named: { a: 1 } },
  ])
  const Row = template(slot => html.a({ href: slot(row => `/${row}`), title: id }, id))
  expect([Row(id).outerHTML, renderToString(() => Row(id))]).toEqual(
    Array(2).fill('<a href="/2" title="2">2</a>'),
  )
})

test.each([
  ["branch", render => when(false, "yes", render)],
  ["row", render => each([1], render)],
])("an async %s is named as a render function, and not as an argument", (_, show) => {
  html.div(show(async () => "late"))
  expect(takeErrors()).toEqual([expect.stringMatching(/a render function returned a Promise/)])
})
