import { computed, flush, html, observable } from "nyooom"
import { expect, test } from "vitest"
import { cdp, userEvent } from "vitest/browser"
import { mount, nextTask } from "../../support/helpers.js"

function through(stored, transform) {
  return computed({ get: () => stored.value, set: value => (stored.value = transform(value)) })
}

async function typeAt(field, caret, keys) {
  mount(field).focus()
  if (caret !== null) field.setSelectionRange(caret, caret)
  await userEvent.keyboard(keys)
}

test.each([
  ["keeps", value => value, "AxyB", 3],
  ["changes", value => value.toUpperCase(), "AXYB", 3],
  ["refuses part of", value => value.replace("x", ""), "AyB", 2],
])("the caret stays when a setter %s what is typed", async (_, transform, expected, caret) => {
  const field = html.input({ value: through(observable("AB"), transform) })
  await typeAt(field, 1, "xy")
  expect([field.value, field.selectionStart]).toEqual([expected, caret])
})

test.each(["number", "text"])("7. can become 7.05 in a %s field", async type => {
  const stored = observable(null)
  const field = html.input({ type, value: type === "number" ? stored : through(stored, Number) })
  await typeAt(field, null, "7.05")
  expect([field.value, stored.value]).toEqual(["7.05", 7.05])
})

test("a negative number can be typed", async () => {
  const value = observable(null)
  await typeAt(html.input({ type: "number", value }), null, "-1e2")
  expect(value.value).toBe(-100)
})

test("nothing is written during IME composition", async () => {
  const stored = observable("")
  const field = mount(html.input({ value: through(stored, value => value.toUpperCase()) }))
  await userEvent.click(field)
  await cdp().send("Input.imeSetComposition", { text: "ni", selectionStart: 2, selectionEnd: 2 })
  await nextTask()
  expect([field.value, stored.value]).toEqual(["ni", "NI"])
  await cdp().send("Input.insertText", { text: "a你" })
  await expect.poll(() => field.value).toBe("A你")
})

test("a click on a reset button brings the state along", async () => {
  const value = observable("a")
  const form = html.form(html.input({ value }), html.button({ type: "reset" }, "Reset"))
  mount(html.div({ shadowRoot: form }))
  await userEvent.type(form[0], "b")
  expect(value.value).toHaveLength(2)
  await userEvent.click(form[1])
  await expect.poll(() => value.value).toBe("a")
})

test("a form that is not attached brings the state along too", () => {
  const value = observable("a")
  const form = html.form(html.input({ value }))
  value.value = "b"
  flush()
  form.reset()
  flush()
  expect([form[0].value, value.value]).toEqual(["a", "a"])
})

test("open: false ends a modal dialog, and Escape is written back", async () => {
  const open = observable(false)
  const dialog = mount(html.dialog({ open }, html.button()))
  for (const close of [() => (open.value = false), () => userEvent.keyboard("{Escape}")]) {
    dialog.showModal()
    await expect.poll(() => open.value).toBe(true)
    await close()
    await expect.poll(() => [open.value, dialog.matches(":modal")]).toEqual([false, false])
  }
})

test("focus waits for the element to be attached, and follows an Observable", async () => {
  const focus = observable(true)
  const field = html.input({ focus })
  await nextTask(20)
  mount(field)
  await nextTask()
  expect(document.activeElement).toBe(field)
  for (const value of [false, true]) {
    focus.value = value
    flush()
    expect(document.activeElement === field).toBe(value)
  }
})

test("focus finds an element that is put into someone else's shadow root later", async () => {
  const root = mount(html.div()).attachShadow({ mode: "closed" })
  const field = html.input({ focus: true })
  await nextTask(50)
  root.append(field)
  await expect.poll(() => root.activeElement).toBe(field)
})

test("every CSS property that takes a number gets one that it accepts", () => {
  const names = [
    ...getComputedStyle(document.body),
    "flex",
    "margin",
    "gap",
    "columns",
    "grid-area",
    "grid-row",
  ]
  const rejected = names.filter(
    name =>
      (CSS.supports(name, "1") || CSS.supports(name, "1px")) &&
      !html.p({ style: { [name]: 1 } }).style.length,
  )
  expect(rejected).toEqual([])
})
