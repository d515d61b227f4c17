import { css, flush, html, observable } from "nyooom"
import { expect, test } from "vitest"
import { mount } from "../../support/helpers.js"

const widths = (...elements) => elements.map(element => getComputedStyle(element).paddingLeft)

test("nested rules and selector lists select what they say", () => {
  const [first, second, quoted, outside, own] = [
    html.b(),
    html.i(),
    html.u({ title: "a,b" }),
    html.b(),
    html.p({ class: "card on" }),
  ]
  const rules = {
    ".card, .panel": {
      paddingLeft: 1,
      "&.on": { paddingLeft: 2 },
      ':is(b, i), [title="a,b"]': { paddingLeft: 3 },
      ".dark &": { paddingLeft: 4 },
    },
  }
  const [card, panel] = [
    html.div({ class: "card" }, first, quoted),
    html.div({ class: "panel" }, second),
  ]
  mount(html.div(html.style(css(rules)), card, own, outside, html.div({ class: "dark" }, panel)))
  expect(widths(card, own, first, second, quoted, panel, outside)).toEqual([
    "1px",
    "2px",
    "3px",
    "3px",
    "3px",
    "4px",
    "0px",
  ])
})

test("at-rules work at any depth", () => {
  const rules = {
    ".a": {
      "@media (min-width: 1px)": { "@supports (display: grid)": { paddingLeft: 1 } },
      "@media (max-width: 1px)": { paddingLeft: 9 },
    },
    "@layer base": { ".b": { paddingLeft: 2 } },
    "@keyframes grow": { from: { paddingLeft: 3 }, to: { paddingLeft: 30 } },
    ".c": { animation: "grow 1s paused" },
    "@property --size": { syntax: '"<length>"', inherits: "false", initialValue: 4 },
    ".d": { paddingLeft: "var(--size)" },
  }
  const elements = [..."abcd"].map(name => html.p({ class: name }))
  mount(html.div(html.style(css(rules)), elements))
  expect(widths(...elements)).toEqual(["1px", "2px", "3px", "4px"])
})

test("mix-ins and live values work inside a shadow root, and stay inside", () => {
  const padded = size => ({ padding: size, "& b": { paddingLeft: size } })
  const size = observable(5)
  const [inner, outside] = [html.b(), html.p()]
  const paragraph = html.p(inner)
  const host = html.div({
    shadowRoot: [
      html.style(css({ ":host": { paddingLeft: 1 }, p: [padded(size), { paddingLeft: 2 }] })),
      paragraph,
    ],
  })
  mount(html.div(host, outside))
  expect(widths(host, paragraph, inner, outside)).toEqual(["1px", "2px", "5px", "0px"])
  size.value = 7
  flush()
  expect(widths(inner)).toEqual(["7px"])
})
