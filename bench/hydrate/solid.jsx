import { createSelector, createSignal, For } from "solid-js"
import { hydrate, renderToString } from "solid-js/web"

function Table(props) {
  const [rows, setRows] = createSignal(
    props.data.map(({ id, label }) => ({ id, label: createSignal(label)[0] })),
  )
  const [selected, setSelected] = createSignal(null)
  const isSelected = createSelector(selected)
  const remove = row => setRows(rows().filter(other => other !== row))
  return (
    <table>
      <tbody>
        <For each={rows()}>
          {row => {
            const { id } = row
            return (
              <tr class={isSelected(id) ? "danger" : ""}>
                <td class="id">{id}</td>
                <td class="label">
                  <a onClick={[setSelected, id]}>{row.label()}</a>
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
    </table>
  )
}

export const serve = data => renderToString(() => <Table data={data} />)

export function start(container, data) {
  // What Solid's inline script sets up in a served page.
  globalThis._$HY = { events: [], completed: new WeakSet(), r: {}, fe() {} }
  return hydrate(() => <Table data={data} />, container)
}
