import { handle, html, State } from "nyooom"

const { button, details, fieldset, form, h1, input, label, legend, main } = html
const { option, pre, select, summary, textarea } = html

const order = new State({
  name: "",
  count: 1,
  sweetness: 400,
  size: "medium",
  extras: [],
  drink: "tea",
  days: [],
  gift: false,
  more: false,
  note: "",
})
const field = key => order.property(key)

const choices = (title, type, key, values) =>
  fieldset(
    { class: "row" },
    legend(title),
    values.map(value => label(input({ type, value, name: key, group: field(key) }), " ", value)),
  )

const options = (...values) => values.map(value => option(value))

document.body.append(
  main(
    h1("Form"),
    form(
      { class: "stack", submit: handle(() => {}) },
      label("Name", input({ name: "name", value: field("name") })),
      label("Cups", input({ name: "count", type: "number", step: "any", value: field("count") })),
      label(
        "Sweetness",
        input({ name: "sweet", type: "range", value: field("sweetness"), max: 900 }),
      ),
      choices("Size", "radio", "size", ["small", "medium", "large"]),
      choices("Extras", "checkbox", "extras", ["milk", "lemon", "ice"]),
      label("Drink", select({ name: "drink", value: field("drink") }, options("coffee", "tea"))),
      label(
        "Days",
        select({ multiple: true, size: 2, value: field("days") }, options("Sat", "Sun")),
      ),
      label(
        { class: "row" },
        input({ name: "gift", type: "checkbox", checked: field("gift") }),
        "Gift",
      ),
      details(
        { open: field("more") },
        summary("Add a note"),
        textarea({ ariaLabel: "Note", value: field("note") }),
      ),
      button({ type: "reset" }, "Reset"),
      pre(() => JSON.stringify(order.values, null, 1).replace(/\s+/g, " ")),
    ),
  ),
)
