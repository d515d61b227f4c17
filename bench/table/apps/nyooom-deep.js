import { each, html, ObservableObject, property, selector } from "nyooom"
import { buildRows } from "../data.js"

const { a, span, tbody, td, tr } = html

export function start(table) {
  const state = new ObservableObject({ rows: [], selected: null })
  const { values } = state
  const isSelected = selector(state.property("selected"))
  const remove = row => values.rows.splice(values.rows.indexOf(row), 1)
  const Row = row =>
    tr(
      { class: { danger: isSelected(row.id) } },
      td({ class: "id" }, row.id),
      td(
        { class: "label" },
        a({ click: () => (values.selected = row.id) }, property(row, "label")),
      ),
      td(
        { class: "remove" },
        a({ click: () => remove(row) }, span({ class: "icon", ariaHidden: true })),
      ),
      td({ class: "rest" }),
    )
  table.append(tbody(each(state.property("rows"), Row)))

  return {
    create: count => (values.rows = buildRows(count)),
    append: count => values.rows.push(...buildRows(count)),
    clear: () => (values.rows = []),
    swap() {
      const { rows } = values
      ;[rows[1], rows[998]] = [rows[998], rows[1]]
    },
    update() {
      const { rows } = values
      for (let index = 0; index < rows.length; index += 10) rows[index].label += " !!!"
    },
  }
}
