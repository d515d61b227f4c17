import { each, html, template } from "nyooom"
import { createModel } from "./nyooom-model.js"

const { a, span, tbody, td, tr } = html

export function start(table) {
  const model = createModel()
  const { rows, selected, isSelected, remove } = model
  const Row = template(slot =>
    tr(
      { class: { danger: slot(row => isSelected(row.id)) } },
      td(
        { class: "id" },
        slot(row => row.id),
      ),
      td(
        { class: "label" },
        a(
          { click: slot(row => () => (selected.value = row.id)) },
          slot(row => row.label),
        ),
      ),
      td(
        { class: "remove" },
        a({ click: slot(row => () => remove(row)) }, span({ class: "icon", ariaHidden: true })),
      ),
      td({ class: "rest" }),
    ),
  )
  table.append(tbody(each(rows, Row)))
  return model
}
