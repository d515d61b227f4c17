import { observable } from "nyooom"
import { expect, test } from "vitest"

globalThis.DIV = "was here"
const { default: domo } = await import("nyooom/domo")

test("elements have an escaped, lazy outerHTML and toString", () => {
  const name = observable("a")
  const view = DIV(
    { title: '"' },
    "<",
    BR,
    SELECT({ value: name, focus: true }, OPTION("a"), OPTION("b")),
    name.map(B),
  )
  name.value = "b"
  view.append("!")
  const expected =
    '<div title="&quot;">&lt;<br><select><option>a</option><option selected="">b</option></select><b>b</b>!</div>'
  expect([view.outerHTML, `${view}`]).toEqual([expected, expected])
})

test("DOCUMENT is a doctype, a newline and the markup", () => {
  expect(DOCUMENT(HTML(BODY())).outerHTML).toBe("<!DOCTYPE html>\n<html><body></body></html>")
  expect(`${DOCUMENT({ type: "svg" }, "a")}`).toBe("<!DOCTYPE svg>\na")
})

test("noConflict restores what was there", () => {
  expect(domo.noConflict()).toBe(domo)
  expect([DIV, "SPAN" in globalThis, "CSS" in globalThis, "domo" in globalThis]).toEqual([
    "was here",
    false,
    false,
    false,
  ])
  expect(domo.SPAN().outerHTML).toBe("<span></span>")
})

test("global puts the names back and takes them away again", () => {
  expect([domo.global(true), DIV, typeof TEXT]).toEqual([domo, domo.div, "function"])
  domo.global(true).global(false)
  expect([DIV, "TEXT" in globalThis]).toEqual(["was here", false])
})

test("a comment is printed, and cannot be ended by its text", () => {
  expect(domo.P(domo.COMMENT("a --> <b>"), domo.COMMENT("")).outerHTML).toBe(
    "<p><!--a --&gt; <b>--><!----></p>",
  )
})
