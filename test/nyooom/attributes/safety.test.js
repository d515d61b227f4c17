import { flush, html, math, observable, svg, unsafeHTML } from "nyooom"
import { expect, test } from "vitest"
import { markup, takeErrors } from "../../support/helpers.js"

const script = "javascript:void 0"
const tag = "<img src=x onerror=void(0)>"

const unsafe = [
  ...[
    script,
    " JaVaScRiPt:void 0",
    "java\nscr\tipt:void 0",
    "\x01javascript:void 0",
    [script],
    new URL(script),
  ].map(url => [html.a, "href", url]),
  [html.a, "HREF", script],
  [html.a, ".href", script],
  [html.a, ".href", [script]],
  [html.a, ".protocol", "javascript"],
  [html.iframe, "src", script],
  [html.iframe, "src", "data:text/html,<b>"],
  [html.object, "data", script],
  [html.form, "action", script],
  [html.button, "formAction", script],
  [html.button, ".formAction", script],
  [svg.a, "xlink:href", script],
  [svg.set, "to", script],
  [svg.animate, "values", `#a; ${script}`],
  [math.mi, "href", script],
  [html.div, "onclick", "void 0"],
  [html.div, "OnFocusIn", "void 0"],
  [html.div, "onclick", ["void 0"]],
  [html.div, ".onclick", "void 0"],
  [html.body, "ononline", "void 0"],
  [svg.set, "onbegin", "void 0"],
  [html.iframe, "srcdoc", tag],
  [html.iframe, "srcDoc", [tag]],
  [html.iframe, ".srcdoc", tag],
  [html.div, ".innerHTML", tag],
  [html.div, ".innerHTML", [tag]],
  [html.div, ".outerHTML", tag],
  [html.myBox, "innerHTML", [tag]],
  [html.div, ".__proto__", {}],
].map(([generator, key, value]) => ({ generator, key, value }))

test.each(unsafe)("$key: $value is refused, however it arrives", ({ generator, key, value }) => {
  const named = new RegExp(`^\\w+\\.[\\w-]+: "\\.?${key.replace(".", "")}" `, "i")
  expect(() => generator({ [key]: value })).toThrow(named)
  expect(() => generator(JSON.parse(JSON.stringify([{ [key]: value }])))).toThrow(named)
  const live = observable(null)
  const view = key === ".__proto__" || key === ".outerHTML" ? undefined : generator({ [key]: live })
  const before = view?.outerHTML
  live.value = value
  flush()
  expect(takeErrors()).toEqual(view ? [expect.stringMatching(named)] : [])
  expect(view?.outerHTML).toBe(before)
})

test("harmless look-alikes pass", () => {
  const attributes = {
    title: script,
    "data-src": script,
    href: "/javascript:x",
    online: "yes",
    "on-label": "On",
    to: script,
  }
  expect(html.a(attributes).attributes.length).toBe(6)
  expect(html.img({ src: "data:image/svg+xml,<svg/>" }).hasAttribute("src")).toBe(true)
})

test("parsed JSON cannot pose as a node, an Observable or markup, or pollute", () => {
  const json = JSON.parse(
    '{"nodeType":1,"observable":true,"appendChild":"a","toString":"b","dataset":{"__proto__":"c"}}',
  )
  expect(html.p(json).childNodes.length).toBe(0)
  expect(() => html.p(JSON.parse('{"__proto__":{"polluted":1}}'))).toThrow(/"__proto__"/)
  expect(() => html.myBox(JSON.parse('{"__proto__":{"polluted":1}}'))).toThrow(/"__proto__"/)
  expect(() => html.p({ ".innerHTML": JSON.parse(JSON.stringify(unsafeHTML(tag))) })).toThrow(
    /unsafeHTML/,
  )
  expect({}.polluted).toBeUndefined()
})

test("unsafeHTML is the way to raw markup", () => {
  const live = observable(unsafeHTML("<b>a</b>"))
  const view = html.div(html.p(live), html.p({ ".innerHTML": live }))
  live.value = unsafeHTML("<i>b</i>c")
  flush()
  expect(markup(view)).toBe("<p><i>b</i>c</p><p><i>b</i>c</p>")
  live.value = null
  flush()
  expect(markup(view)).toBe("<p></p><p></p>")
  expect(html.iframe({ srcdoc: unsafeHTML("<b>") }).getAttribute("srcdoc")).toBe("<b>")
  expect(html.tbody(unsafeHTML("<tr><td>a</td></tr>")).rows.length).toBe(1)
  expect(svg.g(unsafeHTML("<circle/>")).firstChild.namespaceURI).toBe("http://www.w3.org/2000/svg")
  expect(() => unsafeHTML({})).toThrow(/^unsafeHTML: got an Object/)
})

test.each([
  [html.iframe, "src", "data:text/xsl,<a/>"],
  [html.iframe, "src", "data:image/svg+xml,<svg/>"],
  [html.iframe, ".src", "DATA: multipart/x-mixed-replace;boundary=a,"],
  [html.object, "data", "data:unknown/unknown,<b>"],
  [html.embed, "code", "data:text/html,<b>"],
  [html.embed, "code", "javascript:void 0"],
])("a frame takes no data: URL of an unknown type (%#)", (create, key, url) => {
  expect(() => create({ [key]: url })).toThrow(/runs code/)
})

test.each([
  "data:,a",
  "data:text/plain;charset=utf-8,a",
  "data:image/png;base64,AA==",
  "data:application/pdf,",
])("a frame takes %s", src => expect(html.iframe({ src }).getAttribute("src")).toBe(src))
