import { flush, observable, unsafeHTML } from "nyooom"
import Moon from "nyooom/moon"
import { expect, test, vi } from "vitest"
import { Foreign, mount, recordMutations } from "../../support/helpers.js"
import { startMoon } from "../../support/moon.js"

const { m } = Moon.view
const words = data => m.text({ data })

test("run passes each driver's input, and sends each key of the result to its driver", () => {
  const output = vi.fn()
  Moon.use({ data: { input: () => 1, output }, time: { input: () => 2 }, log: { output } })
  Moon.run(input => ({ data: input }))
  expect(output.mock.calls).toEqual([[{ data: 1, time: 2 }]])
  expect(() => Moon.run(() => ({ typo: 1 }))).toThrow(/"typo", but no driver/)
  expect(() => Moon.view.driver("#absent")).toThrow(/nothing matches "#absent"/)
})

test("the driver replaces its element with the view", () => {
  const root = mount(document.createElement("span"))
  Moon.use({ view: Moon.view.driver(root) })
  Moon.run(() => ({
    view: m.node("my-box")({
      children: [words(0), m.svg({ children: [m.node("text")({ x: 1 })] })],
    }),
  }))
  expect(document.body.innerHTML).toBe('<my-box>0<svg><text x="1"></text></svg></my-box>')
})

test.each([
  ["svg", "g", "http://www.w3.org/2000/svg"],
  ["math", "mi", "http://www.w3.org/1998/Math/MathML"],
])("what is inside %s gets its namespace", (outer, inner, namespace) => {
  const view = startMoon()(m.node(outer)({ children: [m.node(inner)({})] }))
  expect([view.namespaceURI, view.firstChild.namespaceURI]).toEqual([namespace, namespace])
})

test("data are properties, apart from the special keys, and are reset when they go away", () => {
  const show = startMoon()
  const list = []
  const label = show(
    m.label({
      id: "a",
      tabIndex: 1,
      list,
      class: "b",
      for: "c",
      style: { marginTop: 1 },
      attributes: { "aria-busy": false, x: 1 },
      children: [words("d")],
    }),
  )
  expect(label.list).toBe(list)
  expect(Object.fromEntries([...label.attributes].map(({ name, value }) => [name, value]))).toEqual(
    {
      id: "a",
      tabindex: "1",
      class: "b",
      for: "c",
      style: "margin-top: 1px;",
      "aria-busy": "false",
      x: "1",
    },
  )
  expect(show(m.label({}))).toBe(label)
  expect([label.outerHTML, label.list]).toEqual(["<label></label>", undefined])
  const field = show(
    m.input({ value: "400", type: "range", max: 900, maxLength: 3, disabled: true }),
  )
  expect(field.value).toBe("400")
  show(m.input({}))
  expect([field.value, field.outerHTML]).toEqual(["", "<input>"])
})

test("a handler runs through Moon.run, with its event as the view's input", () => {
  const output = vi.fn()
  const show = startMoon({ log: { output } })
  for (const name of ["first", "second", undefined]) {
    show(m.button(name && { "@click": ({ view }) => ({ log: `${name} ${view.type}` }) })).click()
  }
  Moon.run(({ view }) => ({ log: view }))
  expect(output.mock.calls).toEqual([["first click"], ["second click"], [null]])
})

test("elements of the same name are reused, and identical nodes are skipped", () => {
  const show = startMoon()
  const title = vi.fn(() => "t")
  const fixed = m.b(Object.defineProperty({}, "title", { get: title, enumerable: true }))
  const view = show(m.p({ children: [fixed, m.i(), m.u(), words("gone")] }))
  const [, italic] = view.childNodes
  title.mockClear()
  show(m.p({ children: [fixed, m.i({ id: "a" }), m.s()] }))
  expect([view.innerHTML, view.childNodes[1] === italic, title.mock.calls]).toEqual([
    '<b title="t"></b><i id="a"></i><s></s>',
    true,
    [],
  ])
  const same = () =>
    m.p({ class: "a", style: { top: 1 }, attributes: { x: 1 }, children: [words("a")] })
  show(same())
  const mutations = recordMutations(view)
  show(same())
  expect(mutations()).toEqual([])
})

test("data values may be Observables, for as long as they are in the view", () => {
  const show = startMoon()
  const [word, extra] = [new Foreign("red"), observable([])]
  const view = show(
    m.p({
      title: word,
      class: word,
      style: { color: word },
      attributes: { x: word },
      children: [words(word), extra],
    }),
  )
  word.value = "blue"
  extra.value = [m.b({ id: word })]
  flush()
  expect([
    view.title,
    view.className,
    view.style.color,
    view.getAttribute("x"),
    view.innerHTML,
  ]).toEqual(["blue", "blue", "blue", "blue", 'blue<b id="blue"></b>'])
  show(m.p({ title: "fixed" }))
  expect([view.outerHTML, word.listeners.size]).toEqual(['<p title="fixed"></p>', 0])
})

test("the core's safety rules hold", () => {
  const show = startMoon()
  const script = "javascript:void 0"
  for (const data of [
    { href: script },
    { attributes: { href: script } },
    { onclick: "void 0" },
    { attributes: { onclick: "void 0" } },
    { "@click": "void 0" },
    { innerHTML: "<b>" },
    JSON.parse('{"__proto__":{}}'),
  ]) {
    expect(() => show(m.a(data))).toThrow(/^html\.a: "/)
  }
  expect(() => show(m.p({ children: [{ name: "script", data: {} }] }))).toThrow(
    /^Moon: a view holds an Object/,
  )
  expect(show(m.p({ innerHTML: unsafeHTML("<b></b>") })).innerHTML).toBe("<b></b>")
  expect(show(m.p({ children: [words("<b>")] })).innerHTML).toBe("&lt;b&gt;")
})
