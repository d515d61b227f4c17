import { flush, MemoryStorage, ObservableObject, owned, State, StoredState, undoable } from "nyooom"
import { afterEach, expect, test } from "vitest"
import { collectGarbage, countAlive, range } from "../../support/helpers.js"

afterEach(() => localStorage.clear())

/** Adds and removes items, each in a step of its own. */
const churn = (list, count) =>
  range(count).map(id => {
    const item = { id }
    list.push(item)
    flush()
    list.pop()
    flush()
    return new WeakRef(item)
  })

test("only the items of the steps that are kept stay alive, and none after clear", async () => {
  const state = new ObservableObject({ list: [] })
  const history = undoable(state, { limit: 10 })
  const references = churn(state.values.list, 100)
  await collectGarbage()
  expect(countAlive(references)).toBe(5)
  history.clear()
  await collectGarbage()
  expect(countAlive(references)).toBe(0)
  expect(state.values.list).toEqual([])
})

test("a new edit frees what could have been redone", async () => {
  const state = new ObservableObject({ list: [], count: 0 })
  const history = undoable(state)
  const references = churn(state.values.list, 20)
  while (history.canUndo.value) history.undo()
  state.values.count++
  await collectGarbage()
  expect(countAlive(references)).toBe(0)
  expect(history.canUndo.value).toBe(true)
})

test("a state keeps nothing of a history whose scope has ended", async () => {
  const state = new ObservableObject({ list: [] })
  const references = range(20).flatMap(() => {
    let history
    const stop = owned(() => (history = undoable(state)))
    const items = churn(state.values.list, 2)
    stop()
    return [...items, new WeakRef(history.canUndo)]
  })
  await collectGarbage()
  expect(countAlive(references)).toBe(0)
  expect(state.values.list).toEqual([])
})

test.each([State, StoredState])(
  "a dropped state is collected with its history (%#)",
  async Kind => {
    const references = range(20).flatMap(index => {
      const state = new Kind({ [`count${index}`]: 0 })
      const history = undoable(state)
      state.values[`count${index}`]++
      flush()
      return [new WeakRef(state), new WeakRef(history.canUndo)]
    })
    await collectGarbage()
    expect(countAlive(references)).toBe(0)
  },
)

test("an item from another state does not keep the array alive in which it came", async () => {
  const options = { storage: new MemoryStorage(), merge: true }
  const [here, there] = [0, 1].map(() => new StoredState({ list: [] }, options))
  const history = undoable(here, { limit: 5 })
  const references = range(100).map(id => {
    there.values.list.push({ id })
    flush()
    const old = here.values.list
    here.values.list = [...old]
    flush()
    return new WeakRef(old)
  })
  await collectGarbage()
  expect(countAlive(references)).toBe(5)
  expect(history.canUndo.value).toBe(true)
  expect([here, there].map(({ values }) => values.list.length)).toEqual([100, 100])
})
