// Each test is one assumption that src/observable/graph/signals.ts makes of the installed version.
import { batch, Computed, computed, Effect, effect, Signal, signal } from "@preact/signals-core"
import { expect, test, vi } from "vitest"

const [RUNNING, NOTIFIED, OUTDATED, HAS_ERROR, TRACKING] = [1, 2, 4, 16, 32]

/** A computed that subscribes by itself, as a watcher's node does. */
const sink = run => Object.assign(computed(run), { f: OUTDATED | TRACKING })

test("a source's version is i, and n is set while its reader runs", () => {
  const source = Object.assign(signal(), { i: 7 })
  const reader = computed(() => source.value ?? source.n.t)
  expect([reader.value === reader, reader.s.i, source.n]).toEqual([true, 7, undefined])
})

test("their constructors set only the fields that our nodes set too, or can do without", () => {
  const [watched, unwatched] = [() => {}, () => {}]
  const shared = { v: undefined, i: 0, n: undefined, t: undefined, l: 0, name: undefined }
  const options = { watched, unwatched }
  expect({ ...signal(undefined, options) }).toStrictEqual({ ...shared, W: watched, Z: unwatched })
  expect({ ...computed(watched, options) }).toStrictEqual({
    ...shared,
    ...{ W: watched, Z: unwatched, x: watched, s: undefined, g: expect.any(Number), f: OUTDATED },
  })
})

test("a write adds one to the version", () => {
  const source = Object.assign(signal(0), { i: 7 })
  source.value = 1
  expect(source.i).toBe(8)
})

test("an edge has S, t, p, n, e and x, with sources in order and the newest target first", () => {
  const [first, second] = [signal(1), signal(2)]
  const readers = [0, 1].map(() => computed(() => first.value + second.value))
  const stop = effect(() => void readers.map(reader => reader.value))
  const { s: edge } = readers[0]
  expect(
    [edge.S, edge.n.S, edge.n.p].map((each, at) => each === [first, second, edge][at]),
  ).toEqual([true, true, true])
  expect([first.t.t === readers[1], first.t.x.t === readers[0], first.t.x.e === first.t]).toEqual([
    true,
    true,
    true,
  ])
  stop()
})

test("S adds a reader, and U takes one off", () => {
  const [watched, unwatched] = [vi.fn(), vi.fn()]
  const source = signal(0, { watched, unwatched })
  const subscribe = vi.spyOn(Signal.prototype, "S")
  const reader = sink(() => void source.value)
  reader.h()
  source.U(reader.s)
  expect([subscribe, watched, unwatched].map(spy => spy.mock.contexts[0] === source)).toEqual([
    true,
    true,
    true,
  ])
  expect(source.t).toBe(undefined)
})

test("f has these flags, and 1024 is free", () => {
  const source = signal(0)
  let running
  const reader = computed(() => {
    running = reader.f
    if (source.value) throw new Error("one")
  })
  expect(reader.f).toBe(OUTDATED)
  const stop = effect(() => void (source.peek() || reader.value))
  expect([running, reader.f]).toEqual([RUNNING | TRACKING, TRACKING])
  batch(() => {
    source.value = 1
    expect(reader.f).toBe(NOTIFIED | OUTDATED | TRACKING)
    reader.h()
    expect(reader.f).toBe(HAS_ERROR | TRACKING)
  })
  stop()
})

test("a write calls N on each target at once, also inside a batch", () => {
  const source = signal(0)
  const reader = Object.assign(
    sink(() => void source.value),
    { N: vi.fn() },
  )
  reader.h()
  batch(() => {
    source.value++
    expect(reader.N).toHaveBeenCalledOnce()
  })
})

test("h runs the function as a method when a version differs, and keeps the version that it set", () => {
  const source = signal(0)
  const run = vi.fn(function () {
    this.i = 40 + source.value
  })
  const reader = computed(run)
  const runsAfter = change => {
    change()
    signal(0).value++
    reader.h()
    return run.mock.calls.length
  }
  const counts = [() => {}, () => {}, () => source.i++, () => (reader.i = 0)].map(runsAfter)
  expect([counts, reader.i]).toEqual([[1, 1, 2, 3], 40])
})

test("a cycle throws this message", () => {
  const loop = computed(() => loop.value)
  expect(() => loop.value).toThrow(/^Cycle detected$/)
})

test("an effect runs through c and ends through d, and a computed runs through h", () => {
  const spies = [
    vi.spyOn(Effect.prototype, "c"),
    vi.spyOn(Effect.prototype, "d"),
    vi.spyOn(Computed.prototype, "h"),
  ]
  effect(() => void computed(() => 1).value)()
  expect(spies.map(spy => spy.mock.calls.length)).toEqual([1, 1, 1])
})
