import fc from "fast-check"
import {
  effect,
  flush,
  given,
  html,
  ObservableObject,
  observable,
  onCleanup,
  resource,
  State,
} from "nyooom"
import { renderToString } from "nyooom/server"
import { afterEach, describe, expect, test, vi } from "vitest"
import { Foreign } from "../../support/helpers.js"

afterEach(() => vi.useRealTimers())

async function settle() {
  for (let hop = 0; hop < 6; hop++) await null
  flush()
}

/** A resource whose loads are answered by hand. */
function start(first, options) {
  const [id, loads] = [observable(first), []]
  const load = (input, { signal }) =>
    new Promise((resolve, reject) => loads.push({ input, signal, resolve, reject }))
  let data
  const stop = effect(() => (data = resource(id, load, options)))
  return { id, loads, data, stop, read: () => [data.value, data.loading.value, data.error.value] }
}

test("loads at once, and drops the value as soon as the source changes", async () => {
  const { id, loads, read } = start(1)
  expect(read()).toEqual([undefined, true, undefined])
  loads[0].resolve("one")
  await settle()
  expect(read()).toEqual(["one", false, undefined])
  id.value = 0
  expect(read()).toEqual([undefined, true, undefined])
  flush()
  id.value = null
  await settle()
  expect([read(), loads.map(({ input, signal }) => [input, signal.aborted])]).toEqual([
    [undefined, false, undefined],
    [
      [1, false],
      [0, true],
    ],
  ])
})

test("reload keeps the value, clears the error, and resolves however it ends", async () => {
  const { data, loads, read } = start(1, { initial: "first" })
  const failing = data.reload()
  expect(read()).toEqual(["first", true, undefined])
  loads[0].reject("no")
  await failing
  expect(read()).toEqual(["first", false, "no"])
  const overtaken = data.reload()
  expect(read()).toEqual(["first", true, undefined])
  data.value = "local"
  await overtaken
  expect([read(), loads.length, loads[1].signal.aborted]).toEqual([
    ["local", false, undefined],
    2,
    true,
  ])
})

test("debounce waits after a change, and keepPrevious keeps the value meanwhile", async () => {
  vi.useFakeTimers()
  const { id, loads, read } = start("", { debounce: 100, keepPrevious: true })
  loads[0].resolve("all")
  await settle()
  for (const text of ["a", "ab"]) {
    id.value = text
    await vi.advanceTimersByTimeAsync(90)
  }
  expect([read(), loads.length]).toEqual([["all", true, undefined], 1])
  await vi.advanceTimersByTimeAsync(10)
  expect(loads.map(({ input }) => input)).toEqual(["", "ab"])
})

test("a load whose scope has ended is aborted and ignored", async () => {
  const { id, data, loads, stop, read } = start(1)
  stop()
  loads[0].resolve("late")
  id.value = 2
  await data.reload()
  await settle()
  expect([read(), loads.length, loads[0].signal.aborted]).toEqual([
    [undefined, false, undefined],
    1,
    true,
  ])
})

test("only the source is tracked, and what either throws becomes the error", async () => {
  const [id, other] = [observable({ n: 1 }), observable(0)]
  const load = vi.fn(() => other.value.missing())
  const data = resource(() => id.value.n, load)
  other.value = 1
  id.value = { n: 1 }
  await settle()
  expect([load.mock.calls.length, data.error.value]).toEqual([1, expect.any(TypeError)])
  id.value = null
  await settle()
  expect([data.loading.value, data.error.value.message]).toEqual([
    false,
    expect.stringMatching(/null/),
  ])
})

test("a server loads nothing", () => {
  const load = vi.fn()
  const View = data => html.p(given(data, value => value, data.loading.map(String)))
  expect([
    renderToString(() => [View(resource(load)), View(resource(load, { initial: "a" }))]),
    load.mock.calls,
  ]).toEqual(["<p>true</p><p>a</p>", []])
})

test("wrong arguments are named", () => {
  expect(() => resource()).toThrow(/^resource: expected a function/)
  expect(() => resource(observable(1), "/url")).toThrow(/but got a string/)
  expect(() => resource(5, () => {})).toThrow(/the source is a number/)
  expect(() => resource(() => {}, { debounce: -1 })).toThrow(/debounce is -1/)
})

test("never shows an answer under another input, and never stays loading", async () => {
  const step = fc.tuple(
    fc.constantFrom(
      "change",
      "change",
      "reload",
      "write",
      "answer",
      "answer",
      "fail",
      "flush",
      "wait",
    ),
    fc.nat(3),
  )
  const check = async steps => {
    const { id, data, loads, stop } = start(1)
    const reloads = []
    const verify = () => expect([undefined, id.value]).toContain(data.value?.input)
    const stopWatching = effect(verify)
    const actions = {
      change: number => (id.value = number || null),
      reload: () => reloads.push(data.reload()),
      write: () => (data.value = { input: id.value }),
      answer: number => loads.at(-number)?.resolve({ input: loads.at(-number).input }),
      fail: number => loads.at(-number)?.reject("no"),
      flush,
      wait: settle,
    }
    for (const [name, number] of steps) {
      const waiting = actions[name](number)
      if (name === "wait") await waiting
      if (number) verify()
    }
    flush()
    loads.at(-1).resolve({ input: loads.at(-1).input })
    await settle()
    await Promise.all(reloads)
    verify()
    expect(data.loading.value).toBe(false)
    stop()
    stopWatching()
  }
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 25, size: "max" }), check), {
    numRuns: 400,
  })
})

describe("a change inside the source loads again, once", () => {
  const announce = foreign => foreign.dispatchEvent(new Event("change"))
  test.each([
    ["a property of a State", () => new State({ tags: ["a"] }).property("tags"), () => {}],
    ["a foreign Observable", () => new Foreign(["a"]), announce],
    [
      "a cell that finds nothing equal",
      () => observable(["a"], { equals: () => false }),
      cell => (cell.value = cell.peek()),
    ],
  ])("%s", async (_, createSource, tell) => {
    const source = createSource()
    function push(tag) {
      source.value.push(tag)
      tell(source)
    }
    const load = vi.fn(tags => tags.join())
    const data = resource(source, load)
    for (const change of [() => push("b"), () => (source.value = ["c"]), () => push("d")]) {
      await settle()
      change()
    }
    await settle()
    await settle()
    expect([data.value, load.mock.results.map(({ value }) => value)]).toEqual([
      "c,d",
      ["a", "a,b", "c", "c,d"],
    ])
  })

  test("a whole deep object, until the scope ends", async () => {
    const filter = new ObservableObject({ range: { from: 1 } })
    const load = vi.fn()
    const stop = effect(() => void resource(filter, load))
    filter.values.range.from++
    await settle()
    stop()
    filter.values.range.from++
    await settle()
    expect(load).toHaveBeenCalledTimes(2)
  })
})

test("what a load makes lasts until the next load, or the end", async () => {
  const [id, word, log] = [observable(1), observable("a"), []]
  let data
  const stop = effect(() => {
    data = resource(id, id => {
      onCleanup(() => log.push(id))
      return html.p(word)
    })
  })
  await settle()
  word.value = "b"
  await settle()
  expect([data.value.textContent, log]).toEqual(["b", []])
  id.value = 2
  await data.reload()
  await settle()
  expect(log).toEqual([1])
  await data.reload()
  stop()
  expect(log).toEqual([1, 2, 2])
})

test.each([null, undefined])("keepPrevious keeps nothing once the source is %s", async none => {
  const { id, loads, read } = start(1, { keepPrevious: true })
  loads[0].resolve("private")
  await settle()
  id.value = none
  expect(read()).toEqual([undefined, false, undefined])
  await settle()
  id.value = 2
  expect(read()).toEqual([undefined, true, undefined])
})

test("what an Observable source throws is the error, and is not reported", async () => {
  const json = observable("1")
  const data = resource(json.map(JSON.parse), String)
  json.value = "{"
  await settle()
  expect(data.error.value).toBeInstanceOf(SyntaxError)
})
