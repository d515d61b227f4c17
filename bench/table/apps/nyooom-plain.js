import { each, html } from "nyooom"
import { createModel } from "./nyooom-model.js"

const { a, span, tbody, td, tr } = html

export function start(table) {
  const model = createModel()
  const { rows, selected, isSelected, remove } = model
  const Row = row =>
    tr(
      { class: { danger: isSelected(row.id) } },
      td({ class: "id" }, row.id),
      td({ class: "label" }, a({ click: () => (selected.value = row.id) }, row.label)),
      td(
        { class: "remove" },
        a({ click: () => remove(row) }, span({ class: "icon", ariaHidden: true })),
      ),
      td({ class: "rest" }),
    )
  table.append(tbody(each(rows, Row)))
  return model
}
