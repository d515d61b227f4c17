// A table rendered to a string, from its data, by each library in turn.
import { JSDOM } from "jsdom"
import { h } from "preact"
import { renderToString as renderPreact } from "preact-render-to-string"
import { each, html } from "../dist/index.js"
import { renderToString } from "../dist/server.js"
import { printMachine, printTable, printTargets, quantile } from "./report.js"
import { buildRows } from "./table/data.js"

const { a, span, table, tbody, td, tr } = html
const { document } = new JSDOM().window

const Row = row =>
  tr(
    td({ class: "id" }, row.id),
    td({ class: "label" }, a(row.label)),
    td({ class: "remove" }, a(span({ class: "icon", "aria-hidden": "true" }))),
    td({ class: "rest" }),
  )

const rowWith = (create, row) =>
  create(
    "tr",
    null,
    create("td", { class: "id" }, `${row.id}`),
    create("td", { class: "label" }, create("a", null, row.label)),
    create(
      "td",
      { class: "remove" },
      create("a", null, create("span", { class: "icon", "aria-hidden": "true" })),
    ),
    create("td", { class: "rest" }),
  )

const PreactRow = ({ row }) => rowWith(h, row)

function createWithJsdom(tag, attributes, ...children) {
  const element = document.createElement(tag)
  for (const name in attributes) element.setAttribute(name, attributes[name])
  element.append(...children)
  return element
}

const renderers = {
  preact: rows =>
    renderPreact(
      h(
        "table",
        null,
        h(
          "tbody",
          null,
          rows.map(row => h(PreactRow, { key: row.id, row })),
        ),
      ),
    ),
  nyooom: rows => renderToString(() => table(tbody(each(rows, Row)))),
  jsdom: rows =>
    createWithJsdom(
      "table",
      null,
      createWithJsdom("tbody", null, ...rows.map(row => rowWith(createWithJsdom, row))),
    ).outerHTML,
}

/** Each sample is at least 20,000 rows' worth of renders, so that each size pays for its garbage. */
function measure(names, count, rounds) {
  const rows = buildRows(count)
  const expected = renderers.preact(rows)
  const repeats = Math.ceil(20_000 / count)
  const samples = Object.fromEntries(names.map(name => [name, []]))
  // The first round warms up.
  for (let round = -1; round < rounds; round++) {
    for (const name of names) {
      const began = performance.now()
      for (let repeat = 0; repeat < repeats; repeat++) {
        // Comparing also makes the engine join the string, as sending it would.
        if (renderers[name](rows) !== expected) throw new Error(`${name} rendered something else.`)
      }
      if (round >= 0) samples[name].push((performance.now() - began) / repeats)
    }
  }
  return names.map(name => quantile(samples[name], 0.25))
}

const [small, large] = [1000, 10_000].map(count => measure(["preact", "nyooom"], count, 25))
const huge = measure(["preact", "nyooom"], 100_000, 9)
// Last, since its garbage would slow the others down.
const jsdom = [1000, 10_000].flatMap(count => measure(["jsdom"], count, 2))

printMachine(`Node ${process.versions.node}`)
printTable(
  "Server render, in ms",
  ["Rows", "preact-render-to-string", "nyooom", "jsdom"],
  [
    ["1,000", ...small, jsdom[0]],
    ["10,000", ...large, jsdom[1]],
    ["100,000", ...huge, "not run"],
  ],
)
printTargets([
  ["1,000 rows against preact-render-to-string", small[1] / small[0], "at most", 1.3],
  ["time a row, 10,000 against 1,000", large[1] / small[1] / 10, "at most", 1.5],
  ["time a row, 100,000 against 10,000", huge[1] / large[1] / 10, "at most", 1.5],
])
