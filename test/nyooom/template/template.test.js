import fc from "fast-check"
import {
  each,
  flush,
  fragment,
  html,
  observable,
  on,
  property,
  State,
  svg,
  template,
  text,
  unsafeHTML,
  when,
} from "nyooom"
import { expect, test, vi } from "vitest"
import { markup, mount, range } from "../../support/helpers.js"

test("builds once, and runs each slot's function once for each clone", () => {
  const { todos } = new State({
    todos: [
      { title: "a", done: false },
      { title: "b", done: true },
    ],
  }).values
  const title = vi.fn(todo => todo.title)
  const build = vi.fn(slot =>
    html.li(
      { class: { done: slot(todo => property(todo, "done")) } },
      slot((_, index) => index),
      slot(title),
      html.button({ click: slot(todo => () => todos.splice(todos.indexOf(todo), 1)) }),
    ),
  )
  const view = html.ul(each(todos, template(build)))
  expect(markup(view)).toBe('<li>0a<button></button></li><li class="done">1b<button></button></li>')
  view.querySelector("button").click()
  todos[0].done = false
  flush()
  expect([markup(view), build.mock.calls.length, title.mock.calls.length]).toEqual([
    "<li>0b<button></button></li>",
    1,
    2,
  ])
})

test("listeners keep their order, currentTarget and stopPropagation", () => {
  const log = []
  const note = name => event => log.push(`${name} ${event.currentTarget.localName}`)
  const Row = template(slot =>
    html.p(
      { click: note("outer") },
      { click: on(note("capture"), true) },
      html.b(
        { click: note("first") },
        { click: slot(stops => event => stops && event.stopPropagation()) },
        { click: note("last") },
      ),
    ),
  )
  for (const stops of [false, true]) Row(stops).firstChild.click()
  expect(log).toEqual([
    "capture p",
    "first b",
    "last b",
    "outer p",
    "capture p",
    "first b",
    "last b",
  ])
})

test("form values work on every clone", () => {
  const choice = observable("b")
  const Row = template(slot =>
    html.form(
      html.input({ value: slot(value => value), type: "range", max: 900 }),
      html.select({ value: choice }, html.option("a"), html.option("b")),
      html.input({ type: "checkbox", checked: true }),
    ),
  )
  const amount = observable(400)
  const [first, second] = [mount(Row(amount)), Row(200)]
  expect([first[0].value, second[0].value, second[1].value, second[2].checked]).toEqual([
    "400",
    "200",
    "b",
    true,
  ])
  first[0].value = 5
  first[1].value = "a"
  for (const field of first.elements) field.dispatchEvent(new Event("input"))
  flush()
  expect([amount.value, second[1].value]).toEqual([5, "a"])
})

test("a slot is as safe as any value, and is not text", () => {
  expect(() => template(slot => html.a({ href: slot(url => url) }))("javascript:void 0")).toThrow(
    /html\.a: "href"/,
  )
  expect(() => template(slot => html.a(`${slot(String)}!`))()).toThrow(
    /^slot: it is not a value yet/,
  )
  expect(html.p("still works").textContent).toBe("still works")
})

test("a function in a slot is a listener only where it would be without template", () => {
  const clone = (key, value) => template(slot => html.p({ [key]: slot(given => given) }))(value)
  const heard = []
  const listener = event => heard.push(event.type)
  for (const key of ["click", "onClick"]) clone(key, listener).click()
  expect(heard).toEqual(["click", "click"])
  expect(clone(".extra", listener).extra).toBe(listener)
  expect(clone("shadowRoot", () => "inside").shadowRoot.textContent).toBe("inside")
  for (const key of ["class", "className"]) {
    expect(() => clone(key, listener)).toThrow('html.p: "class" is a function')
  }
})

test("data with a cycle passes as a property, as it does without template", () => {
  const cycle = { list: [] }
  cycle.list.push(cycle)
  expect(template(() => html.p({ ".data": cycle }))().data).toBe(cycle)
})

test("templates nest", () => {
  const Inner = template(slot => html.b(slot(word => word.toUpperCase())))
  const Outer = template(slot => [Inner("fixed"), Inner(slot(word => word)), slot(Inner)])
  expect(markup(html.p(Outer("a"), Outer("b")))).toBe(
    "<b>FIXED</b><b>A</b><b>A</b><b>FIXED</b><b>B</b><b>B</b>",
  )
})

test("a random row behaves the same with and without template", () => {
  // Each maker gets `slot`, the test's shared state, and a function that builds its children.
  const children = [
    () => "text",
    () => "",
    slot => slot(row => row.id),
    slot => slot(row => row.label),
    slot => slot(row => [html.i(row.id), row.label]),
    slot => slot(row => () => row.label.value),
    (_, { word }) => word,
    (_, { word }) => text(word),
    (_, { word }) => word.map(value => html.u(value)),
    (_, { log }) =>
      element =>
        log.push(element.textContent),
    () => html.br,
    () => unsafeHTML("<em>raw</em>"),
    slot => text`(${slot(row => row.label)})`,
    (_, { word }, inner) =>
      () =>
        word.value && html.s(inner()),
    (_, __, inner) => fragment(inner()),
    (_, { word }, inner) => when(word, inner, html.q("none")),
    (slot, _, inner) =>
      when(
        slot(row => row.label),
        inner,
      ),
    slot =>
      each(
        slot(row => [row.id, 9]),
        String,
      ),
  ]
  const attributes = [
    () => ({ id: "fixed", class: "fixed" }),
    () => ({ style: { top: 1 } }),
    slot => ({ title: slot(row => row.label), lang: "en" }),
    slot => ({ class: ["a", { b: slot(row => row.label) }] }),
    slot => ({ class: { b: slot(row => row.label.map(Boolean)) } }),
    (_, { word }) => ({ className: { b: word } }),
    slot => ({ style: { left: slot(row => row.id) }, dataset: { label: slot(row => row.label) } }),
    slot => slot(row => ({ hidden: row.id > 1 })),
    (_, { word }) => ({ class: word, ariaLabel: ["x", word] }),
    (_, { log }) => ({ click: event => log.push(event.currentTarget.localName) }),
    (slot, { log }) => ({ click: slot(row => () => log.push(row.id)) }),
    slot => ({ ".extra": slot(row => row.id) }),
  ]
  const generators = [
    html.div,
    html.span,
    html.myRow,
    html.template,
    svg.g,
    (...values) => html.p({ shadowRoot: html.b(values) }),
  ]
  const { element } = fc.letrec(tie => ({
    element: fc.record({
      tag: fc.nat(generators.length - 1),
      values: fc.array(
        fc.oneof(fc.record({ attribute: fc.nat(attributes.length - 1) }), tie("child")),
        { maxLength: 5 },
      ),
    }),
    child: fc.oneof(
      { maxDepth: 3 },
      fc.record({ child: fc.nat(12) }),
      tie("element"),
      fc.record({
        child: fc.integer({ min: 13, max: children.length - 1 }),
        values: fc.array(tie("child"), { maxLength: 2 }),
      }),
    ),
  }))
  function build(recipe, slot, shared) {
    const inner = () => (recipe.values ?? []).map(value => build(value, slot, shared))
    if ("tag" in recipe) return generators[recipe.tag](...inner())
    return (children[recipe.child] ?? attributes[recipe.attribute])(slot, shared, inner)
  }
  function portrait(node) {
    if (node.nodeType === 3) return node.data
    const nodes = [...(node.content ?? node).childNodes, ...(node.shadowRoot?.childNodes ?? [])]
    node.dispatchEvent(new Event("click", { bubbles: true }))
    const entries = [...node.attributes].map(({ name, value }) => `${name}=${value}`)
    return [
      node.namespaceURI,
      node.localName,
      entries.sort(),
      node.extra,
      nodes.filter(child => child.nodeType !== 8).map(portrait),
    ]
  }
  fc.assert(
    fc.property(element, recipe => {
      const [plain, cloned] = [false, true].map(usesTemplate => {
        const shared = { word: observable("w"), log: [] }
        const rows = [1, 2].map(id => ({ id, label: observable(`row${id}`) }))
        const Row = usesTemplate
          ? template(slot => build(recipe, slot, shared))
          : row => build(recipe, get => get(row), shared)
        const nodes = rows.map(row => Row(row))
        return [
          ["w", "row1"],
          ["", "new"],
          ["v", ""],
          ["v", "back"],
        ].map(([word, label]) => {
          shared.word.value = word
          rows[0].label.value = label
          flush()
          return [nodes.map(portrait), shared.log.splice(0)]
        })
      })
      expect(cloned).toEqual(plain)
    }),
    { numRuns: 400 },
  )
})

test("custom elements in a template are made only when their row is", () => {
  let made = 0
  customElements.define(
    "counted-cell",
    class extends HTMLElement {
      serial = made++
    },
  )
  const Row = template(() => html.p(html.b(html.countedCell())))
  const counts = range(100).map(() => Row() && made)
  expect(counts).toEqual(range(100).map(index => counts[0] + index))
})
