import {
  bind,
  connected,
  dispose,
  each,
  flush,
  html,
  observable,
  template,
  unsafeHTML,
  when,
} from "nyooom"
import { expect, test } from "vitest"
import { mount, takeErrors } from "../../support/helpers.js"

function membersOf(prototype) {
  return prototype
    ? [...Object.getOwnPropertyNames(prototype), ...membersOf(Object.getPrototypeOf(prototype))]
    : []
}

// Our own tests of a value's kind read some more.
const NAMES = [
  ...membersOf(HTMLFormElement.prototype),
  ..."observable value brand content then is current options".split(" "),
]
const real = (form, name) => Reflect.get(HTMLFormElement.prototype, name, form)

test.each([
  ["plain", build => item => build(get => get(item))],
  ["template", template],
])("no field's name hides a member from us, in a %s row", (_, toRow) => {
  const [items, label, value] = [observable([1, 2, 3]), observable("a"), observable("first")]
  let inside = 0
  const Row = toRow(slot =>
    html.form(
      NAMES.map(name => html.input({ name })),
      html.input({ value }),
      html.input({ type: "radio", name: "n", value: "first", group: value }),
      "row",
      slot(item => item),
      label,
      when(label, () => html.b(label)),
      each([1], () => unsafeHTML("<i></i>")),
      connected(() => ++inside && (() => inside--)),
      {
        class: { on: label },
        style: { color: label.map(() => "red") },
        title: label,
        ".lang": label,
      },
      { dataset: { label }, submit() {}, focus: false, shadowRoot: null },
    ),
  )
  const list = mount(html.div(each(items, Row)))
  const shown = () =>
    [...list.children].map(form => real(form, "textContent") + real(form, "title"))
  items.value = [3, 1, 4]
  label.value = "b"
  value.value = "second"
  flush()
  expect([shown(), inside]).toEqual([["row3bbb", "row1bbb", "row4bbb"], 3])
  real(list.children[0], "reset").call(list.children[0])
  expect(value.value).toBe("first")
  const update = bind(item => Row(item))
  const box = html.div(
    update(5),
    label.map(() => Row(6)),
  )
  update(7)
  label.value = "c"
  items.value = []
  flush()
  dispose(box)
  expect([shown(), inside, box.children.length, takeErrors()]).toEqual([[], 0, 2, []])
})
