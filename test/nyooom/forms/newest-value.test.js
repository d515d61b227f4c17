import fc from "fast-check"
import { component, each, flush, html, observable, when } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { mount, nextTask, range } from "../../support/helpers.js"

const send = (field, ...types) => {
  for (const type of types) field.dispatchEvent(new Event(type, { bubbles: true }))
}
const options = values => values.map(value => html.option({ value }, value))
const LETTERS = ["a", "b", "c"]
const LISTS = [["a"], [], ["a", "c"]]

const typed = (values, build, toState = text => text) => ({
  values,
  build,
  enter([field], value) {
    field.value = value ?? ""
    send(field, "input")
  },
  read: ([field]) => toState(field.value),
})
const choices = type => group => LETTERS.map(value => html.input({ type, name: "n", value, group }))
const checked = fields =>
  [...fields].filter(each => each.checked || each.selected).map(each => each.value)

/** `enter` returns false where the user would have had nothing to do. */
const KINDS = {
  text: typed(["a", "", "bc"], value => html.input({ value })),
  textarea: typed(["a", "", "b\nc"], value => html.textarea({ value })),
  number: typed(
    [1, null, 2.5],
    value => html.input({ value, type: "number" }),
    text => (text ? Number(text) : null),
  ),
  range: typed([400, 0, 7], value => html.input({ value, type: "range", max: 900 }), Number),
  select: typed(["b", "a", "c"], value => html.select({ value }, options(LETTERS))),
  "multiple select": {
    values: LISTS,
    build: value => html.select({ value, multiple: true }, options(LETTERS)),
    enter([field], values) {
      for (const option of field.options) option.selected = values.includes(option.value)
      send(field, "input")
    },
    read: ([field]) => checked(field.options),
  },
  checkbox: {
    values: [true, false, true],
    build: checked => html.input({ type: "checkbox", checked }),
    enter: ([field], value) => field.checked !== value && field.click(),
    read: ([field]) => field.checked,
  },
  radios: {
    values: ["b", "a", "c"],
    build: choices("radio"),
    enter: (fields, value) =>
      checked(fields)[0] !== value && fields[LETTERS.indexOf(value)].click(),
    read: fields => checked(fields)[0],
  },
  checkboxes: {
    values: LISTS,
    build: choices("checkbox"),
    enter(fields, values) {
      // Each box speaks for itself alone, so the others have to be current.
      flush()
      for (const field of fields) if (field.checked !== values.includes(field.value)) field.click()
    },
    read: checked,
  },
}

test.each(Object.entries(KINDS))("the later of an entry and a write wins: %s", (_, kind) => {
  const names = ["enter", "enter", "write", "write", "leave", "reset", "prevent", "flush"]
  const step = fc.tuple(fc.constantFrom(...names), fc.constantFrom(...kind.values))
  const sorted = value => (Array.isArray(value) ? value.toSorted() : value)
  const check = steps => {
    const state = observable(kind.values[0])
    const form = mount(html.form(kind.build(state)))
    const fields = [...form.elements]
    let expected = state.value
    const actions = {
      enter: value => (expected = kind.enter(fields, value) === false ? expected : value),
      write: value => (expected = state.value = value),
      leave: () => fields.forEach(field => void send(field, "change", "blur")),
      reset() {
        form.reset()
        expected = kind.values[0]
      },
      prevent() {
        for (const type of ["reset", "click"]) {
          form.addEventListener(type, event => event.preventDefault(), { once: true })
        }
        form.reset()
        fields.at(-1).click()
      },
      flush() {
        flush()
        expect(kind.read(fields)).toEqual(sorted(expected))
      },
    }
    for (const [name, value] of [...steps, ["flush"]]) {
      actions[name](value)
      expect(sorted(state.value)).toEqual(sorted(expected))
    }
    form.remove()
  }
  fc.assert(fc.property(fc.array(step, { maxLength: 14, size: "max" }), check), { numRuns: 150 })
})

test("radios that are named by their row's index keep their checks", () => {
  const createRow = () => ({ choice: observable("b") })
  const rows = observable(range(3).map(createRow))
  const Row = ({ choice }, index) =>
    html.p(LETTERS.map(value => html.input({ type: "radio", name: index, value, group: choice })))
  const form = mount(html.form(each(rows, Row)))
  for (const change of [
    all => [createRow(), ...all],
    all => all.toReversed(),
    all => all.slice(1),
  ]) {
    rows.value = change(rows.value)
    flush()
    expect(checked(form.elements)).toEqual(rows.value.map(() => "b"))
  }
})

describe("a reset", () => {
  test("gives late and hidden controls their first value, and an output writes nothing", () => {
    const states = ["b", "secret", 5, ["a"]].map(value => observable(value))
    const [pick, hidden, total, group] = states
    const isLate = observable(false)
    const form = mount(
      html.form(
        html.select(
          { value: pick },
          when(isLate, () => options(LETTERS)),
        ),
        html.input({ type: "hidden", value: hidden }),
        html.output({ value: total }),
        when(isLate, () => html.input({ type: "checkbox", value: "b", group })),
        html.input({ type: "checkbox", value: "a", group }),
      ),
    )
    for (const [index, value] of ["c", "other", 6, ["b"]].entries()) states[index].value = value
    isLate.value = true
    flush()
    form.reset()
    flush()
    expect(states.map(state => state.value)).toEqual(["b", "secret", 6, ["a"]])
    expect([form[0].value, form[1].value, form[2].value, ...checked(form.elements)]).toEqual([
      "b",
      "secret",
      "6",
      "a",
    ])
  })

  test.each(["stopPropagation", "stopImmediatePropagation"])("works after %s", method => {
    const value = observable("a")
    const form = mount(html.form(html.input({ value }), { reset: event => event[method]() }))
    value.value = "b"
    form.reset()
    flush()
    expect([form[0].value, value.value]).toEqual(["a", "a"])
  })
})

test("null is a choice of its own, for options and radios", () => {
  const value = observable(null)
  const select = html.select({ value }, html.option("a"), html.option({ value: null }, "None"))
  const radio = mount(html.input({ type: "radio", value: null, group: value }))
  expect([select.selectedIndex, radio.checked]).toEqual([1, true])
  const entered = [0, 1].map(index => {
    select.selectedIndex = index
    send(select, "change")
    return value.value
  })
  expect(entered).toEqual(["a", null])
})

test("a custom element that is defined later is bound in both directions", async () => {
  const value = observable("a")
  const field = html.lateField({ value })
  class LateField extends HTMLElement {
    value = ""
  }
  customElements.define("late-field", LateField)
  await nextTask()
  expect(field.value).toBe("a")
  field.value = "b"
  send(field, "input")
  expect(value.value).toBe("b")
})

test("what a custom element reads while it is made is not tracked", () => {
  const [value, inner] = [observable("a"), observable(0)]
  component("bound-field", props => props.value, { props: { value: "" } })
  class Nosy extends HTMLElement {
    static observedAttributes = ["title"]
    seen = inner.value
    attributeChangedCallback() {
      this.seen = inner.value
    }
    set items(_) {
      this.seen = inner.value
    }
  }
  customElements.define("nosy-element", Nosy)
  const render = vi.fn(() => [
    html.boundField({ value }),
    html.nosyElement({ title: "a", items: [] }),
  ])
  mount(html.p(render))
  value.value = "ab"
  inner.value++
  flush()
  expect(render).toHaveBeenCalledOnce()
})

test.each([
  ["a multiple select", (value, all) => html.select({ value, multiple: true }, options(all))],
  [
    "a checkbox group",
    (group, all) => html.p(all.map(value => html.input({ type: "checkbox", value, group }))),
  ],
])("%s looks at each chosen value a few times", (_, build) => {
  let looks = 0
  class Name {
    constructor(text) {
      this.toString = () => ++looks && text
    }
  }
  const all = range(200).map(String)
  const state = observable([])
  const view = build(state, all)
  state.value = all.map(text => new Name(text))
  flush()
  expect([checked(view.children).length, looks <= 600]).toEqual([200, true])
})
