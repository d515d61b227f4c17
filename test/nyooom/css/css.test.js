import { css, flush, html, observable, State } from "nyooom"
import { expect, test } from "vitest"
import { takeErrors } from "../../support/helpers.js"

test.each([
  [
    {
      a: {
        marginTop: 4,
        opacity: 0.5,
        "--myGap": 2,
        WebkitLineClamp: 2,
        margin: [0, "auto"],
        top: null,
      },
    },
    "a{margin-top:4px;opacity:0.5;--myGap:2;-webkit-line-clamp:2;margin:0px auto;}",
  ],
  [{ "a, b": { "&:hover, i": { top: 1 } } }, "a:hover,b:hover,a i,b i{top:1px;}"],
  [{ '[x="a,&"]': { '&[y="&"]': { top: 1 } } }, '[x="a,&"][y="&"]{top:1px;}'],
  [{ "a, b": { ":not(&)": { top: 1 } } }, ":not(:is(a,b)){top:1px;}"],
  [{ a: [{ top: 1, left: 1 }, false, [{ top: 2, left: null }]], empty: {} }, "a{top:2px;}"],
  [
    { a: { "@media x": { top: 1, "@supports y": { b: { top: 2 } } } } },
    "@media x{a{top:1px;}@supports y{a b{top:2px;}}}",
  ],
  [{ a: { "@keyframes k": { "from, 50%": { top: 1 } } } }, "@keyframes k{from,50%{top:1px;}}"],
  [
    { "@font-face": { fontWeight: 400 }, "@layer": "one, two" },
    "@layer one, two;@font-face{font-weight:400;}",
  ],
  [
    { a: { content: '"a;}"', background: "url(data:image/png;base64,AA==)" } },
    'a{content:"a;}";background:url(data:image/png;base64,AA==);}',
  ],
  [{ ".sm\\:flex": { top: 1 } }, ".sm\\:flex{top:1px;}"],
])("%j", (rules, expected) => {
  expect(css(rules).value).toBe(expected)
})

test("is a read-only Observable that follows Observables and deep objects", () => {
  const [size, theme] = [observable(1), new State({ value: { color: "red" } })]
  const sheet = css(
    { a: [theme, { top: size }] },
    size.map(value => value > 1 && { b: { top: 0 } }),
  )
  size.value = 2
  theme.value.color = "blue"
  expect(sheet.value).toBe("a{color:blue;top:2px;}b{top:0px;}")
  expect(() => (sheet.value = "")).toThrow(/read-only/)
})

test.each([
  "red; top: 0",
  "red} b {top: 0",
  "red {",
  '"open',
  '"a\nb"',
  "rgb(0",
  "red)",
  "red /*",
  "red\\",
  '"</StYlE>"',
  'url(a") ; top: 0 ; (")',
  'u\\72l(a") ; top: 0 ; (")',
  "url(/*) ; top: 0 ; (*/)",
])("the value %j cannot leave its declaration", value => {
  const message = /^css: the value of "color" has .* could leave its place/
  expect(() => css({ a: { color: value } })).toThrow(message)
  const color = observable("blue")
  const style = html.style(css({ a: { color } }))
  color.value = value
  flush()
  expect([style.textContent, takeErrors()]).toEqual([
    "a{color:blue;}",
    [expect.stringMatching(message)],
  ])
})

test("other mistakes are named", () => {
  expect(() => css({ "a{}b": { top: 1 } })).toThrow(/the selector "a\{\}b" has a \{/)
  expect(() => css({ a: { "top:0;left": 1 } })).toThrow(/"top:0;left" is not a property name/)
  expect(() => css({ top: 1 })).toThrow(/"top" is outside any rule/)
  expect(() => css("a{}")).toThrow(/^css: got a string/)
  expect(() => css({ a: { top: Promise.resolve() } })).toThrow(/"top" is a Promise/)
})
