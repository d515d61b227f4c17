import fc from "fast-check"
import { css, html } from "nyooom"
import { renderToString } from "nyooom/server"
import { expect, test } from "vitest"
import { mount } from "../../support/helpers.js"

const PIECES = [
  ..."url( URL( u\\72l( \\75 rl( ( ) [ ] { } \" ' \\ /* */ ; : ! a 1 # @ - < </style <!-- --> }b{--x:1} \\a \\29".split(
    " ",
  ),
  ..." \t\n\r\f\v\0\x1f\x7f\x85\u00a0\u1680\u2003\u2028\u3000\ufeff\ud800é",
]
const piece = fc.constantFrom(...PIECES)
const noise = fc.array(piece, { maxLength: 3 }).map(pieces => pieces.join(""))
/** Random pieces seldom balance, so half of the values have the shape of an attack. */
const value = fc.oneof(
  fc.array(piece, { maxLength: 8 }).map(pieces => pieces.join("")),
  fc
    .tuple(noise, fc.constantFrom("url(", "u\\72 l(", "("), noise, fc.constantFrom('"', "'"), noise)
    .map(
      ([head, open, gap, quote, tail]) =>
        `${head}${open}${gap}${quote});}b{--x:1}a{--y:(${quote})${tail}`,
    ),
)

function parse(text) {
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(text)
  return [...sheet.cssRules].map(rule => [
    rule.selectorText,
    [...rule.style].filter(name => name !== "--v"),
    rule.cssRules.length,
  ])
}

test("no accepted value leaves its declaration in css()", () => {
  let accepted = 0
  const check = text => {
    let sheet
    try {
      sheet = css({ a: { "--v": text, top: 0 }, i: { left: 0 } }).value
    } catch (error) {
      expect(error.message).toMatch(/^css: the value of "--v" has /)
      return
    }
    accepted++
    expect(parse(sheet)).toEqual([
      ["a", ["top"], 0],
      ["i", ["left"], 0],
    ])
  }
  fc.assert(fc.property(value, check), { numRuns: 8000 })
  expect(accepted).toBeGreaterThan(500)
})

test("no value leaves its declaration in the server's style, or takes in the next", () => {
  const holder = document.createElement("div")
  const namesIn = (...styles) => {
    holder.innerHTML = renderToString(() => html.p(styles.map(style => ({ style }))))
    return [...holder.firstChild.style].filter(name => name !== "--v")
  }
  const check = text => {
    expect(namesIn({ "--v": text, top: 0 })).toEqual(["top"])
    expect(namesIn(`--v:${text}`, { top: 0 })).toContain("top")
  }
  fc.assert(fc.property(value, check), { numRuns: 4000 })
})

test.each(["\u00a0", "\ufeff", "\v", "\u2028"])("%j is no white space in a URL", space => {
  expect(() => css({ a: { b: `url(${space}");}body{--x:1}a{b:(")` } })).toThrow(/URL/)
})

test.each([
  [{ ".md\\:flex:not([hidden])": { top: 1 } }, () => html.b({ class: "md:flex" })],
  [{ [`#${CSS.escape("7")}`]: { b: { top: 1 } } }, () => html.p({ id: 7 }, html.b())],
  [{ ".a\\ ": { b: { top: 1 } }, b: { top: 1 } }, () => html.b()],
  [{ b: { ".x&": { top: 1 } } }, () => html.b({ class: "x" })],
  [{ "p b": { "i &": { top: 1 } } }, () => html.p(html.i(html.b()))],
])("%j matches as native nesting does", (rules, build) => {
  const view = mount(html.div(html.style(css(rules)), build()))
  expect(getComputedStyle(view.querySelector("b")).top).toBe("1px")
})

test("@property is registered with a boolean and a number", () => {
  const sheet = css({
    "@property --count": { syntax: '"<number>"', inherits: false, initialValue: 1 },
    "@property --gap": { syntax: "<length>", inherits: true, initialValue: 2 },
  })
  const style = getComputedStyle(mount(html.p(html.style(sheet))))
  expect(["--count", "--gap"].map(name => style.getPropertyValue(name))).toEqual(["1", "2px"])
})
