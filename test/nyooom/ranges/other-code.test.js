import { each, flush, html, math, observable, svg, template, unsafeHTML, when } from "nyooom"
import { describe, expect, test } from "vitest"
import { markup, mount, recordMutations } from "../../support/helpers.js"

const textsIn = node => [...node.childNodes].filter(child => child.nodeType === 3)

describe.each([
  ["alone", source => html.span(source), ""],
  ["in a function", source => html.span(() => source.value), ""],
  ["beside an element", source => html.span(source, html.b("!")), "!"],
])("live text %s", (_, build, rest) => {
  test.each([
    ["translated", text => text.replaceWith(html.font(html.font("uno")))],
    ["wrapped", text => text.replaceWith(html.mark(text.data))],
    [
      "highlighted in part",
      text => {
        const middle = text.splitText(1)
        middle.splitText(1)
        const mark = html.mark()
        middle.replaceWith(mark)
        mark.append(middle)
      },
    ],
  ])("is not doubled after it was %s", (_, disturb) => {
    const source = observable("one")
    const view = build(source)
    for (const next of ["two", "three"]) {
      textsIn(view).forEach(disturb)
      source.value = next
      flush()
      expect(view.textContent).toBe(next + rest)
    }
  })
})

test("a write of the text that is already there does nothing", () => {
  const source = observable("ab")
  const view = html.p({ contenteditable: true }, source)
  view.append("cd")
  const mutations = recordMutations(view)
  source.value = "abcd"
  flush()
  expect([view.textContent, mutations()]).toEqual(["abcd", []])
})

test("only the keys of a style that changed are written, and shorthands keep their order", () => {
  const [color, margin] = [observable("red"), observable(1)]
  const view = html.textarea({ style: { height: 10, color, margin, marginTop: 5 } })
  view.style.height = "99px"
  color.value = "blue"
  margin.value = 2
  flush()
  const { height, marginTop, marginLeft } = view.style
  expect([height, view.style.color, marginTop, marginLeft]).toEqual(["99px", "blue", "5px", "2px"])
})

describe("unsafeHTML takes the namespace of where it ends up", () => {
  const shapes = () => unsafeHTML("<circle/><rect/>")
  const kinds = view =>
    [...view.children].map(each => `${each.localName} ${each.namespaceURI.slice(-3)}`)

  test.each([
    [
      "each",
      shown =>
        each(
          shown.map(value => (value ? [1] : [])),
          shapes,
        ),
    ],
    ["when", shown => when(shown, shapes)],
    ["both", shown => each([1], () => when(shown, shapes))],
    ["a template", shown => template(() => when(shown, shapes))()],
  ])("in %s", (_, build) => {
    const shown = observable(true)
    const view = svg.svg(build(shown))
    for (const value of [true, false, true, false]) {
      if (shown.value !== value) {
        shown.value = value
        flush()
      }
      expect(kinds(view)).toEqual(value ? ["circle svg", "rect svg"] : [])
    }
  })

  test("in MathML, and not in a foreignObject", () => {
    const inside = (parent, text) =>
      parent(when(true, () => unsafeHTML(text))).firstElementChild.namespaceURI
    expect([inside(math.math, "<mi>x</mi>"), inside(svg.foreignObject, "<p>x</p>")]).toEqual([
      "http://www.w3.org/1998/Math/MathML",
      "http://www.w3.org/1999/xhtml",
    ])
  })
})

test("keys have their effect in SVG and MathML, and false is spelled where it has to be", () => {
  const view = mount(
    html.p(
      { writingSuggestions: false },
      svg.svg({ tabIndex: 0, viewBox: "0 0 1 1" }),
      math.mo({ stretchy: false, largeOp: true, tabIndex: 0 }),
    ),
  )
  expect([view.getAttribute("writingsuggestions"), markup(view)]).toEqual([
    "false",
    '<svg tabindex="0" viewBox="0 0 1 1"></svg><mo stretchy="false" largeop="true" tabindex="0"></mo>',
  ])
})
