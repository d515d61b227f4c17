import * as signals from "@preact/signals-core"
import { computed, dispose, flush, html, observable, State } from "nyooom"
import { describe, expect, test } from "vitest"
import { Foreign, mount, nextTask, takeErrors } from "../../support/helpers.js"

function enter(field, value) {
  field.value = value
  field.dispatchEvent(new Event("input", { bubbles: true }))
  flush()
}

const options = values => values.map(value => html.option({ value }, value))

test.each([
  ["input", "value", "a", "b"],
  ["textarea", "value", "a", "b"],
  ["input", "checked", true, false],
  ["input", "indeterminate", true, false],
  ["option", "selected", true, false],
  ["video", "muted", true, false],
  ["details", "open", true, false],
])("%s %s drives the live property", (tag, key, first, second) => {
  const source = observable(first)
  const field = html[tag]({ [key]: source })
  expect([field[key], html[tag]({ [key]: first })[key]]).toEqual([first, first])
  field[key] = first
  source.value = second
  flush()
  expect(field[key]).toBe(second)
})

test.each([
  ["an observable", observable("a"), "b"],
  ["a State", new State({ value: "a" }), "b"],
  ["a foreign Observable", new Foreign("a"), "b"],
  ["a signal", signals.signal("a"), "b"],
  ["a computed", computed(() => "a"), "a"],
  ["a raw computed", signals.computed(() => "a"), "a"],
])("%s is written to only if it is writable", (_, value, expected) => {
  const seen = []
  const field = html.input({ input: () => seen.push(value.value), value })
  enter(field, "b")
  expect([seen, field.value]).toEqual([[expected], "b"])
})

test.each(["number", "range"])("a %s input gives numbers, whatever the key order", type => {
  const value = observable(400)
  const field = html.input({ value, type }, { max: 900 })
  expect(field.value).toBe("400")
  enter(field, "12")
  expect(value.value).toBe(12)
  if (type === "number") enter(field, "")
  expect(value.value).toBe(type === "number" ? null : 12)
})

test("a range shows a value that arrives together with a larger max", () => {
  const [value, max] = [observable(50), observable(100)]
  const field = html.input({ type: "range", value, max })
  value.value = 400
  max.value = 900
  flush()
  expect([field.value, html.input({ value: 400, type: "range", max: 900 }).value]).toEqual([
    "400",
    "400",
  ])
})

describe("group", () => {
  test("binds radios to one value, of the type that they were given", () => {
    const group = observable(2)
    const radios = [1, 2, 3].map(value => html.input({ group, type: "radio", name: "n", value }))
    mount(html.form(radios))
    expect(radios.map(radio => radio.checked)).toEqual([false, true, false])
    radios[2].click()
    expect(group.value).toBe(3)
    group.value = null
    flush()
    expect(radios.some(radio => radio.checked)).toBe(false)
  })

  test("binds checkboxes to an array, deep or not", () => {
    const state = new State({ value: ["a"] })
    const boxes = ["a", "b", "c"].map(value =>
      mount(html.input({ type: "checkbox", value, group: state })),
    )
    boxes[1].click()
    boxes[0].click()
    expect(state.value).toEqual(["b"])
    flush()
    state.value.push("c")
    flush()
    expect(boxes.map(box => box.checked)).toEqual([false, true, true])
  })

  test("goes back to the radio that a setter insists on", () => {
    const group = computed({ get: () => "a", set() {} })
    const radios = ["a", "b"].map(value =>
      mount(html.input({ type: "radio", name: "n", value, group })),
    )
    radios[1].click()
    flush()
    expect(radios.map(radio => radio.checked)).toEqual([true, false])
  })
})

test("a click ends a fixed indeterminate state for good", () => {
  const box = mount(
    html.input({ type: "checkbox", indeterminate: true, checked: observable(false) }),
  )
  box.click()
  flush()
  expect([box.checked, box.indeterminate]).toEqual([true, false])
})

test("a radio bound by checked learns that another was picked", () => {
  const states = [observable(true), observable(false)]
  const radios = states.map(checked => mount(html.input({ type: "radio", name: "n", checked })))
  radios[1].click()
  expect(states.map(state => state.value)).toEqual([false, true])
})

describe("select", () => {
  test("is two-way, and gives an array when multiple", () => {
    const [one, many] = [observable("b"), observable(["a", "c"])]
    const single = html.select({ value: one }, options(["a", "b"]))
    const multiple = html.select({ value: many, multiple: true }, options(["a", "b", "c"]))
    expect([single.value, [...multiple.selectedOptions].length]).toEqual(["b", 2])
    enter(single, "a")
    multiple.options[1].selected = true
    multiple.dispatchEvent(new Event("change"))
    expect([one.value, many.value]).toEqual(["a", ["a", "b", "c"]])
  })

  test("shows its value when the options arrive later", async () => {
    const [value, names] = [observable("c"), observable([])]
    const select = html.select({ value }, html.optgroup(names.map(options)))
    names.value = ["a", "b", "c"]
    flush()
    expect(select.value).toBe("c")
    value.value = "d"
    flush()
    select.append(...options(["d"]))
    await nextTask()
    expect([select.value, value.value]).toEqual(["d", "d"])
  })

  test("keeps the user's choice when only a static value was given", () => {
    const extra = observable([])
    const select = html.select({ value: "b" }, options(["a", "b"]), extra.map(options))
    enter(select, "a")
    extra.value = ["c"]
    flush()
    expect(select.value).toBe("a")
  })
})

test("open follows the user", async () => {
  const open = observable(false)
  const details = mount(html.details({ open }))
  details.open = true
  await expect.poll(() => open.value).toBe(true)
})

test("the field follows a setter that changes, refuses or throws", () => {
  const stored = observable("A")
  const set = value => {
    if (value === "throw") throw new Error("refused")
    if (value.length < 3) stored.value = value.toUpperCase()
  }
  const field = html.input({ value: computed({ get: () => stored.value, set }) })
  const shown = ["ab", "abc", "throw"].map(value => {
    enter(field, value)
    return field.value
  })
  expect([shown, takeErrors()]).toEqual([["AB", "AB", "AB"], ["refused"]])
})

test("field and state agree after a reset", () => {
  const state = new State({ name: "a", on: true, size: "m", pick: "y" })
  const bound = key => state.property(key)
  const form = mount(
    html.form(
      html.input({ value: bound("name") }),
      html.input({ value: bound("name").map(name => `${name}!`) }),
      html.input({ type: "checkbox", checked: bound("on") }),
      ["s", "m"].map(value =>
        html.input({ type: "radio", name: "size", value, group: bound("size") }),
      ),
      html.select({ value: bound("pick") }, options(["x", "y"])),
    ),
  )
  Object.assign(state.values, { name: "b", on: false, size: "s", pick: "x" })
  flush()
  form.reset()
  flush()
  expect(state.values).toEqual({ name: "a", on: true, size: "m", pick: "y" })
  expect([form[0].value, form[1].value, form[2].checked, form[4].checked, form[5].value]).toEqual([
    "a",
    "a!",
    true,
    true,
    "y",
  ])
})

test("a disposed field no longer writes", () => {
  const value = observable("a")
  const field = html.input({ value })
  dispose(field)
  enter(field, "b")
  expect(value.value).toBe("a")
})
