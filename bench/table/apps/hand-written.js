import { buildRows } from "../data.js"

export function start(table) {
  const body = table.createTBody()
  const source = document.createElement("template")
  source.innerHTML =
    '<tr><td class="id"> </td><td class="label"><a> </a></td><td class="remove"><a><span class="icon" aria-hidden="true"></span></a></td><td class="rest"></td></tr>'
  const prototype = source.content.firstChild
  let rows = []
  let selected

  function append(count) {
    for (const row of buildRows(count)) {
      row.node = prototype.cloneNode(true)
      const first = row.node.firstChild
      first.firstChild.data = row.id
      row.text = first.nextSibling.firstChild.firstChild
      row.text.data = row.label
      rows.push(row)
      body.appendChild(row.node)
    }
  }

  function clear() {
    body.textContent = ""
    rows = []
    selected = undefined
  }

  body.addEventListener("click", ({ target }) => {
    const node = target.closest("tr")
    if (target.closest(".remove")) {
      rows.splice(
        rows.findIndex(row => row.node === node),
        1,
      )
      node.remove()
    } else {
      selected?.classList.remove("danger")
      selected = node
      node.classList.add("danger")
    }
  })

  return {
    append,
    clear,
    create(count) {
      clear()
      append(count)
    },
    update() {
      for (let index = 0; index < rows.length; index += 10) {
        rows[index].label += " !!!"
        rows[index].text.data = rows[index].label
      }
    },
    swap() {
      const [first, second] = [rows[1], rows[998]]
      const after = second.node.nextSibling
      body.insertBefore(second.node, first.node)
      body.insertBefore(first.node, after)
      rows[1] = second
      rows[998] = first
    },
  }
}
