import { flush, handle, html, math, ObservableObject, observable, on, State, svg } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { Foreign, recordMutations, takeErrors } from "../../support/helpers.js"

const attributesOf = element =>
  Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value]))

describe.each([
  ["static", value => value],
  ["live", value => observable(value)],
  ["foreign", value => new Foreign(value)],
])("%s values", (_, give) => {
  test.each([
    ["title", "a", { title: "a" }],
    ["tabIndex", 0, { tabindex: "0" }],
    ["ariaLabel", "a", { "aria-label": "a" }],
    ["ariaLabelledBy", "a", { "aria-labelledby": "a" }],
    ["dataUserId", 1, { "data-user-id": "1" }],
    ["httpEquiv", "a", { "http-equiv": "a" }],
    ["acceptCharset", "a", { "accept-charset": "a" }],
    ["className", "a", { class: "a" }],
    ["htmlFor", "a", { for: "a" }],
    ["hidden", true, { hidden: "" }],
    ["hidden", false, {}],
    ["title", null, {}],
    ["title", undefined, {}],
    ["aria-hidden", true, { "aria-hidden": "true" }],
    ["ariaExpanded", false, { "aria-expanded": "false" }],
    ["data-on", false, { "data-on": "false" }],
    ["draggable", true, { draggable: "true" }],
    ["spellcheck", false, { spellcheck: "false" }],
    ["contentEditable", false, { contenteditable: "false" }],
    ["rel", ["a", null, [0, undefined], true, false, "b"], { rel: "a 0 b" }],
    ["cite", new URL("http://localhost/"), { cite: "http://localhost/" }],
    ["class", ["a", false, { b: 1, c: 0, "d e": true }], { class: "a b d e" }],
    ["class", { a: false }, {}],
    [
      "dataset",
      { userId: 1, flag: false, none: null },
      { "data-user-id": "1", "data-flag": "false" },
    ],
    ["style", { cssFloat: "left" }, { style: "float: left;" }],
    ["value", 3, { value: "3" }],
  ])("%s: %j", (key, value, expected) => {
    expect(attributesOf(html.div({ [key]: give(value) }))).toEqual(expected)
  })
})

test("SVG keeps case and knows its namespaces", () => {
  const link = observable("#a")
  const view = svg.use({ viewBox: "0 0 1 1", "xlink:href": link, "xml:lang": "en", class: "c" })
  expect(view.getAttributeNames()).toEqual(["viewBox", "xlink:href", "xml:lang", "class"])
  expect(view.getAttributeNS("http://www.w3.org/1999/xlink", "href")).toBe("#a")
  expect(view.getAttributeNS("http://www.w3.org/XML/1998/namespace", "lang")).toBe("en")
  link.value = null
  flush()
  expect(view.hasAttribute("xlink:href")).toBe(false)
  expect(math.mi({ style: "color: red" }).getAttribute("style")).toContain("red")
})

test("Observables are live inside arrays, class, style, dataset and each other", () => {
  const word = observable("red")
  const view = html.div({
    rel: ["a", word],
    title: observable(word),
    lang: observable([word, word]),
    class: [word, { on: word.map(value => value === "blue") }],
    style: { color: word },
    dataset: { word },
  })
  word.value = "blue"
  flush()
  expect(attributesOf(view)).toEqual({
    rel: "a blue",
    title: "blue",
    lang: "blue blue",
    class: "blue on",
    style: "color: blue;",
    "data-word": "blue",
  })
})

test("a whole deep object binds to style, class and dataset", () => {
  const object = new ObservableObject({ color: "red" })
  const state = new State({ tags: ["a"] })
  const view = html.div({
    style: object,
    class: object,
    dataset: object,
    rel: state.property("tags"),
  })
  delete object.values.color
  object.values.opacity = 0.5
  state.values.tags.push("b")
  flush()
  expect(attributesOf(view)).toEqual({
    style: "opacity: 0.5;",
    class: "opacity",
    "data-opacity": "0.5",
    rel: "a b",
  })
})

test("a value that comes out the same is not written", () => {
  const count = observable(1)
  const view = html.div({ class: { some: count }, title: count.map(value => [value > 0]) })
  const mutations = recordMutations(view)
  count.value = 2
  flush()
  expect(mutations()).toEqual([])
})

test.each(["class", "title", "style"])("a live %s that contains itself is reported", key => {
  const list = [observable("a")]
  list.push(list)
  const itself = observable()
  itself.value = itself
  html.div({ [key]: list })
  html.div({ [key]: { on: itself } })
  expect(takeErrors()).toEqual(Array(2).fill(expect.stringMatching(/a value contains itself/)))
})

describe("class", () => {
  test("a lone condition follows values of any kind", () => {
    const inner = observable(false)
    const condition = observable(true)
    const view = html.div({ class: { "on lit": condition } })
    view.classList.add("outside")
    const steps = [false, true, 0, "yes", null, {}, false, inner]
    const shown = steps.map(value => {
      condition.value = value
      flush()
      return view.classList.length
    })
    expect(shown).toEqual([1, 3, 1, 3, 1, 3, 1, 1])
    inner.value = true
    flush()
    expect(view.className).toBe("outside on lit")
  })

  test.each([
    ["before", (toggle, other) => [other, toggle]],
    ["after", (toggle, other) => [toggle, other]],
  ])("a name stays while a condition or a class %s it gives it", (_, order) => {
    for (const start of [true, false]) {
      const [first, second] = [observable(start), observable(true)]
      const fixed = html.div(order({ class: { on: first } }, { class: "on" }))
      const live = html.div(order({ class: { on: first } }, { class: { on: second } }))
      for (const value of [true, false]) {
        first.value = value
        flush()
        expect([fixed.className, live.className]).toEqual(["on", "on"])
      }
      second.value = false
      flush()
      expect([fixed.className, live.className]).toEqual(["on", ""])
    }
  })

  test("adds up, and keeps what other code or another argument gives", () => {
    const [first, second] = [observable("shared fixed late a"), observable({ shared: true })]
    const view = html.div(
      { class: "fixed" },
      { class: first },
      { className: second },
      { class: "late" },
    )
    view.classList.add("outside")
    first.value = "b"
    flush()
    expect([...view.classList].sort()).toEqual(["b", "fixed", "late", "outside", "shared"])
    second.value = null
    flush()
    expect([...view.classList].sort()).toEqual(["b", "fixed", "late", "outside"])
  })
})

describe("style", () => {
  test("hyphenates, and adds px where a unit is needed", () => {
    const { style } = html.div({
      style: {
        marginTop: 4,
        lineHeight: 2,
        zIndex: 3,
        "--myGap": 5,
        padding: [1, "2em"],
        color: "red !important",
        top: null,
      },
    })
    const read = name => style.getPropertyValue(name)
    expect(["margin-top", "line-height", "z-index", "--myGap", "padding", "top"].map(read)).toEqual(
      ["4px", "2", "3", "5", "1px 2em", ""],
    )
    expect(style.getPropertyPriority("color")).toBe("important")
  })

  test("removes keys that go away, and moves between strings and objects", () => {
    const style = observable({ color: "red", top: 1 })
    const view = html.div({ style })
    view.style.left = "2px"
    for (const [value, expected] of [
      [{ top: 3 }, "top: 3px; left: 2px;"],
      ["color: blue", "color: blue;"],
      [{ top: 1 }, "top: 1px;"],
      [null, null],
    ]) {
      style.value = value
      flush()
      expect(view.getAttribute("style")).toBe(expected)
    }
  })
})

describe("listeners", () => {
  test.each([
    ["click", ["click"]],
    ["onclick", ["click"]],
    ["onClick", ["click"]],
    ["itemAdded", ["itemAdded"]],
    ["onItemAdded", ["itemAdded", "itemadded"]],
    ["online", ["online"]],
    ["focus", ["focus"]],
  ])("%s hears %j", (key, expected) => {
    const heard = []
    const view = html.input({ [key]: event => heard.push(event.type) })
    for (const type of ["click", "itemAdded", "itemadded", "online", "line", "focus"])
      view.dispatchEvent(new Event(type))
    expect([heard, view.attributes.length]).toEqual([expected, 0])
  })

  test("on adds options, and handle prevents the default", () => {
    const log = []
    const button = html.button({ click: on(() => log.push("once"), { once: true }) })
    html.div(
      {
        click: on(
          handle(event => log.push(event.defaultPrevented)),
          { capture: true },
        ),
      },
      button,
    )
    button.click()
    button.click()
    expect(log).toEqual([true, "once", true])
    expect(handle(() => 5)(new Event("x"))).toBe(5)
  })

  test("an Observable swaps and removes the listener", () => {
    const [first, second] = [vi.fn(), vi.fn()]
    const click = observable(null)
    const button = html.button({ click })
    for (const listener of [on(first, true), second, null]) {
      click.value = listener
      flush()
      button.click()
    }
    expect([first.mock.calls.length, second.mock.calls.length]).toEqual([1, 1])
  })
})

test("shadowRoot holds children", () => {
  const live = observable("a")
  const view = html.div({ shadowRoot: [html.b(), live] }, "light")
  live.value = "b"
  flush()
  expect([view.shadowRoot.textContent, view.textContent]).toEqual(["b", "light"])
})

test("is makes a customised built-in element", () => {
  class Fancy extends HTMLButtonElement {}
  customElements.define("fancy-button", Fancy, { extends: "button" })
  const view = html.button("a", { is: "fancy-button" })
  expect([view instanceof Fancy, view.getAttribute("is")]).toEqual([true, "fancy-button"])
})

test("a dot sets a property, as does an object on a custom element", () => {
  const [list, callback] = [[observable(1)], () => {}]
  const options = observable({ a: 1 })
  const view = html.myList({
    ".callback": callback,
    ".title": observable("t"),
    items: list,
    options,
    label: "l",
    class: ["c"],
  })
  expect(view.items).toBe(list)
  expect(view.options).toBe(options.value)
  expect([view.callback, attributesOf(view)]).toEqual([
    callback,
    { title: "t", label: "l", class: "c" },
  ])
  options.value = null
  flush()
  expect(view.options).toBe(null)
})

test("a wrong attribute is named with its tag", () => {
  expect(() => html.a({ title: { a: 1 } })).toThrow(/^html\.a: "title" is an Object\. Pass/)
  expect(() => html.a({ title: Promise.resolve() })).toThrow(/^html\.a: "title" is a Promise/)
  expect(() => html.a({ "a b": 1 })).toThrow(/^html\.a: "a b" cannot be set/)
  expect(() => html.a({ dataset: "a" })).toThrow(/^html\.a: "dataset" is a string/)
  expect(() => html.a({ class: () => "a" })).toThrow(
    'html.a: "class" is a function. Wrap it in computed().',
  )
  expect(() => html.a({ class: { on: () => false } })).toThrow(
    /^html\.a: "class\.on" is a function/,
  )
  expect(() => html.a({ class: [Promise.resolve()] })).toThrow(/^html\.a: "class" is a Promise/)
  expect(() => html.a({ style: { top: () => 1 } })).toThrow(/^html\.a: "style\.top" is a function/)
  expect(() => html.input({ value: {} })).toThrow(/^html\.input: "value" is an Object/)
  html.a({ title: observable(Symbol()) })
  expect(takeErrors()).toEqual([expect.stringMatching(/"title" is a symbol/)])
})
