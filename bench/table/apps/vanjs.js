import van from "vanjs-core"
import * as vanX from "vanjs-ext"
import { buildRows, swapped } from "../data.js"

const { a, span, tbody, td, tr } = van.tags

export function start(table) {
  // VanX keys a list by property name. Names that are not integers keep their order.
  const rows = vanX.reactive({})
  const selected = van.state(null)
  const keyed = count => buildRows(count).map(row => [`row${row.id}`, row])

  const Row = ({ val: row }, remove) => {
    const { id } = row
    return tr(
      { class: () => (selected.val === id ? "danger" : "") },
      td({ class: "id" }, id),
      td(
        { class: "label" },
        a({ onclick: () => (selected.val = id) }, () => row.label),
      ),
      td(
        { class: "remove" },
        a({ onclick: remove }, span({ class: "icon", "aria-hidden": "true" })),
      ),
      td({ class: "rest" }),
    )
  }
  van.add(table, vanX.list(tbody, rows, Row))

  return {
    create: count => vanX.replace(rows, () => keyed(count)),
    append(count) {
      for (const [key, row] of keyed(count)) rows[key] = row
    },
    clear: () => vanX.replace(rows, () => []),
    swap: () => vanX.replace(rows, swapped),
    update() {
      const all = Object.values(rows)
      for (let index = 0; index < all.length; index += 10) all[index].label += " !!!"
    },
  }
}
