import { each, handle, html, observable, property, State, when } from "nyooom"

const { button, div, form, h1, input, label, li, main, output, p, span, ul } = html

function Counter() {
  const count = new State({ value: 0 })
  return div(
    { class: "row" },
    button("−", { ariaLabel: "Decrease", click: () => count.value-- }),
    output(count),
    button("+", { ariaLabel: "Increase", click: () => count.value++ }),
  )
}

function TodoList() {
  const { todos } = new State({ todos: [] }).values
  const draft = observable("")

  function add() {
    todos.push({ title: draft.value.trim(), done: false })
    draft.value = ""
  }

  const Todo = todo =>
    li(
      { class: "row" },
      label(
        { class: "grow" },
        input({ type: "checkbox", checked: property(todo, "done") }),
        " ",
        span(todo.title, { class: { done: property(todo, "done") } }),
      ),
      button("Remove", { click: () => todos.splice(todos.indexOf(todo), 1) }),
    )

  return [
    form(
      { class: "row", submit: handle(add) },
      input({ class: "grow", value: draft, ariaLabel: "New todo", placeholder: "New todo" }),
      button("Add", { disabled: draft.map(title => !title.trim()) }),
    ),
    ul(each(todos, Todo)),
    p(
      { class: "hint" },
      when(
        () => todos.length,
        () => [() => todos.filter(todo => !todo.done).length, " left to do"],
        "Nothing to do",
      ),
    ),
  ]
}

document.body.append(main(h1("Counter and todo list"), Counter(), TodoList()))
