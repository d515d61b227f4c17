// Where code that was written for signals-core meets ours.
import * as signals from "@preact/signals-core"
import {
  batch,
  computed,
  effect,
  flush,
  from,
  html,
  observable,
  onCleanup,
  owned,
  State,
  selector,
  when,
} from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { nextTask, range, takeErrors } from "../../support/helpers.js"
import { otherCopy } from "../../support/other-signals.js"

describe("what a raw callback makes outlives the effect that set it off", () => {
  /** Each takes the callback, and returns the function that sets it off. */
  const CALLBACKS = {
    "a subscriber"(callback) {
      const page = signals.signal(0)
      page.subscribe(value => value && callback())
      return () => (page.value = 1)
    },
    "an effect of one of our values"(callback) {
      const page = observable(0)
      signals.effect(() => void (page.value && callback()))
      return () => (page.value = 1)
    },
    "an effect, at the end of a batch"(callback) {
      const page = signals.signal(0)
      signals.effect(() => void (page.value && callback()))
      return () => signals.batch(() => (page.value = 1))
    },
    "a cleanup": callback => signals.effect(() => callback),
    "a computed"(callback) {
      const view = signals.computed(callback)
      return () => view.value
    },
    watched(watched) {
      const source = signals.signal(0, { watched })
      return () => source.value
    },
    "watched, of a computed"(watched) {
      const source = signals.computed(() => 0, { watched })
      return () => source.value
    },
    unwatched: unwatched => signals.signal(0, { unwatched }).subscribe(() => {}),
  }

  test.each(Object.entries(CALLBACKS))("%s", (_, prepare) => {
    const [count, again] = [observable(0), observable(false)]
    let view
    const setOff = prepare(() => {
      view ??= html.p(count)
    })
    const stop = effect(() => void (again.value || setOff()))
    again.value = true
    flush()
    stop()
    count.value = 1
    flush()
    expect(view.textContent).toBe("1")
  })

  test("and the effect still owns what it makes afterwards", () => {
    const page = signals.signal(0)
    page.subscribe(() => {})
    const cleanup = vi.fn()
    effect(() => {
      page.value = 1
      onCleanup(cleanup)
    })()
    expect(cleanup).toHaveBeenCalledOnce()
  })
})

test("createModel leaves our Observables and states working", () => {
  const Model = signals.createModel(() => {
    const count = observable(1)
    const state = new State({ value: 1 })
    const double = computed(() => count.value * 2)
    const nested = { text: count.map(String), isTwo: selector(count)(2) }
    const add = () => [count.value++, state.value++]
    return { count, state, values: state.values, double, nested, add }
  })
  const { state, values, double, nested, add } = new Model()
  const view = html.p(double, nested.text, nested.isTwo.map(String), state, () => values.value)
  const peeked = computed(() => state.map(String).value + state.toString())
  expect(peeked.value).toBe("11")
  add()
  flush()
  expect([view.textContent, peeked.value]).toEqual(["42true22", "22"])
})

describe.each([
  ["our batch", batch],
  ["a raw batch", signals.batch],
])("in %s, a selector is current after each write", (_, inBatch) => {
  const SOURCES = {
    "a signal": source => source,
    "a raw computed": source => signals.computed(() => source.value),
    "a function": source => () => source.value,
  }

  test.each(Object.entries(SOURCES))("of %s", (_, wrap) => {
    const source = signals.signal(0)
    const isSelected = selector(wrap(source))
    const keys = range(3).flatMap(key => [
      isSelected(key),
      isSelected(key).map(Boolean),
      signals.computed(() => isSelected(key).value),
    ])
    const view = html.p(keys.map(key => from(key).map(Number)))
    inBatch(() => {
      for (const selected of [1, 2, 0, 2]) {
        source.value = selected
        const expected = range(9).map(index => Math.floor(index / 3) === selected)
        expect(keys.map(key => key.value)).toEqual(expected)
      }
    })
    flush()
    expect(view.textContent).toBe("000000111")
  })
})

describe("an unwatched callback that throws is reported, and all else ends", () => {
  const faulty = () =>
    signals.signal(0, {
      unwatched() {
        throw new Error("unwatched")
      },
    })

  test.each([
    ["read directly", source => source],
    ["behind our computed", source => computed(() => source.value)],
    ["behind a raw computed", source => signals.computed(() => source.value)],
  ])("%s", (_, wrap) => {
    const [source, other] = [wrap(faulty()), observable(0)]
    const [run, cleanup] = [vi.fn(() => void other.value), vi.fn()]
    owned(() => {
      effect(run)
      effect(() => source.value + other.value >= 0 && cleanup)
      effect(run)
      onCleanup(cleanup)
    })()
    other.value++
    flush()
    expect([run.mock.calls.length, cleanup.mock.calls.length]).toEqual([2, 2])
    expect(takeErrors()).toEqual(["unwatched"])
  })

  test("when a branch goes, or a run no longer reads it", () => {
    const [shown, inBranch, inRun] = [observable(true), faulty(), faulty()]
    const view = html.p(
      when(shown, () => html.b(inBranch), "gone"),
      () => (shown.value ? inRun.value : "!"),
    )
    shown.value = false
    flush()
    expect([view.textContent, takeErrors()]).toEqual(["gone!", ["unwatched", "unwatched"]])
  })
})

test.each([
  ["our", computed],
  ["a raw", signals.computed],
])("flush() inside %s watched computed loses no update", async (_, derive) => {
  const count = observable(1)
  const double = derive(() => {
    flush()
    return count.value * 2
  })
  const view = html.p(double)
  count.value = 2
  expect(double.value).toBe(4)
  await nextTask()
  expect(view.textContent).toBe("4")
  count.value = 3
  flush()
  expect(view.textContent).toBe("6")
})

test("a binding recovers when a cycle through a raw computed ends", () => {
  const [loop, step] = [observable(true), observable(1)]
  const raw = signals.computed(() => (loop.value ? ours.value : 1))
  const ours = computed(() => step.value + raw.value)
  expect(() => raw.value).toThrow(/cycle/i)
  const view = html.p(ours)
  expect(takeErrors()).toEqual([expect.stringMatching(/cycle/i)])
  loop.value = false
  flush()
  expect(view.textContent).toBe("2")
})

describe("a signal of another copy of signals-core", () => {
  test("is bound in both directions", () => {
    const name = otherCopy.signal("a")
    expect(name).not.toBeInstanceOf(signals.Signal)
    const view = html.p(name)
    from(name).value = "b"
    flush()
    expect([view.textContent, name.value]).toEqual(["b", "b"])
  })

  test("recovers from an error, at first or later", () => {
    const text = otherCopy.signal("[")
    const view = html.p(from(otherCopy.computed(() => JSON.parse(text.value))))
    const after = value => {
      text.value = value
      flush()
      return [view.textContent, takeErrors().length]
    }
    expect(["[", "1", "{", "2"].map(after)).toEqual([
      ["", 1],
      ["1", 0],
      ["1", 1],
      ["2", 0],
    ])
  })
})

test("the members that signals-debug writes on a node do not stop a selector", () => {
  const selected = observable(0)
  const isSelected = selector(selected)(1)
  const raw = signals.computed(() => isSelected.value)
  const view = html.p(() => String(raw.value))
  Object.assign(raw.s.S, { a: "debug", y: "debug" })
  const after = value => {
    selected.value = value
    flush()
    return view.textContent
  }
  expect([1, 0, 1].map(after)).toEqual(["true", "false", "true"])
})
