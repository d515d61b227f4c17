import { computed, each, fromEvent, html, observable, StoredState, selector, when } from "nyooom"

const { a, button, div, footer, h1, header, input, label, li, main, p, section, span, strong, ul } =
  html

const store = new StoredState({ todos: [] }, { prefix: "todomvc:" })
const problem = observable("")
const editing = observable(null)
const isEditing = selector(editing)

const FILTERS = { "#/": "All", "#/active": "Active", "#/completed": "Completed" }
const route = fromEvent(window, "hashchange", () => FILTERS[location.hash] ?? "All")

const active = computed(() => store.values.todos.filter(todo => !todo.completed))
const completed = computed(() => store.values.todos.filter(todo => todo.completed))
const shown = () =>
  ({ Active: active, Completed: completed })[route.value]?.value ?? store.values.todos

// Every change goes through `update`, so no tab can overwrite another's.
const change = edit =>
  store.update(edit).then(
    () => (problem.value = ""),
    error => (problem.value = error.message),
  )
const keep = test => change(values => (values.todos = values.todos.filter(test)))
const remove = todo => keep(other => other.id !== todo.id)
const complete = (todos, completed) =>
  change(() => {
    for (const todo of todos) todo.completed = completed
  })

const onKeys = actions => event => event.isComposing || actions[event.key]?.(event)

function add({ target }) {
  const title = target.value.trim()
  const id = Math.random().toString(36).slice(2)
  if (title) change(({ todos }) => todos.push({ id, title, completed: false }))
  target.value = ""
}

function Editor(todo) {
  const cancel = () => (editing.value = null)
  function save({ target }) {
    if (editing.value !== todo.id) return
    const title = target.value.trim()
    cancel()
    if (title) change(() => (todo.title = title))
    else remove(todo)
  }
  return input(
    { class: "edit", ariaLabel: "Edit todo", value: todo.title, focus: true },
    { blur: save, keydown: onKeys({ Enter: save, Escape: cancel }) },
  )
}

function Todo(todo) {
  const isDone = computed(() => todo.completed)
  const edit = () => (editing.value = todo.id)
  return li(
    { class: { completed: isDone, editing: isEditing(todo.id) } },
    div(
      { class: "view" },
      input(
        { class: "toggle", type: "checkbox", ariaLabel: "Completed", checked: isDone },
        { change: ({ target }) => complete([todo], target.checked) },
      ),
      label(() => todo.title, { tabIndex: 0, dblclick: edit, keydown: onKeys({ Enter: edit }) }),
      button({ class: "destroy", ariaLabel: "Delete", click: () => remove(todo) }),
    ),
    when(isEditing(todo.id), () => Editor(todo)),
  )
}

const List = () =>
  section(
    { class: "main" },
    input({
      id: "toggle-all",
      class: "toggle-all",
      type: "checkbox",
      checked: active.map(todos => !todos.length),
      change: ({ target }) => complete(store.values.todos, target.checked),
    }),
    label({ for: "toggle-all" }, "Mark all as complete"),
    ul({ class: "todo-list" }, each(shown, Todo)),
  )

const Filter = ([href, name]) =>
  li(a(name, { href, class: { selected: route.map(now => now === name) } }))

const Footer = () =>
  footer(
    { class: "footer" },
    span(
      { class: "todo-count" },
      strong(() => active.value.length),
      () => (active.value.length === 1 ? " item left" : " items left"),
    ),
    ul({ class: "filters" }, Object.entries(FILTERS).map(Filter)),
    when(
      () => completed.value.length,
      () =>
        button("Clear completed", {
          class: "clear-completed",
          click: () => keep(todo => !todo.completed),
        }),
    ),
  )

document.body.prepend(
  main(
    { class: "todoapp" },
    header(
      { class: "header" },
      h1("todos"),
      input({
        class: "new-todo",
        placeholder: "What needs to be done?",
        autofocus: true,
        keydown: onKeys({ Enter: add }),
      }),
    ),
    when(problem, () => p({ class: "problem", role: "alert" }, problem)),
    when(
      () => store.values.todos.length,
      () => [List(), Footer()],
    ),
  ),
)
