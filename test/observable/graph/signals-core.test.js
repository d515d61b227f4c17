// Each test is one assumption that src/observable/graph/signals.ts makes of the installed version.
import { batch, Computed, computed, Effect, effect, Signal, signal } from "@preact/signals-core"
import { expect, test, vi } from "vitest"

const [RUNNING, NOTIFIED, OUTDATED, HAS_ERROR, TRACKING] = [1, 2, 4, 16, 32]

const bareSource = members =>
  Object.assign(Object.create(Signal.prototype), { i: 7, n: undefined, t: undefined }, members)

const bareReader = members =>
  Object.assign(Object.create(Computed.prototype), { i: 0, g: -1, f: OUTDATED }, members)

test("a source needs only i, n and t, and n is set while its reader runs", () => {
  const source = bareSource()
  const reader = computed(() => [source.value, source.n?.t])
  expect([reader.value[1] === reader, reader.s.i, source.n]).toEqual([true, 7, undefined])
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

test("W is called for the first target, and U takes one off", () => {
  const source = bareSource({ W: vi.fn() })
  const reader = bareReader({ f: OUTDATED | TRACKING, x: () => void source.value })
  reader.h()
  expect(source.W).toHaveBeenCalledTimes(1)
  source.U(reader.s)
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
  const reader = bareReader({ f: OUTDATED | TRACKING, x: () => void source.value, N: vi.fn() })
  reader.h()
  batch(() => {
    source.value++
    expect(reader.N).toHaveBeenCalledOnce()
  })
})

test("h calls x when a version differs after any write, and keeps the version that x set", () => {
  const source = bareSource()
  const reader = bareReader({
    x: vi.fn(() => {
      reader.i = 40 + (source.value ?? 0)
    }),
  })
  const runsAfter = change => {
    change()
    signal(0).value++
    reader.h()
    return reader.x.mock.calls.length
  }
  const counts = [() => {}, () => {}, () => source.i++, () => (reader.i = 0)].map(runsAfter)
  expect([counts, reader.i]).toEqual([[1, 1, 2, 3], 40])
})

test("a cycle throws this message", () => {
  const loop = computed(() => loop.value)
  expect(() => loop.value).toThrow(/^Cycle detected/)
})

test("Effect's N has c called when the write ends, if a source has changed", () => {
  const stub = { f: 0, u: undefined, s: { i: 0, S: { i: 1 } }, c: vi.fn() }
  batch(() => {
    Effect.prototype.N.call(stub)
    expect(stub.c).not.toHaveBeenCalled()
  })
  expect(stub.c).toHaveBeenCalledOnce()
})
