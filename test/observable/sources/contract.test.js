import * as signals from "@preact/signals-core"
import fc from "fast-check"
import { atom } from "nanostores"
import {
  computed,
  effect,
  flush,
  from,
  fromEvent,
  isObservable,
  ObservableObject,
  observable,
  State,
  selector,
  untracked,
} from "nyooom"
import { BehaviorSubject, Subject } from "rxjs"
import { describe, expect, test, vi } from "vitest"
import { Foreign, range, takeErrors } from "../../support/helpers.js"

// Each maker returns an Observable that holds 1, and a way to change it.
const derived = derive => () => {
  const source = observable(1)
  return [derive(source), value => (source.value = value)]
}
const itself = make => () => {
  const source = make()
  return [source, value => (source.value = value)]
}
const makers = {
  observable: itself(() => observable(1)),
  computed: derived(source => computed(() => source.value)),
  map: derived(source => source.map(value => value)),
  "from(foreign)": itself(() => from(new Foreign(1))),
  "from(signal)": itself(() => from(signals.signal(1))),
  "from(store)": itself(() => from(atom(1))),
  "from(subject)": itself(() => from(new BehaviorSubject(1))),
  property: itself(() => new ObservableObject({ key: 1 }).property("key")),
  State: itself(() => new State({ value: 1 })),
}

describe.each(Object.entries(makers))("%s", (_, make) => {
  test("keeps the contract", () => {
    const [source, set] = make()
    const events = []
    source.addEventListener("change", event =>
      events.push([event.type, event.target, source.value]),
    )
    set(2)
    expect([source.observable, isObservable(source), source.value, events]).toEqual([
      true,
      true,
      2,
      [],
    ])
    flush()
    expect(events).toEqual([["change", source, 2]])
  })

  test("takes the usual listener options", () => {
    const [source, set] = make()
    const [once, aborted, early, handleEvent, twice, removed] = range(6).map(() => vi.fn())
    const controller = new AbortController()
    source.addEventListener("change", once, { once: true })
    source.addEventListener("change", aborted, { signal: controller.signal })
    source.addEventListener("change", early, { signal: AbortSignal.abort() })
    source.addEventListener("change", { handleEvent })
    source.addEventListener("change", twice)
    source.addEventListener("change", twice)
    source.addEventListener("change", removed)
    source.removeEventListener("change", removed)
    set(2)
    flush()
    controller.abort()
    set(3)
    flush()
    const calls = [once, aborted, early, handleEvent, twice, removed].map(
      spy => spy.mock.calls.length,
    )
    expect(calls).toEqual([1, 1, 0, 2, 2, 0])
  })

  test("is tracked by our effects and by those of signals-core, but not through peek", () => {
    const [source, set] = make()
    const [ours, theirs, peeked] = [[], [], []]
    const doubled = signals.computed(() => source.value * 2)
    effect(() => ours.push(source.value))
    effect(() =>
      peeked.push(
        source.peek(),
        untracked(() => source.value),
      ),
    )
    const stop = signals.effect(() => void theirs.push(source.value))
    expect(doubled.value).toBe(2)
    set(2)
    expect(doubled.value).toBe(4)
    flush()
    stop()
    expect([ours, theirs, peeked]).toEqual([
      [1, 2],
      [1, 2],
      [1, 1],
    ])
  })

  test("subscribe keeps the store contract, and map follows", () => {
    const [source, set] = make()
    const seen = []
    const stop = source.map(value => value * 10).subscribe(value => seen.push(value))
    const stopOwn = source.subscribe(value => seen.push(value))
    expect(seen).toEqual([10, 1])
    set(2)
    flush()
    stop()
    stopOwn()
    set(3)
    flush()
    expect(seen.slice(2).sort()).toEqual([2, 20])
  })
})

describe("observable", () => {
  test("compares with Object.is and holds objects as they are", () => {
    const seen = []
    const number = observable(Number.NaN)
    number.subscribe(value => seen.push(value))
    for (const value of [Number.NaN, 0, -0]) {
      number.value = value
      flush()
    }
    expect(seen).toEqual([Number.NaN, 0, -0])
    expect(observable(seen).value).toBe(seen)
  })

  test("takes its own equality", () => {
    const list = observable([], { equals: () => false })
    const byId = observable({ id: 1 }, { equals: (left, right) => left.id === right.id })
    const [always, never] = [vi.fn(() => list.value), vi.fn(() => byId.value)]
    effect(always)
    effect(never)
    list.value = list.peek()
    byId.value = { id: 1 }
    flush()
    expect([always.mock.calls.length, never.mock.calls.length]).toEqual([2, 1])
  })

  test("isObservable is false for look-alikes", () => {
    const others = [null, 1, "a", {}, { value: 1 }, JSON.parse('{"observable":true,"value":1}')]
    expect(others.filter(isObservable)).toEqual([])
    expect([new Foreign(), signals.signal(), signals.computed(() => 1)].every(isObservable)).toBe(
      true,
    )
  })
})

describe("computed", () => {
  test("is lazy and cached", () => {
    const source = observable(1)
    const get = vi.fn(() => source.value * 2)
    const doubled = computed(get)
    expect(get).not.toHaveBeenCalled()
    expect([doubled.value, doubled.value]).toEqual([2, 2])
    source.value = 2
    flush()
    expect(get).toHaveBeenCalledTimes(1)
    expect(doubled.value).toBe(4)
  })

  test("is glitch-free, and passes on only real changes", () => {
    const source = observable(1)
    const [left, right] = [source.map(value => value + 1), source.map(value => value - 1)]
    const differences = []
    const difference = computed(() => differences.push(left.value - right.value) && 2)
    const run = vi.fn(() => difference.value)
    effect(run)
    source.value = 5
    flush()
    expect(differences).toEqual([2, 2])
    expect(run).toHaveBeenCalledTimes(1)
  })

  test("follows only what its last run read", () => {
    const [useLeft, left, right] = [observable(true), observable("a"), observable("b")]
    const get = vi.fn(() => (useLeft.value ? left.value : right.value))
    const seen = []
    computed(get).subscribe(value => seen.push(value))
    for (const [source, value] of [
      [useLeft, false],
      [left, "x"],
      [right, "y"],
    ]) {
      source.value = value
      flush()
    }
    expect(seen).toEqual(["a", "b", "y"])
    expect(get).toHaveBeenCalledTimes(3)
  })

  test("is writable only with set", () => {
    const source = observable(1)
    const doubled = computed({
      get: () => source.value * 2,
      set: value => (source.value = value / 2),
    })
    doubled.value = 10
    expect(source.value).toBe(5)
    expect(() => (source.map(String).value = "1")).toThrow(/read-only/)
  })

  test("throws its error at each reader, and recovers", () => {
    const source = observable(null)
    const length = source.map(value => value.length)
    expect(() => length.value).toThrow(TypeError)
    expect(() => length.peek()).toThrow(TypeError)
    source.value = "ab"
    expect(length.value).toBe(2)
  })

  test("names a cycle", () => {
    const loop = computed(() => loop.value)
    expect(() => loop.value).toThrow(/cycle/i)
  })

  test("tracks raw signals, also where they lead back to ours", () => {
    const [ours, raw] = [observable(1), signals.signal(10)]
    const mixed = signals.computed(() => ours.value + raw.value)
    const seen = []
    effect(() => seen.push(mixed.value))
    ours.value = 2
    expect(mixed.value).toBe(12)
    flush()
    raw.value = 20
    raw.value = 30
    expect(seen).toEqual([11, 12])
    flush()
    ours.value = 3
    flush()
    expect(seen).toEqual([11, 12, 32, 33])
  })
})

describe("effect", () => {
  test("cleans up before each run and when stopped", () => {
    const source = observable(1)
    const log = []
    const stop = effect(() => {
      const { value } = source
      log.push(`run ${value}`)
      return () => log.push(`clean ${value}`)
    })
    source.value = 2
    flush()
    source.value = 3
    stop()
    stop()
    flush()
    expect(log).toEqual(["run 1", "clean 1", "run 2", "clean 2"])
  })

  test("can stop itself", () => {
    const source = observable(0)
    const cleanup = vi.fn()
    const stop = effect(() => {
      if (source.value) stop()
      return cleanup
    })
    for (const value of [1, 2]) {
      source.value = value
      flush()
    }
    expect(cleanup).toHaveBeenCalledTimes(2)
  })

  test("runs again after writing what it read", () => {
    const source = observable(0)
    effect(() => source.value < 5 && source.value++)
    flush()
    expect(source.value).toBe(5)
  })

  test("owns the effects made in it", () => {
    const [outer, inner] = [observable(0), observable(0)]
    const run = vi.fn(() => inner.value)
    effect(() => [outer.value, effect(run)])
    inner.value++
    outer.value++
    flush()
    inner.value++
    flush()
    expect(run).toHaveBeenCalledTimes(3)
  })
})

describe("from", () => {
  test("listens to a foreign Observable only while it is watched", () => {
    const foreign = new Foreign(1)
    const doubled = from(foreign).map(value => value * 2)
    expect(doubled.value).toBe(2)
    flush()
    expect(foreign.listeners.size).toBe(0)
    foreign.value = 2
    expect(doubled.value).toBe(4)
    const stop = doubled.subscribe(() => {})
    flush()
    expect(foreign.listeners.size).toBe(1)
    stop()
    expect(foreign.listeners.size).toBe(0)
  })

  test("passes on an object that a foreign Observable announces again", () => {
    const foreign = new Foreign([])
    const lengths = []
    from(foreign).subscribe(list => lengths.push(list.length))
    foreign.value.push(1)
    foreign.dispatchEvent(new Event("change"))
    flush()
    expect(lengths).toEqual([0, 1])
  })

  test("reads a Svelte store, which has nothing but subscribe", () => {
    const subscribers = new Set()
    const source = from({
      subscribe(callback) {
        subscribers.add(callback)
        callback("first")
        return () => subscribers.delete(callback)
      },
    })
    const seen = []
    const stop = source.subscribe(value => seen.push(value))
    for (const subscriber of subscribers) subscriber("second")
    flush()
    stop()
    expect([seen, subscribers.size]).toEqual([["first", "second"], 0])
    expect(() => (source.value = "third")).toThrow(/read-only/)
  })

  test("misses no value of a subject that does not replay", () => {
    const subject = new Subject()
    const source = from(subject)
    expect(source.value).toBeUndefined()
    flush()
    subject.next(1)
    expect(source.value).toBe(1)
  })

  test("knows a signal of another copy of signals-core by its brand", () => {
    const real = signals.signal(1)
    const other = {
      brand: Symbol.for("preact-signals"),
      get value() {
        return real.peek()
      },
      subscribe: callback => real.subscribe(callback),
    }
    const seen = []
    from(other).subscribe(value => seen.push(value))
    real.value = 2
    flush()
    expect(seen).toEqual([1, 2])
  })

  test("fromEvent is read-only and reads again at each event", () => {
    const target = new EventTarget()
    let outside = 1
    const source = fromEvent(target, "tick", () => outside)
    const seen = []
    source.subscribe(value => seen.push(value))
    for (outside of [2, 2]) {
      target.dispatchEvent(new Event("tick"))
      flush()
    }
    expect(seen).toEqual([1, 2])
    expect(() => (source.value = 3)).toThrow(/read-only/)
  })
})

describe("selector", () => {
  test("wakes two keys, not all", () => {
    const selected = observable(1)
    const isSelected = selector(selected)
    const woken = []
    for (const key of range(100)) effect(() => woken.push([key, isSelected(key).value]))
    woken.length = 0
    selected.value = 7
    selected.value = 50
    flush()
    expect(woken).toEqual([
      [1, false],
      [50, true],
    ])
  })

  test("is current at once, with object keys and a function as its source", () => {
    const [first, second] = [{}, {}]
    const selected = observable(first)
    const label = selector(() => selected.value)(second).map(String)
    for (const [value, expected] of [
      [first, "false"],
      [second, "true"],
      [first, "false"],
    ]) {
      selected.value = value
      expect(label.value).toBe(expected)
      if (value === second) flush()
    }
  })

  test("keeps every watcher of a key current, whichever come and go", () => {
    const step = fc.tuple(
      fc.constantFrom("subscribe", "effect", "stop", "select", "flush"),
      fc.nat(20),
    )
    fc.assert(
      fc.property(fc.array(step, { maxLength: 40, size: "max" }), steps => {
        const selected = new Foreign(0)
        const isSelected = selector(selected)
        const watchers = []
        function watch(key, start) {
          const watcher = { key }
          watcher.stop = start(value => (watcher.seen = value))
          watchers.push(watcher)
        }
        const actions = {
          subscribe: key => watch(key, see => isSelected(key).subscribe(see)),
          effect: key => watch(key, see => effect(() => see(isSelected(key).value))),
          stop: (_, number) => watchers.splice(number % watchers.length, 1)[0]?.stop(),
          select: key => (selected.value = key),
          flush() {
            flush()
            expect(watchers.filter(({ key, seen }) => seen !== (key === selected.value))).toEqual(
              [],
            )
          },
        }
        for (const [name, number] of [...steps, ["flush"]]) actions[name](number % 3, number)
        for (const { stop } of watchers) stop()
        flush()
        expect(selected.listeners.size).toBe(0)
      }),
    )
  })

  test("lets go of its source when no key is watched", () => {
    const foreign = new Foreign(1)
    const stop = selector(foreign)(1).subscribe(() => {})
    expect(foreign.listeners.size).toBe(1)
    stop()
    expect(foreign.listeners.size).toBe(0)
  })
})

test("wrong arguments are named", () => {
  expect(() => computed(1)).toThrow("computed: expected a function, but got a number.")
  expect(() => effect()).toThrow("effect: expected a function, but got undefined.")
  expect(() => from(Promise.resolve())).toThrow(/^from: got a Promise/)
  expect(() => fromEvent(null, "x", () => 1)).toThrow(/^fromEvent: argument 1 is null/)
  expect(() => selector(1)).toThrow(/^selector: got a number/)
  expect(takeErrors()).toEqual([])
})
