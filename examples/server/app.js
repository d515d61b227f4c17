import { css, html, observable } from "nyooom"

const { button, h1, input, label, main, output, p, style } = html

/** The server and the browser both call this. */
export function App({ start, renderedBy }) {
  const count = observable(start)
  const name = observable("")
  return main(
    style(
      css({ output: { marginLeft: 12, fontWeight: count.map(value => (value % 2 ? 700 : 400)) } }),
    ),
    h1("Server rendering"),
    p({ class: "hint" }, `Rendered by the ${renderedBy}.`),
    label({ class: "row" }, "Your name", input({ name: "name", value: name })),
    p({ id: "greeting" }, "Hello, ", () => name.value || "stranger", "."),
    button("Count", { click: () => count.value++ }),
    output(count),
  )
}
