import fc from "fast-check"
import { each, flush, fragment, html, observable } from "nyooom"
import { expect, test } from "vitest"
import { markup } from "../../support/helpers.js"

const replaceContent = () => ({ ".textContent": "property" })

const ARGUMENTS = [
  () => "text",
  () => "",
  () => 0,
  () => null,
  () => html.b("b"),
  () => html.form(html.input({ name: "appendChild" }), html.input({ name: "nodeType" })),
  ({ word }) => word,
  ({ word }) => fragment("<", word, ">"),
  ({ word }) =>
    () =>
      word.value,
  () => element => element.append("added"),
  () => element => element.classList.add("added"),
  () => ({ class: "a b" }),
  () => ({ class: "" }),
  () => ({ className: "c" }),
  ({ isOn }) => ({ class: { a: isOn } }),
  ({ word }) => ({ class: { "d e": word } }),
  ({ isOn, word }) => ({ class: [word, { f: isOn }] }),
  () => ({ class: { g: true } }),
  () => ({ title: "t", tabindex: 1, ariaHidden: true, hidden: true, draggable: false }),
  replaceContent,
  () => ({ ".className": "property" }),
  ({ word }) => ({ title: word }),
  ({ log }) => ({ click: () => log.push("click") }),
]

test("once there is a list, elements are made in a faster way with the same result", () => {
  each([], String)
  function observe(tag, makers, pass) {
    const state = { word: observable("one"), isOn: observable(false), log: [] }
    const element = html[tag](...pass(makers.map(make => make(state))))
    const look = () => state.log.push([markup(element), element.cloneNode().outerHTML])
    look()
    for (const word of ["two", "", "three"]) {
      state.word.value = word
      state.isOn.value = !state.isOn.value
      flush()
      look()
    }
    element.click()
    return state.log
  }
  // `.textContent` removes a live child's comments, so that order is left out.
  const isFair = makers => !makers.slice(1).includes(replaceContent)
  fc.assert(
    fc.property(
      fc.constantFrom("div", "td", "a"),
      fc.array(fc.constantFrom(...ARGUMENTS), { maxLength: 5 }).filter(isFair),
      (tag, makers) => {
        // Arguments inside an array always go to the general code.
        expect(observe(tag, makers, all => all)).toEqual(observe(tag, makers, all => [all]))
      },
    ),
    { numRuns: 300 },
  )
})
