import { flush, observable } from "nyooom"
import domo from "nyooom/domo"
import { expect, test, vi } from "vitest"
import { markup } from "../../support/helpers.js"

const { A, BR, CSS, DIV, DOCUMENT, INPUT, P } = domo

test("has a global function for each tag, older ones too", () => {
  for (const name of "DIV A H1 VIDEO TEMPLATE ACRONYM BIG COMMAND FRAME FRAMESET KEYGEN PARAM SPLIT TT".split(
    " ",
  )) {
    expect([domo[name]().tagName, globalThis[name]]).toEqual([name, domo[name]])
  }
  expect(globalThis.domo).toBe(domo)
})

test("takes attributes, then children; arrays merge and a bare BR is a child", () => {
  const view = DIV([{ id: "a" }, { lang: "en" }], "<", [["b", BR], P()], null, 0)
  expect(view.outerHTML).toBe('<div id="a" lang="en">&lt;b<br><p></p>0</div>')
})

test("hyphenates camel case, unless HTML has that attribute or it names an event", () => {
  const heard = vi.fn()
  const view = INPUT({
    ngModel: "a",
    dataUserId: 1,
    tabIndex: 2,
    maxLength: 3,
    readOnly: true,
    className: "c",
    httpEquiv: "e",
    ariaLabelledBy: "l",
    itemAdded: heard,
    onClick: heard,
  })
  expect(view.getAttributeNames()).toEqual([
    "ng-model",
    "data-user-id",
    "tabindex",
    "maxlength",
    "readonly",
    "class",
    "http-equiv",
    "aria-labelledby",
  ])
  view.dispatchEvent(new Event("itemAdded"))
  view.click()
  expect(heard).toHaveBeenCalledTimes(2)
})

test("does not look inside a value to name its key", () => {
  const cycle = {}
  cycle.self = cycle
  expect(() => DIV({ myData: cycle })).toThrow(/"my-data" is an Object/)
})

test("CSS gives rule text, and prefixes nested rules", () => {
  const [x, y] = [
    { color: "red", content: '"{;}"' },
    { WebkitBorderRadius: 4, opacity: 1 },
  ]
  expect(CSS("a", x, [y, { color: "blue" }])).toBe(
    'a{content:"{;}";-webkit-border-radius:4px;opacity:1;color:blue;}',
  )
  expect(CSS("a", x, CSS("img", y))).toBe(CSS("a", x) + CSS("a img", y))
  expect(CSS("a, b", CSS("i", CSS("&:hover", y)))).toBe(CSS("a i:hover, b i:hover", y))
  expect(CSS("a", CSS("@media print", CSS("b", y)))).toBe(`@media print{${CSS("a b", y)}}`)
})

test("Observables stay live, in CSS too", () => {
  const color = observable("red")
  const view = DIV({ myColor: color }, color, domo.STYLE(CSS("a", CSS("b", { color }))))
  color.value = "blue"
  flush()
  expect([view.getAttribute("my-color"), markup(view)]).toEqual([
    "blue",
    "blue<style>a b{color:blue;}</style>",
  ])
})

test("the core's safety rules hold", () => {
  expect(() => A({ href: " javascript:void 0" })).toThrow(/"href"/)
  expect(() => A({ onMouseOver: "void 0" })).toThrow(/would run a string/)
  expect(() => domo.IFRAME({ srcDoc: "<b>" })).toThrow(/unsafeHTML/)
  expect(() => domo.BUTTON({ formAction: "javascript:void 0" })).toThrow(/runs code/)
  expect(() => CSS("a", { color: "red}b{top:0" })).toThrow(/could leave its place/)
  expect(() => CSS("a", "}b{top:0}")).toThrow(/a stray \}/)
  expect(() => DOCUMENT({ type: "><script>" })).toThrow(/angle brackets/)
})

test("DOCUMENT prints a doctype and its children", () => {
  expect(DOCUMENT(P("a"), "<").outerHTML).toBe("<!DOCTYPE html>\n<p>a</p>&lt;")
})
