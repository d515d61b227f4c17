import { css, html, observable } from "nyooom"

const { button, h1, main, output, p, style } = html

/** The server and the browser both call this. */
export function App({ start, renderedBy }) {
  const count = observable(start)
  return main(
    style(
      css({ output: { marginLeft: 12, fontWeight: count.map(value => (value % 2 ? 700 : 400)) } }),
    ),
    h1("Server rendering"),
    p({ class: "hint" }, `Rendered by the ${renderedBy}.`),
    button("Count", { click: () => count.value++ }),
    output(count),
  )
}
