import { html, observable, StoredState, undoable, when } from "nyooom"

const { a, button, div, h1, input, label, main, output, p } = html

const state = new StoredState(
  { value: 0, large: false, name: "" },
  { prefix: "tabs:", merge: true },
)

// Each tab takes back its own edits, and never those of another.
const history = undoable(state)
const historyButton = (name, click, isPossible) =>
  button(name, { click, disabled: isPossible.map(can => !can) })

const problem = observable("")
const showProblem = ({ message }) => (problem.value = message)
state.addEventListener("error", showProblem)
state.status.subscribe(status => {
  if (status === "saved") problem.value = ""
})

// With `update`, clicks in two tabs at the same moment both count.
const count = () => state.update(values => values.value++).catch(showProblem)

document.body.append(
  main(
    { class: { large: state.property("large") } },
    h1("Across tabs"),
    p(
      { class: "hint" },
      a({ href: "", target: "_blank" }, "Open a second tab"),
      " and watch it follow.",
    ),
    div({ class: "row" }, button("Count", { click: count }), output(state)),
    label(
      { class: "row" },
      input({ type: "checkbox", checked: state.property("large") }),
      "Large text",
    ),
    label({ class: "row" }, "Name", input({ type: "text", value: state.property("name") })),
    div(
      { class: "row" },
      historyButton("Undo", history.undo, history.canUndo),
      historyButton("Redo", history.redo, history.canRedo),
    ),
    p(
      { role: "alert", class: "alarm" },
      when(problem, () => ["Not saved. ", problem]),
    ),
  ),
)
