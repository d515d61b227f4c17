import { flush, observable } from "nyooom"
import dom, { style } from "nyooom/vd"
import { expect, test } from "vitest"
import { markup } from "../../support/helpers.js"

test("toDOM builds real nodes that stay live", () => {
  const color = observable("red")
  const attributes = {
    class: color,
    classes: { on: color.map(value => value === "blue") },
    style: { color },
    text: color,
  }
  const view = dom(
    "p.a",
    attributes,
    color.map(value => dom("b", value)),
    style().add("a", { color }),
    dom("svg", dom("path")),
  ).toDOM()
  color.value = "blue"
  flush()
  expect([view.className, view.style.color, markup(view)]).toEqual([
    "a blue on",
    "blue",
    "blue<b>blue</b><style>a{color:blue;}</style><svg><path></path></svg>",
  ])
  expect(view.querySelector("path").namespaceURI).toBe("http://www.w3.org/2000/svg")
})
