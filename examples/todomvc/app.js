import { computed, each, fromEvent, html, observable, property, StoredState, when } from "nyooom"

const { a, button, div, footer, h1, header, input, label, li, main, p, section, span, strong, ul } =
  html

// With `merge`, plain writes lose nothing, however many tabs make them at once.
const store = new StoredState({ todos: [] }, { prefix: "todomvc:", merge: true })
const { values } = store
const isUnsaved = store.status.map(status => status === "unsaved" || status === "memory")

const FILTERS = { "#/": "All", "#/active": "Active", "#/completed": "Completed" }
const route = fromEvent(window, "hashchange", () => FILTERS[location.hash] ?? "All")

const active = computed(() => values.todos.filter(todo => !todo.completed))
const completed = computed(() => values.todos.filter(todo => todo.completed))
const shown = () => ({ Active: active, Completed: completed })[route.value]?.value ?? values.todos

const keep = test => (values.todos = values.todos.filter(test))
const remove = todo => keep(other => other !== todo)
const allDone = computed({
  get: () => !active.value.length,
  set(done) {
    for (const todo of values.todos) todo.completed = done
  },
})

const onKeys = actions => event => event.isComposing || actions[event.key]?.(event)

function add({ target }) {
  const title = target.value.trim()
  const id = Math.random().toString(36).slice(2)
  if (title) values.todos.push({ id, title, completed: false })
  target.value = ""
}

function Editor(todo, editing) {
  const cancel = () => (editing.value = false)
  function save({ target }) {
    if (editing.value && target.value.trim()) todo.title = target.value.trim()
    else if (editing.value) remove(todo)
    cancel()
  }
  return input(
    { class: "edit", ariaLabel: "Edit todo", value: todo.title, focus: true },
    { blur: save, keydown: onKeys({ Enter: save, Escape: cancel }) },
  )
}

function Todo(todo) {
  const [done, editing] = [property(todo, "completed"), observable(false)]
  const edit = () => (editing.value = true)
  return li(
    { class: { completed: done, editing } },
    div(
      { class: "view" },
      input({ class: "toggle", type: "checkbox", ariaLabel: "Completed", checked: done }),
      label(() => todo.title, { tabIndex: 0, dblclick: edit, keydown: onKeys({ Enter: edit }) }),
      button({ class: "destroy", ariaLabel: "Delete", click: () => remove(todo) }),
    ),
    when(editing, () => Editor(todo, editing)),
  )
}

const List = () =>
  section(
    { class: "main" },
    input({ id: "toggle-all", class: "toggle-all", type: "checkbox", checked: allDone }),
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
    when(isUnsaved, () => p({ class: "problem", role: "alert" }, "Your changes are not saved.")),
    when(
      () => values.todos.length,
      () => [List(), Footer()],
    ),
  ),
)
