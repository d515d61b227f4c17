import { given, html, resource, unsafeHTML } from "nyooom"
import { highlight } from "sugar-high"

const { a, code, div, h1, h2, header, iframe, main, p, pre, section } = html

const EXAMPLES = [
  [
    "One file",
    "single-file.html",
    "A stored counter in one HTML file. Reload it, or open it twice.",
    31,
  ],
  ["TodoMVC", "todomvc/", "Todos added in two tabs at the same moment are all kept.", 30],
  ["Counter and todo list", "basics/", "State, a list and a condition.", 22],
  [
    "Across tabs",
    "tabs/",
    "A counter and settings that follow, and a message when saving fails.",
    22,
  ],
  ["Form", "form/", "Every kind of control, bound in both directions.", 32],
]

function Source(path) {
  const source = resource(async ({ signal }) => (await fetch(path, { signal })).text())
  return pre(
    { tabIndex: 0, role: "region", ariaLabel: `Source of ${path}` },
    given(
      source,
      text => code(text.map(all => unsafeHTML(highlight(all)))),
      source.error.map(error => (error ? `${path} could not be loaded. ${error}` : "Loading…")),
    ),
  )
}

const Example = ([title, path, summary, height]) =>
  section(
    h2(a({ href: path }, title)),
    p({ class: "hint" }, summary),
    div(
      { class: "pair", style: { "--height": `${height}rem` } },
      iframe({ src: path, title }),
      Source(path.endsWith("/") ? `${path}app.js` : path),
    ),
  )

document.body.append(
  header(
    // A framed example with `autofocus` would scroll the page to itself. Browsers ignore that
    // attribute once something else has the focus.
    h1("nyooom", { tabIndex: -1, focus: true }),
    p("Real DOM from plain function calls. Each example runs beside its source."),
  ),
  main(
    EXAMPLES.map(Example),
    h2(a({ href: "/board" }, "Shared board")),
    p(
      { class: "hint" },
      "A kanban board that works offline and merges the edits of every device. Open it in two ",
      "browsers, or ",
      a({ href: "/board/view" }, "with the token that only reads"),
      ". Its source is in ",
      code("examples/board"),
      ".",
    ),
    h2(a({ href: "/tracker" }, "Issue tracker")),
    p(
      { class: "hint" },
      "A whole app in TypeScript, with routes, data and a form, which is rendered on a server and ",
      "hydrated. Its source is in ",
      code("examples/tracker"),
      ".",
    ),
  ),
)
