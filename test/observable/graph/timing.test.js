import * as signals from "@preact/signals-core"
import fc from "fast-check"
import { batch, computed, effect, flush, html, ObservableObject, observable, State } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { range, recordMutations, takeErrors } from "../../support/helpers.js"

function observeEverything(source) {
  const spies = {
    event: vi.fn(),
    render: vi.fn(() => source.value),
    map: vi.fn(value => value),
    effect: vi.fn(() => source.value),
  }
  source.addEventListener("change", spies.event)
  effect(spies.effect)
  const view = html.p({ title: source }, source, spies.render, source.map(spies.map))
  const mutations = recordMutations(view)
  for (const spy of Object.values(spies)) spy.mockClear()
  return () => [...Object.values(spies).map(spy => spy.mock.calls.length), mutations().length]
}

describe.each([
  ["observable", () => observable(0)],
  ["State", () => new State({ value: 0 })],
])("%s", (_, make) => {
  test("a thousand writes give one of everything, in one microtask", async () => {
    const source = make()
    const counts = observeEverything(source)
    for (const _ of range(1000)) source.value++
    expect(counts()).toEqual([0, 0, 0, 0, 0])
    await Promise.resolve()
    expect(counts()).toEqual([1, 1, 1, 1, 4])
  })

  test("A to B and back to A gives nothing, and the next change still arrives", () => {
    const source = make()
    const counts = observeEverything(source)
    source.value++
    source.value--
    flush()
    expect(counts()).toEqual([0, 0, 0, 0, 0])
    source.value++
    flush()
    expect(counts()).toEqual([1, 1, 1, 1, 4])
  })
})

test("effects and listeners find the DOM current", () => {
  const source = observable("a")
  const seen = []
  let view
  effect(() => seen.push(source.value + view?.textContent))
  source.addEventListener("change", () => seen.push(view.textContent))
  view = html.p(source)
  source.value = "b"
  flush()
  expect(seen.slice(1)).toEqual(["bb", "b"])
})

test.each([ObservableObject, State])(
  "defer: false emits at each write, or once for a batch",
  Class => {
    const { values } = new Class({ count: 0 })
    const object = new Class({ count: 0 }, { defer: false })
    const seen = []
    object.addEventListener("change", event => seen.push(event.changes[0].to))
    values.count++
    object.values.count++
    object.values.count++
    expect(seen).toEqual([1, 2])
    expect(
      batch(() => {
        object.values.count++
        object.values.count++
        return seen.length
      }),
    ).toBe(2)
    expect(seen).toEqual([1, 2, 4])
  },
)

test("reads are current inside a batch, and raw effects wait for its end", () => {
  const source = observable(1)
  const doubled = source.map(value => value * 2)
  const seen = []
  const stop = signals.effect(() => void seen.push(doubled.value))
  batch(() => {
    source.value = 2
    expect(doubled.value).toBe(4)
    source.value = 3
  })
  stop()
  expect(seen).toEqual([2, 6])
})

describe("errors", () => {
  const failAtOne = source => () => {
    if (source.value === 1) throw new Error("one")
    return source.value
  }

  test("are reported, stop nothing else, keep the DOM and pass", () => {
    const source = observable(0)
    const fail = failAtOne(source)
    effect(fail)
    source.addEventListener("change", fail)
    const view = html.p({ title: computed(fail) }, fail, "|", computed(fail), "|", source)
    source.value = 1
    flush()
    expect(takeErrors()).toEqual(Array(5).fill("one"))
    expect([view.title, view.textContent]).toEqual(["0", "0|0|1"])
    source.value = 2
    flush()
    expect([view.title, view.textContent]).toEqual(["2", "2|2|2"])
  })

  test("in the first run are reported too, and pass", () => {
    const source = observable(1)
    const view = html.p(failAtOne(source))
    expect(takeErrors()).toEqual(["one"])
    source.value = 2
    flush()
    expect(view.textContent).toBe("2")
  })

  test("never reach the writer, even with defer: false", () => {
    const state = new State({ value: 0 }, { defer: false })
    state.addEventListener("change", failAtOne(state))
    state.value = 1
    expect(takeErrors()).toEqual(["one"])
  })

  test("go to console.error where reportError is missing", () => {
    vi.stubGlobal("reportError", undefined)
    const log = vi.spyOn(console, "error").mockImplementation(() => {})
    effect(failAtOne(observable(1)))
    vi.unstubAllGlobals()
    expect(log.mock.calls[0][0].message).toBe("one")
  })

  test.each([
    ["an effect", state => effect(() => state.value++)],
    ["a listener", state => state.addEventListener("change", () => state.value++)],
    ["a render function", state => html.p(() => state.value++)],
  ])("a feedback loop through %s stops after 100 rounds", (_, loop) => {
    for (const defer of [true, false]) {
      const state = new State({ value: 0 }, { defer })
      const keep = loop(state)
      state.value++
      flush()
      expect(takeErrors(), `${keep}`).toEqual([
        expect.stringMatching(/feedback loop after 100 rounds/),
      ])
      expect(state.value).toBeLessThan(110)
    }
  })
})

test("after a feedback loop, the page shows the last value and stays live", () => {
  const count = observable(0)
  const view = html.p(count)
  const stop = effect(() => count.value++)
  flush()
  stop()
  expect([view.textContent, takeErrors().length]).toEqual([`${count.value}`, 1])
  count.value = 0
  flush()
  expect(view.textContent).toBe("0")
})

test("a random graph always agrees with working it out afresh", () => {
  const index = fc.nat(50)
  const steps = fc.array(
    fc.tuple(fc.constantFrom("write", "write", "read", "flush", "toggle"), index, fc.nat(2)),
    { minLength: 20, maxLength: 60 },
  )
  fc.assert(
    fc.property(
      fc.array(fc.tuple(index, index, index, fc.boolean()), { minLength: 3 }),
      steps,
      (recipes, actions) => {
        const cells = [observable(0), observable(0), signals.signal(0), new State({ value: 0 })]
        const nodes = [...cells]
        const models = cells.map(cell => () => cell.peek())
        for (const [first, second, third, isRaw] of recipes) {
          const picks = [first, second, third].map(pick => pick % nodes.length)
          const formula = read => (read(picks[0]) % 2 ? read(picks[1]) : (read(picks[2]) + 1) % 3)
          nodes.push(
            (isRaw ? signals.computed : computed)(() => formula(pick => nodes[pick].value)),
          )
          models.push(() => formula(pick => models[pick]()))
        }
        const watched = new Map()
        for (const [action, pick, value] of [...actions, ["flush"]]) {
          const position = pick % nodes.length
          if (action === "write") cells[pick % cells.length].value = value
          if (action === "read") expect(nodes[position].value).toBe(models[position]())
          if (action === "toggle" && watched.has(position)) {
            watched.get(position).stop()
            watched.delete(position)
          } else if (action === "toggle") {
            const entry = { view: html.p(nodes[position]) }
            entry.stop = effect(() => (entry.seen = nodes[position].value))
            watched.set(position, entry)
          }
          if (action !== "flush") continue
          flush()
          for (const [key, { seen, view }] of watched) {
            expect([seen, Number(view.textContent)]).toEqual([models[key](), models[key]()])
          }
        }
      },
    ),
    { numRuns: 300 },
  )
})
