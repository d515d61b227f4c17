import { observable, selector } from "nyooom"
import { buildRows, swapped } from "../data.js"

const createRow = (id, label) => ({ id, label: observable(label) })

/** The state that the plain and the template app share. */
export function createModel() {
  const rows = observable([])
  const selected = observable(null)
  return {
    rows,
    selected,
    isSelected: selector(selected),
    remove: row => (rows.value = rows.value.filter(other => other !== row)),
    create: count => (rows.value = buildRows(count, createRow)),
    append: count => (rows.value = [...rows.value, ...buildRows(count, createRow)]),
    clear: () => (rows.value = []),
    swap: () => (rows.value = swapped(rows.value)),
    update() {
      const all = rows.value
      for (let index = 0; index < all.length; index += 10) all[index].label.value += " !!!"
    },
  }
}
