import fc from "fast-check"
import { observable } from "nyooom"
import dom, { Element, Node, dom as named, style, Text } from "nyooom/vd"
import { describe, expect, test, vi } from "vitest"

describe("specs", () => {
  test.each([
    ["div", "<div></div>"],
    ["div.a.b", '<div class="a b"></div>'],
    [".a#b", '<div class="a" id="b"></div>'],
    ["div title=hi accesskey=k", '<div title="hi" accesskey="k"></div>'],
    ['div title="two words" lang=\'a"b\'', '<div title="two words" lang="a&quot;b"></div>'],
    ['<a href="#">', '<a href="#"></a>'],
    ["<a href=/x?y=1>", '<a href="/x?y=1"></a>'],
    [" <input.a class=b disabled checked /> ", '<input class="a b" disabled="" checked="">'],
  ])("%s", (spec, expected) => {
    expect(dom(spec).toHTML()).toBe(expected)
  })

  test.each([
    ["", 0],
    ["div..a", 4],
    ['div title="open', 15],
    ["div title=", 10],
    ["div =a", 4],
    ['div a="b"c', 9],
    ["<div", 4],
    ["<div> x", 6],
  ])("%j is malformed at position %i", (spec, position) => {
    expect(() => dom(spec)).toThrow(new RegExp(`^dom: expected .* at position ${position} `))
  })

  test("a random spec reads back as its parts, and random text parses or names a position", () => {
    const name = fc.stringMatching(/^x[a-z\d-]{0,5}$/)
    const pairs = fc.uniqueArray(
      fc.tuple(
        name,
        fc.string().map(value => value.replaceAll('"', "")),
      ),
      { selector: ([key]) => key },
    )
    fc.assert(
      fc.property(
        name,
        fc.array(name),
        pairs,
        fc.boolean(),
        fc.constantFrom(" ", " \n\t"),
        (tag, classes, attributes, isBracketed, space) => {
          const written = attributes.map(([key, value]) =>
            /^[\w=#.]+$/.test(value) ? `${key}=${value}` : `${key}="${value}"`,
          )
          const spec = [[tag, ...classes].join("."), ...written].join(space)
          const element = dom(isBracketed ? `<${spec}>` : spec)
          expect([element.name, element.attrs()]).toEqual([
            tag,
            { class: classes.join(" ") || undefined, ...Object.fromEntries(attributes) },
          ])
        },
      ),
    )
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(..."ab .#=\"'<>/") }), spec => {
        try {
          expect(dom(spec)).toBeInstanceOf(Element)
        } catch (error) {
          expect(Number(error.message.match(/at position (\d+)/)[1])).toBeLessThanOrEqual(
            spec.length,
          )
        }
      }),
      { numRuns: 2000 },
    )
  })

  test("the work grows in step with a very long spec", () => {
    // Each step of the parser is one match, which starts where the last ended.
    const exec = vi.spyOn(RegExp.prototype, "exec")
    const steps = count => {
      exec.mockClear()
      dom(`div${".a".repeat(count)}${" b=c".repeat(count)} d="${" ".repeat(count)}"`)
      return exec.mock.calls.length
    }
    expect(steps(10_000) / steps(1000)).toBeLessThanOrEqual(10)
    exec.mockRestore()
    expect(() => dom(`div a="${"b ".repeat(1_000_000)}`)).toThrow(/position 2000007/)
  })
})

test("dom adds classes, and turns its children into nodes", () => {
  const element = dom("p.a", { class: "b", classes: { c: true, d: false }, title: "<" }, "x", [
    1,
    [null, dom("br")],
  ])
  expect(element.toHTML()).toBe('<p class="a b c" title="&lt;">x1<br></p>')
  expect(element.children.map(child => [child instanceof Node, child.constructor])).toEqual([
    [true, Text],
    [true, Text],
    [true, Element],
  ])
  expect([dom("p", "<").toHTML(), dom("p", null, "a").toHTML(), named, dom.style]).toEqual([
    "<p>&lt;</p>",
    "<p>a</p>",
    dom,
    style,
  ])
})

test("an Element knows whether it is void, unless it is told", () => {
  const elements = [
    new Element("br"),
    new Element("p"),
    new Element("x-y", true).add("a"),
    new Element("br", false).add("a"),
  ]
  expect(elements.map(element => [element.void, element.toHTML()])).toEqual([
    [true, "<br>"],
    [false, "<p></p>"],
    [true, "<x-y>"],
    [false, "<br>a</br>"],
  ])
})

test("add, remove and set chain", () => {
  const gone = new Text("gone")
  const element = new Element("p")
    .add(gone, "a")
    .remove(gone)
    .set({ id: "x", text: "b" })
    .set("style", { marginTop: 1, color: "red" })
  expect([element.name, element.attrs(), element.children.map(child => child.value())]).toEqual([
    "p",
    { id: "x", style: "margin-top:1px;color:red" },
    ["a", "b"],
  ])
  expect([element.toHTML(), new Text("<").toHTML()]).toEqual([
    '<p id="x" style="margin-top: 1px; color: red;">ab</p>',
    "&lt;",
  ])
})

test.each([
  ["url(it's.png)", `url("it's.png")`],
  ['URL( a"b;c.png )', 'url("a\\"b;c.png")'],
  ["url(a\\).png)", 'url("a\\).png")'],
  ["url(a/*.png)", 'url("a/*.png")'],
  ["url(a;b.png)", "url(a;b.png)"],
  [`"url(it's;)"`, `"url(it's;)"`],
])("a style with %s keeps the declaration after it", (value, written) => {
  const make = () => dom("p", { style: `content: ${value}; color: red` })
  const markup = `<p style="content: ${written.replaceAll('"', "&quot;")}; color: red;"></p>`
  const parsed = make()
  expect(parsed.style).toEqual({ content: value, color: "red" })
  expect([parsed.toHTML(), make().toHTML()]).toEqual([markup, markup])
})

test("style takes rules, keyframes and media scopes", () => {
  const sheet = style()
  const name = sheet.anim({ from: { top: 0 } })
  const scope = sheet.add("a > b", { marginTop: 1 }).media("print")
  scope.add("a", { top: 1 }).media("(color)").add("b", { top: 2 })
  expect(sheet).toBeInstanceOf(Element)
  expect(sheet.toHTML()).toBe(
    `<style>@keyframes ${name}{from{top:0px;}}a > b{margin-top:1px;}@media print{a{top:1px;}}@media print{@media (color){b{top:2px;}}}</style>`,
  )
  expect(scope.anim({ to: { top: 1 } })).not.toBe(name)
})

test("toHTML gives the current values of Observables", () => {
  const word = observable("a")
  const element = dom(
    "p",
    { title: word },
    word.map(value => dom("b", value)),
  )
  word.value = "b"
  expect(element.toHTML()).toBe('<p title="b"><b>b</b></p>')
})

test("the core's safety rules hold", () => {
  expect(() => dom("a href=javascript:void(0)").toHTML()).toThrow(/runs code/)
  expect(() => dom("a", { onclick: "void 0" }).toHTML()).toThrow(/would run a string/)
  expect(() => dom("a", { "a b": 1 }).toHTML()).toThrow(/"a b"/)
  expect(() => new Element("a><b").toHTML()).toThrow(/not a valid tag name/)
  expect(() => style().add("a", { color: "red}" })).toThrow(/could leave/)
  expect(dom("script", "</script>").toHTML()).toBe("<script>\\u003c/script></script>")
  dom("a", JSON.parse('{"__proto__":{"polluted":1}}'))
  expect({}.polluted).toBeUndefined()
})
