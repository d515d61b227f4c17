import {
  batch,
  effect,
  flush,
  html,
  MemoryStorage,
  ObservableObject,
  owned,
  State,
  StoredState,
  undoable,
} from "nyooom"
import { afterEach, describe, expect, test, vi } from "vitest"
import { mount, range } from "../../support/helpers.js"

afterEach(() => vi.useRealTimers())

function start(data, options) {
  const state = new State(data)
  return { state, values: state.values, history: undoable(state, options) }
}

/** Runs each edit as a step of its own. */
function steps(...edits) {
  for (const edit of edits) {
    edit()
    flush()
  }
}

const abilities = history => [history.canUndo.value, history.canRedo.value]

describe("steps", () => {
  test.each([
    ["an ObservableObject", data => new ObservableObject(data)],
    ["a State", data => new State(data)],
    ["a StoredState", data => new StoredState(data, { storage: new MemoryStorage() })],
  ])("the edits of one flush to %s are undone and redone at once", (_, create) => {
    const state = create({ count: 0, list: [] })
    const history = undoable(state)
    expect(abilities(history)).toEqual([false, false])
    state.values.count++
    state.values.list.push("a")
    expect(abilities(history)).toEqual([true, false])
    history.undo()
    expect(state.values).toEqual({ count: 0, list: [] })
    expect(abilities(history)).toEqual([false, true])
    history.redo()
    expect(state.values).toEqual({ count: 1, list: ["a"] })
    expect(abilities(history)).toEqual([true, false])
  })

  test("a new edit clears redo, also straight after undo", () => {
    const { values, history } = start({ count: 0 })
    steps(() => values.count++)
    history.undo()
    values.count = 5
    history.redo()
    expect([values.count, ...abilities(history)]).toEqual([5, true, false])
  })

  test("edits that cancel out are no step", () => {
    const { values, history } = start({ count: 0, list: [1] })
    steps(() => [values.count++, values.count--, values.list.push(values.list.pop())])
    expect(history.canUndo.value).toBe(false)
  })

  test("only the newest steps are kept, 100 by default", () => {
    for (const [limit, oldest] of [
      [undefined, 20],
      [3, 117],
      [0, 120],
      [Infinity, 0],
    ]) {
      const { values, history } = start({ count: 0 }, { limit })
      steps(...range(120).map(() => () => values.count++))
      while (history.canUndo.value) history.undo()
      expect(values.count).toBe(oldest)
    }
  })

  test("clear forgets all steps, and recording goes on", () => {
    const { values, history } = start({ count: 0 })
    steps(
      () => values.count++,
      () => values.count++,
      history.undo,
      history.clear,
    )
    expect(abilities(history)).toEqual([false, false])
    steps(() => values.count++, history.undo, history.undo)
    expect(values.count).toBe(1)
  })

  test("typing in one string is one step until a pause of over 500 ms", () => {
    vi.useFakeTimers({ toFake: ["Date"] })
    const { values, history } = start({ title: "", tags: [""] })
    const type = (pause, edit) => steps(() => [vi.setSystemTime(Date.now() + pause), edit()])
    for (const pause of [0, 500, 500, 501, 10]) type(pause, () => (values.title += "a"))
    for (const pause of [10, 10]) type(pause, () => (values.tags[0] += "b"))
    const seen = range(3).map(() => {
      history.undo()
      return values.title + values.tags
    })
    expect(seen).toEqual(["aaaaa", "aaa", ""])
  })

  test("typing after undo does not join the step before", () => {
    const { values, history } = start({ title: "", count: 0 })
    steps(
      () => (values.title = "a"),
      () => values.count++,
      history.undo,
    )
    steps(() => (values.title = "ab"), history.undo)
    expect(values.title).toBe("a")
  })

  test("what an effect writes in answer belongs to the step, and does not clear redo", () => {
    const { values, history } = start({ count: 0, revision: 0 })
    let revision = 0
    effect(() => {
      if (values.count >= 0) values.revision = revision++
    })
    steps(
      () => values.count++,
      () => values.count++,
      history.undo,
      history.undo,
    )
    expect([values.count, ...abilities(history)]).toEqual([0, false, true])
    steps(history.redo, history.redo)
    expect(values.count).toBe(2)
  })
})

describe("data", () => {
  test("a removed item and a replaced list come back as the same objects", () => {
    const { values, history } = start({ todos: range(3).map(id => ({ id })) })
    const { todos } = values
    const second = todos[1]
    steps(
      () => todos.splice(1, 1),
      () => (values.todos = todos.filter(todo => todo.id)),
    )
    steps(history.undo, history.undo)
    expect(values.todos).toBe(todos)
    expect(todos[1]).toBe(second)
  })

  test("deleted keys and members come back in their places, and readers see that", () => {
    const { values, history } = start({
      object: { a: 1, b: 2, c: 3 },
      map: new Map(Object.entries({ a: 1, b: 2, c: 3 })),
      set: new Set("abc"),
    })
    const view = html.p(() =>
      [...Object.keys(values.object), ...values.map.keys(), ...values.set].join(""),
    )
    steps(() => [delete values.object.a, values.map.delete("b"), values.set.clear()], history.undo)
    expect(view.textContent).toBe("abcabcabc")
  })

  test("an edit of an item while it is taken out is undone and redone too", () => {
    const { values, history } = start({ list: [{ done: false }] })
    const [item] = values.list
    steps(() => (values.list.pop().done = true), history.undo)
    expect(item.done).toBe(false)
    history.redo()
    expect([values.list.length, item.done]).toEqual([0, true])
  })

  test("a step of 200,000 items fits the stack", () => {
    const { values, history } = start({ list: range(200_000) })
    steps(() => (values.list.length = 0), history.undo)
    expect([values.list.length, values.list.at(-1)]).toEqual([200_000, 199_999])
  })

  test("a step reads none of the items that it did not change", () => {
    const list = range(1000).map(id => ({ id }))
    const state = new ObservableObject({ list })
    const history = undoable(state)
    const read = vi.fn()
    Object.defineProperty(list, 500, { get: read, configurable: true })
    steps(
      () => state.values.list.push({}),
      () => state.values.list[3].id++,
    )
    steps(history.undo, history.undo, history.redo)
    expect([list.length, read.mock.calls.length]).toEqual([1001, 0])
  })
})

describe("use", () => {
  test("buttons bind to it", () => {
    const { values, history } = start({ count: 0 })
    const button = mount(
      html.button({ disabled: history.canUndo.map(can => !can), click: history.undo }),
    )
    expect(button.disabled).toBe(true)
    steps(
      () => values.count++,
      () => button.click(),
    )
    expect([values.count, button.disabled]).toEqual([0, true])
  })

  test("a listener that is not deferred hears of a step once, when it is whole", () => {
    const state = new ObservableObject({ a: 0, b: 0 }, { defer: false })
    const history = undoable(state)
    steps(() => batch(() => [state.values.a++, state.values.b++]))
    const heard = []
    state.addEventListener("change", () => heard.push({ ...state.values }))
    history.undo()
    expect(heard).toEqual([{ a: 0, b: 0 }])
  })

  test("undo is saved", () => {
    const storage = new MemoryStorage()
    const state = new StoredState({ list: [1] }, { storage })
    const history = undoable(state)
    steps(
      () => state.values.list.push(2),
      () => state.values.list.push(3),
      history.undo,
    )
    expect(new StoredState({ list: [] }, { storage }).values.list).toEqual([1, 2])
  })

  test("it ends with its scope", () => {
    const state = new State({ value: 0 })
    let history
    const stop = owned(() => (history = undoable(state)))
    steps(
      () => state.value++,
      stop,
      () => state.value++,
      history.undo,
    )
    expect([state.value, ...abilities(history)]).toEqual([2, false, false])
  })

  test("bad arguments are refused", () => {
    const state = new State({})
    expect(() => undoable(state.values)).toThrow(/^undoable: argument 1 .* not its values/)
    expect(() => undoable()).toThrow("undoable: argument 1 is undefined")
    expect(() => undoable(state, 10)).toThrow("undoable: the options are a number")
    for (const limit of [-1, 1.5, Number.NaN, "10", null]) {
      expect(() => undoable(state, { limit })).toThrow("undoable: limit is")
    }
  })
})
