import * as signals from "@preact/signals-core"
import { computed, eachBy, effect, flush, html, observable, selector } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { Foreign, range, takeErrors } from "../../support/helpers.js"

describe("a cycle that passes", () => {
  test("leaves a computed that read itself whole", () => {
    const loop = observable(true)
    const a = computed(() => (loop.value ? a.value : 1))
    expect(() => a.value).toThrow(/cycle/i)
    loop.value = false
    expect(computed(() => a.value).value).toBe(1)
  })

  test.each([
    ["ours", observable],
    ["a raw signal", signals.signal],
  ])("wakes the watcher of any member when %s ends it", (_, create) => {
    const loop = create(true)
    const a = computed(() => (loop.value ? b.value : 1))
    const b = computed(() => a.value + 1)
    expect(() => a.value).toThrow(/cycle/i)
    const view = html.p(b)
    expect(takeErrors()).toEqual([expect.stringMatching(/cycle/)])
    loop.value = false
    flush()
    expect(view.textContent).toBe("2")
  })

  test("through a raw computed is not remembered", () => {
    const loop = observable(true)
    const a = signals.computed(() => (loop.value ? b.value : 1))
    const b = computed(() => a.value + 1)
    expect(() => a.value).toThrow(/cycle/i)
    loop.value = false
    expect(b.value).toBe(2)
  })
})

describe("the stack", () => {
  const chain = (source, length) =>
    range(length).reduce(before => before.map(value => value + 1), source)

  test("does not limit the first read of a chain, nor its update at 2,000", () => {
    expect(chain(observable(0), 6000).value).toBe(6000)
    const source = observable(0)
    const view = html.p(chain(source, 2000))
    source.value = 1
    flush()
    expect(view.textContent).toBe("2001")
  })

  test("leaves a chain subscribed, in whichever call it runs out", () => {
    const texts = range(60).map(shift => {
      const source = observable(0)
      const last = chain(source, 2000)
      // Arguments lie on the stack, so each one more moves the point where it runs out.
      const view = Reflect.apply(() => html.p(last), undefined, range(60_000 + shift))
      source.value = 1
      flush()
      return view.textContent
    })
    expect(new Set(texts)).toEqual(new Set(["2001"]))
    // With half of the stack taken, a first read may still fail. It has to say so, and recover.
    expect(takeErrors().filter(message => !/stack|recursion/.test(message))).toEqual([])
  })

  test("may overflow without lasting harm", () => {
    let depth = Infinity
    const descend = level => (level < depth ? 1 + descend(level + 1) : 0)
    const last = chain(
      computed(() => descend(0)),
      3,
    )
    expect(() => last.value).toThrow(/stack|recursion/)
    depth = 1
    expect(last.value).toBe(4)
  })
})

test("an error is kept until a source changes, whatever it says of itself", () => {
  const source = observable(0)
  const message = vi.fn(() => "Maximum call stack size exceeded")
  const error = Object.defineProperty(new RangeError(), "message", { get: message })
  const get = vi.fn(() => {
    if (!source.value) throw error
  })
  const failing = computed(get)
  const read = () => {
    try {
      return failing.value
    } catch (thrown) {
      return thrown === error
    }
  }
  expect([read(), read(), get.mock.calls.length, message.mock.calls]).toEqual([true, true, 1, []])
  source.value = 1
  expect(read()).toBe(undefined)
})

test.each(["its cleanup", "a computed that it reads"])("an effect stopped by %s is over", who => {
  const source = observable(0)
  const read = computed(() => {
    if (source.value && who !== "its cleanup") stop()
    return source.value
  })
  const run = vi.fn(() => read.value >= 0 && (() => who === "its cleanup" && stop()))
  const stop = effect(run)
  for (const value of [1, 2]) {
    source.value = value
    flush()
  }
  expect(run).toHaveBeenCalledOnce()
})

test("an effect that stops itself lets go of its sources", () => {
  const foreign = new Foreign(0)
  const source = selector(foreign)(1)
  const stop = effect(() => source.value && stop())
  foreign.value = 1
  flush()
  expect(foreign.listeners.size).toBe(0)
})

test("a computed that writes its own source runs once for a read", () => {
  const source = observable(0)
  const get = vi.fn(() => source.value++)
  expect([computed(get).value, get.mock.calls.length]).toEqual([0, 1])
})

test("a flush inside a raw batch runs the effects of a raw signal", () => {
  const raw = signals.signal(1)
  const seen = []
  effect(() => seen.push(raw.value))
  signals.batch(() => {
    raw.value = 2
    flush()
    expect(seen).toEqual([1, 2])
  })
})

test("a selector of a raw signal is current at once", () => {
  const raw = signals.signal(1)
  const label = selector(raw)(2).map(String)
  const stop = label.subscribe(() => {})
  raw.value = 2
  expect(label.value).toBe("true")
  stop()
})

describe("a long cascade is no feedback loop", () => {
  test("in lists nested 110 deep", () => {
    const nest = text => range(110).reduce(inner => [{ id: 1, inner }], [{ id: 1, text }])
    const Level = items =>
      eachBy(items, "id", item =>
        html.div(
          item.map(({ text }) => text),
          Level(item.map(({ inner }) => inner)),
        ),
      )
    const data = observable(nest("old"))
    const view = html.div(Level(data))
    data.value = nest("new")
    flush()
    expect(view.textContent).toBe("new")
  })

  test("in 150 effects that each write the next, under one total", () => {
    const cells = range(151).map(() => observable(0))
    for (const index of range(150)) effect(() => (cells[index + 1].value = cells[index].value))
    const view = html.p(() => cells.reduce((total, cell) => total + cell.value, 0))
    cells[0].value = 1
    flush()
    expect(view.textContent).toBe("151")
  })
})

test.each([3500, 5000])("an error at the far end of %i computeds passes through all", length => {
  const source = observable("far")
  let chain = computed(() => {
    throw new Error(source.value)
  })
  for (const _ of range(length)) chain = chain.map(String)
  const wrapped = computed(() => {
    try {
      return chain.value
    } catch (error) {
      throw new Error(`wrapped ${error.message}`)
    }
  })
  expect(() => wrapped.value).toThrow("wrapped far")
})
