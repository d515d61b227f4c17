import { batch, createSelector, createSignal, For } from "solid-js"
import { render } from "solid-js/web"
import { buildRows, swapped } from "../data.js"

function createRow(id, text) {
  const [label, setLabel] = createSignal(text)
  return { id, label, setLabel }
}

export function start(table) {
  const [rows, setRows] = createSignal([])
  const [selected, setSelected] = createSignal(null)
  const remove = row => setRows(rows().filter(other => other !== row))

  render(() => {
    const isSelected = createSelector(selected)
    return (
      <tbody>
        <For each={rows()}>
          {row => {
            const { id } = row
            return (
              <tr class={isSelected(id) ? "danger" : ""}>
                <td class="id" textContent={id} />
                <td class="label">
                  <a onClick={[setSelected, id]} textContent={row.label()} />
                </td>
                <td class="remove">
                  <a onClick={[remove, row]}>
                    <span class="icon" aria-hidden="true" />
                  </a>
                </td>
                <td class="rest" />
              </tr>
            )
          }}
        </For>
      </tbody>
    )
  }, table)

  return {
    create: count => setRows(buildRows(count, createRow)),
    append: count => setRows([...rows(), ...buildRows(count, createRow)]),
    clear: () => setRows([]),
    swap: () => setRows(swapped(rows())),
    update: () =>
      batch(() => {
        const all = rows()
        for (let index = 0; index < all.length; index += 10)
          all[index].setLabel(label => `${label} !!!`)
      }),
  }
}
