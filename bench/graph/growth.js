// Jobs whose cost must not outgrow their size. Each builds for a size, and returns the part to time.
import { computed, effect, flush, html, ObservableObject, observable } from "nyooom"

const range = length => Array.from({ length }, (_, index) => index)
const createTodos = count => range(count).map(id => ({ id, done: false }))

const repeatedly = change => () => {
  for (let step = 0; step < 1000; step++) {
    change(step)
    flush()
  }
}

function toggling(todos) {
  return repeatedly(step => (todos[step].done = !todos[step].done))
}

/** The size, and the job. */
export const growthJobs = {
  "Constant: 1,000 writes beside a cached total of N sources": [
    10_000,
    size => {
      const sources = range(size).map(index => observable(index))
      const total = computed(() => sources.reduce((sum, source) => sum + source.value, 0))
      const query = observable(0)
      const view = html.p(() => query.value + total.value)
      return repeatedly(step => (query.value = step + view.nodeType))
    },
  ],
  "Constant: 1,000 toggles in a root array of N": [
    10_000,
    size => {
      const object = new ObservableObject(createTodos(size))
      object.addEventListener("change", () => {})
      return toggling(object.values)
    },
  ],
  "Constant: 1,000 toggles under a subscribed property": [
    10_000,
    size => {
      const object = new ObservableObject({ todos: createTodos(size) })
      object.property("todos").subscribe(() => {})
      return toggling(object.values.todos)
    },
  ],
  "Constant: 1,000 × splice(0, 1, item)": [
    10_000,
    size => {
      const { todos } = new ObservableObject({ todos: createTodos(size) }).values
      effect(() => todos[0])
      return repeatedly(id => todos.splice(0, 1, { id }))
    },
  ],
  "Linear: empty an array whose N items share one object": [
    3000,
    size => {
      const shared = {}
      const { values } = new ObservableObject(range(size).map(() => ({ shared })))
      return () => (values.length = 0)
    },
  ],
  "Linear: N function children of one element": [
    2000,
    size => () => html.p(range(size).map(index => () => index)),
  ],
  "Linear: N listeners on one Observable": [
    1000,
    size => () => {
      const source = observable(0)
      for (const index of range(size)) source.addEventListener("change", () => index)
    },
  ],
}
