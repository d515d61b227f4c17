import { each, html, hydrate, observable, selector } from "nyooom"
import { renderPage } from "nyooom/server"

const { a, span, table, tbody, td, tr } = html

function Table(data) {
  const rows = observable(data.map(({ id, label }) => ({ id, label: observable(label) })))
  const selected = observable(null)
  const isSelected = selector(selected)
  const remove = row => (rows.value = rows.value.filter(other => other !== row))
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
  return table(tbody(each(rows, Row)))
}

export const serve = async data => (await renderPage(() => Table(data))).body

export const start = (container, data) => hydrate(container, () => Table(data))
