import { html, render } from "lit-html"
import { repeat } from "lit-html/directives/repeat.js"
import { buildRows, swapped } from "../data.js"

export function start(table) {
  const body = table.createTBody()
  let rows = []
  let selected

  const Row = row =>
    html`<tr class=${row.id === selected ? "danger" : ""}><td class="id">${row.id}</td><td class="label"><a @click=${() => select(row)}>${row.label}</a></td><td class="remove"><a @click=${() => show(rows.filter(other => other !== row))}><span class="icon" aria-hidden="true"></span></a></td><td class="rest"></td></tr>`

  function show(next) {
    rows = next
    render(
      repeat(rows, row => row.id, Row),
      body,
    )
  }

  function select(row) {
    selected = row.id
    show(rows)
  }

  return {
    create: count => show(buildRows(count)),
    append: count => show([...rows, ...buildRows(count)]),
    clear: () => show([]),
    swap: () => show(swapped(rows)),
    update() {
      for (let index = 0; index < rows.length; index += 10) rows[index].label += " !!!"
      show(rows)
    },
  }
}
