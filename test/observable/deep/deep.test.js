import * as signals from "@preact/signals-core"
import fc from "fast-check"
import {
  computed,
  effect,
  flush,
  html,
  ObservableObject,
  observable,
  property,
  snapshot,
} from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { range } from "../../support/helpers.js"

/** Returns the values, and a function that flushes and gives the changed keys of each event. */
function observe(target, options) {
  const object = new ObservableObject(target, options)
  const events = []
  object.addEventListener("change", event =>
    events.push(event.changes.map(change => change.property)),
  )
  return [
    object.values,
    () => {
      flush()
      return events.splice(0)
    },
    object,
  ]
}

/** Returns a function that flushes and says how often `read` has run again. */
function countReruns(read) {
  const spy = vi.fn(() => void read())
  effect(spy)
  return () => {
    flush()
    return spy.mock.calls.length - 1
  }
}

describe("events", () => {
  test("list each top-level property once, with its first and last value", () => {
    const object = new ObservableObject({ a: 1, gone: true, nested: { list: [] }, same: 0 })
    const listener = vi.fn()
    object.addEventListener("change", listener)
    const { values } = object
    values.a = 2
    values.a = 3
    delete values.gone
    values.added = "new"
    values.nested.list.push(1, 2)
    values.same = 0
    flush()
    expect(object.value).toBe(values)
    expect(listener.mock.calls.map(([event]) => event.changes)).toEqual([
      [
        { property: "a", from: 1, to: 3 },
        { property: "gone", from: true, to: undefined },
        { property: "added", from: undefined, to: "new" },
        { property: "nested", from: values.nested, to: values.nested },
      ],
    ])
  })

  test("leave out changes that were undone, at any depth", () => {
    const [values, events] = observe({ a: { x: 1 }, list: [1], set: new Set() })
    const reruns = countReruns(() => [
      values.a.x,
      ...values.list,
      values.set.size,
      Object.keys(values.a),
    ])
    values.a.x = 2
    values.a.x = 1
    values.a.y = 1
    delete values.a.y
    values.list.push(2)
    values.list.pop()
    values.set.add(1).delete(1)
    expect([events(), reruns()]).toEqual([[], 0])
  })

  test("name every property that holds a shared object, read or not", () => {
    const shared = { count: 0 }
    const [values, events] = observe({ a: shared, b: [{ shared }] })
    values.a.count++
    expect(events()).toEqual([["a", "b"]])
  })

  test("stop for a detached branch, and resume when it is back", () => {
    const [values, events] = observe({ list: [{ tags: [] }] })
    const [item] = values.list
    values.list = values.list.filter(each => each !== item)
    events()
    item.tags.push("unheard")
    expect(events()).toEqual([])
    values.list.push(item)
    events()
    item.tags.push("heard")
    expect(events()).toEqual([["list"]])
  })

  test("report a branch that was edited while it was briefly out", () => {
    const [values, events] = observe({ list: [{ done: false }] })
    const item = values.list.pop()
    item.done = true
    values.list.push(item)
    expect(events()).toEqual([["list"]])
  })

  test("show no half-done mutation", () => {
    const [values, , object] = observe({ list: [3, 1, 2] }, { defer: false })
    const seen = []
    object.addEventListener("change", () => seen.push(values.list.join("")))
    values.list.sort()
    values.list.unshift(0)
    values.list.splice(1, 2, 9)
    values.list.reverse()
    values.list.length = 1
    expect(seen).toEqual(["123", "0123", "093", "390", "3"])
  })

  test("cope with cycles and with great depth", () => {
    const cycle = { count: 0 }
    cycle.self = cycle
    const leaf = { count: 0 }
    const [values, events] = observe({
      cycle,
      deep: range(20_000).reduce(next => ({ next }), leaf),
      leaf,
    })
    values.cycle.self.self.count++
    values.leaf.count++
    expect(events()).toEqual([["cycle", "deep", "leaf"]])
    const copy = snapshot(values)
    expect(copy.cycle.self).toBe(copy.cycle)
  })
})

describe("tracking", () => {
  const make = () => ({
    a: { x: 1, y: 1 },
    list: [1, 2],
    map: new Map([["k", 1]]),
    set: new Set([1]),
  })
  test.each([
    ["a key", v => v.a.x, v => v.a.y++, v => v.a.x++],
    ["a missing key", v => v.a.z, v => (v.a.w = 1), v => (v.a.z = 1)],
    ["keys", v => Object.keys(v.a), v => v.a.x++, v => delete v.a.x],
    ["in", v => "x" in v.a, v => v.a.x++, v => delete v.a.x],
    ["hasOwn", v => Object.hasOwn(v.a, "z"), v => v.a.x++, v => (v.a.z = undefined)],
    ["length", v => v.list.length, v => v.list.reverse(), v => (v.list[5] = 1)],
    ["an item", v => v.list[1], v => v.list.push(3), v => (v.list.length = 1)],
    ["a search", v => v.list.includes(3), v => v.a.x++, v => v.list.push(3)],
    ["get", v => v.map.get("k"), v => v.map.set("other", 1), v => v.map.clear()],
    ["size", v => v.map.size, v => v.map.set("k", 2), v => v.map.set("other", 1)],
    ["map values", v => [...v.map.values()], v => v.map.set("k", 1), v => v.map.set("k", 2)],
    ["has", v => v.set.has(2), v => v.set.add(3), v => v.set.add(2)],
    ["forEach", v => v.set.forEach(() => {}), v => v.set.add(1), v => v.set.delete(1)],
    ["a snapshot", v => snapshot(v.a), v => v.list.pop(), v => v.a.y++],
  ])("a reader of %s reruns only for that", (_, read, unrelated, related) => {
    const [values] = observe(make())
    const reruns = countReruns(() => read(values))
    unrelated(values)
    expect(reruns()).toBe(0)
    related(values)
    expect(reruns()).toBe(1)
  })

  test("a mutating method makes its caller depend on nothing", () => {
    const [values] = observe({ list: [] })
    const reruns = countReruns(() => values.list.push(1))
    values.list.push(2)
    expect([reruns(), values.list]).toEqual([0, [1, 2]])
  })

  test("a cached read of a key survives the key's removal", () => {
    const [values] = observe({ key: 1 })
    const read = computed(() => values.key)
    expect(read.value).toBe(1)
    delete values.key
    expect(read.value).toBeUndefined()
    flush()
    values.key = 2
    expect(read.value).toBe(2)
  })

  test("value tracks the whole object", () => {
    const [values, , object] = observe(make())
    const reruns = countReruns(() => object.value)
    values.map.set("k", 5)
    expect(reruns()).toBe(1)
  })
})

describe("the proxy", () => {
  test("holds other things as they are", () => {
    const held = [
      new Date(),
      new (class Point {})(),
      new (class List extends Array {})(),
      html.p(),
      observable(1),
      Object.freeze({ a: {} }),
    ]
    const [values] = observe({ held })
    for (const [index, value] of held.entries()) expect(values.held[index]).toBe(value)
  })

  test("is one for each object, and adds nothing to it", () => {
    const item = { id: 1 }
    const target = { first: item, list: [item] }
    const [values] = observe(target)
    values.copy = values.first
    expect(values.list[0]).toBe(values.first)
    expect(new ObservableObject(values).values).toBe(values)
    expect(Reflect.ownKeys(item)).toEqual(["id"])
    expect(target.copy).toBe(item)
  })

  test("finds an item by its raw object or its proxy", () => {
    const item = {}
    const [values] = observe({ list: [0, item], set: new Set([item]), map: new Map([[item, 1]]) })
    const proxy = values.list[1]
    values.proxies = [0, proxy]
    values.proxySet = new Set([proxy])
    for (const key of [item, proxy]) {
      for (const list of [values.list, values.proxies]) {
        expect([list.indexOf(key), list.lastIndexOf(key), list.includes(key)]).toEqual([1, 1, true])
      }
      expect([values.set.has(key), values.proxySet.has(key), values.map.get(key)]).toEqual([
        true,
        true,
        1,
      ])
    }
  })

  test("runs getters and setters on itself, and can be frozen", () => {
    const [values, events] = observe({
      inner: { child: {} },
      count: 1,
      get doubled() {
        return this.count * 2
      },
      set doubled(value) {
        this.count = value / 2
      },
    })
    const reruns = countReruns(() => values.doubled)
    values.doubled = 10
    expect([events(), reruns(), values.count]).toEqual([[["count"]], 1, 5])
    expect(Object.freeze(values.inner).child).toEqual({})
    expect(() => (values.inner.child = 1)).toThrow(TypeError)
  })

  test("lets __proto__ pollute nothing", () => {
    const [values] = observe(JSON.parse('{"parsed":{"__proto__":{"polluted":1}}}'))
    const key = "__proto__"
    expect(() => (values[key].polluted = 1)).toThrow(TypeError)
    values[key] = { polluted: 1 }
    const copy = snapshot(values)
    expect([{}.polluted, values.polluted, copy.polluted, copy.parsed.polluted]).toEqual(
      Array(4).fill(undefined),
    )
    expect(Object.keys(copy)).toEqual(["parsed", key])
  })

  test("refuses a target that it cannot track", () => {
    expect(() => new ObservableObject(new Date())).toThrow(/cannot track a Date/)
    expect(() => new ObservableObject(Object.freeze({}))).toThrow(/not frozen/)
  })
})

test("property is a writable Observable of one key, whose listeners hear nested changes", () => {
  const [values, , object] = observe({ todo: { done: false, tags: [] } })
  const done = property(values.todo, "done")
  const [onDone, onTags, removed] = [vi.fn(), vi.fn(), vi.fn()]
  done.addEventListener("change", onDone)
  property(values.todo, "tags").addEventListener("change", onTags)
  object.property("todo").addEventListener("change", removed)
  object.property("todo").removeEventListener("change", removed)
  done.value = true
  flush()
  values.todo.tags.push("a")
  flush()
  expect(values.todo.done).toBe(true)
  expect([onDone, onTags, removed].map(spy => spy.mock.calls.length)).toEqual([1, 1, 0])
  expect(() => property({ done: true }, "done")).toThrow(/not tracked/)
})

test("snapshot is a separate copy that structuredClone accepts", () => {
  const [values] = observe({ item: { at: new Date(5) }, map: new Map([[1, new Set([{}])]]) })
  values.frozen = Object.freeze([values.item])
  const copy = snapshot(values)
  values.item.at = null
  expect(structuredClone(copy).frozen[0].at.getTime()).toBe(5)
  expect(copy.map).toEqual(new Map([[1, new Set([{}])]]))
})

test("random operations agree with the same on a plain object", () => {
  const small = fc.integer({ min: -3, max: 5 })
  const fresh = fc.constantFrom(
    () => 1,
    () => "a",
    () => undefined,
    () => ({ a: 1 }),
    () => [2, { b: [] }],
    () => new Map([[1, {}]]),
    () => new Set([1]),
  )
  const byText = (left, right) => `${typeof left}${left}`.localeCompare(`${typeof right}${right}`)
  const operations = {
    array: [
      (list, value) => list.push(value),
      (list, value) => list.unshift(value),
      list => list.pop(),
      list => list.shift(),
      (list, value, a, b) => list.splice(a, b, value),
      (list, _, a) => list.splice(a),
      list => list.reverse(),
      list => list.sort(byText),
      (list, value, a, b) => list.fill(value, a, b),
      (list, _, a, b) => list.copyWithin(a, b),
      (list, value, a) => (list[Math.abs(a)] = value),
      (list, _, a) => (list.length = Math.abs(a)),
      (list, _, a) => delete list[a],
      (list, _, a) => list.indexOf(list[a]),
    ],
    map: [(map, value, a) => map.set(a, value), (map, _, a) => map.delete(a), map => map.clear()],
    set: [(set, value) => set.add(value), set => set.delete([...set][0]), set => set.clear()],
    object: [
      (object, value, a) => (object[`k${a}`] = value),
      (object, _, a) => delete object[`k${a}`],
    ],
  }
  const kindOf = value =>
    Array.isArray(value)
      ? "array"
      : value instanceof Map
        ? "map"
        : value instanceof Set
          ? "set"
          : "object"
  const childrenOf = value =>
    (kindOf(value) === "object" ? Object.values(value) : [...value.values()]).filter(
      child => typeof child === "object",
    )
  const descend = (root, path) =>
    path.reduce((value, pick) => childrenOf(value)[pick % childrenOf(value).length] ?? value, root)
  const print = value =>
    JSON.stringify(value, (_, item) =>
      item instanceof Map || item instanceof Set ? [...item] : item,
    )
  const step = fc.tuple(
    fc.array(fc.nat(9), { maxLength: 3 }),
    fc.nat(99),
    fresh,
    small,
    small,
    fc.boolean(),
  )
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 40 }), steps => {
      const start = () => ({ k0: [1, { k1: 2 }, 3], k1: new Map(), k2: new Set(), k3: {} })
      const plain = start()
      const [values, events] = observe(start())
      let printed
      const stop = effect(() => (printed = print(values)))
      let before = start()
      for (const [path, pick, make, a, b, flushes] of steps) {
        const results = [plain, values].map(root => {
          const target = descend(root, path)
          const choices = operations[kindOf(target)]
          return print(choices[pick % choices.length](target, make(), a, b))
        })
        expect(results[1]).toBe(results[0])
        expect(snapshot(values)).toStrictEqual(plain)
        if (!flushes) continue
        const changed = Object.keys({ ...before, ...plain }).filter(
          key => print(before[key]) !== print(plain[key]),
        )
        expect(events().flat()).toEqual(expect.arrayContaining(changed))
        expect(printed).toBe(print(plain))
        before = snapshot(values)
      }
      stop()
    }),
    { numRuns: 200 },
  )
})

test("readers of thousands of absent keys stay live, and the flush ends", () => {
  const [values] = observe({ set: new Set() })
  const count = () => range(3000).filter(key => values.set.has(key)).length
  const [ours, theirs, cached] = [[], [], computed(count)]
  const stop = signals.effect(() => void theirs.push(count()))
  cached.peek()
  flush()
  effect(() => ours.push(count()))
  values.set.add(7)
  flush()
  stop()
  expect([ours, theirs.at(-1), cached.value]).toEqual([[0, 1], 1, 1])
})

test("a property's listener can be removed after its value was undefined", () => {
  const state = new ObservableObject({ chosen: 1 })
  const heard = []
  const listener = () => heard.push(state.values.chosen)
  state.property("chosen").addEventListener("change", listener)
  state.values.chosen = undefined
  flush()
  state.property("chosen").removeEventListener("change", listener)
  state.values.chosen = 2
  flush()
  expect(heard).toEqual([undefined])
})
