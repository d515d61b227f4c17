import fc from "fast-check"
import { effect, flush, ObservableObject, snapshot } from "nyooom"
import { expect, test } from "vitest"
import { range } from "../../support/helpers.js"

const deep = data => new ObservableObject({ data }).values.data

test.each([
  ["an array", () => [1, 2, 3]],
  ["a Set", () => new Set([1, 2, 3])],
  ["a Map", () => new Map([1, 2, 3].map(key => [key, key]))],
])("an iterator of %s goes on after a break", (_, create) => {
  for (const method of ["keys", "values", "entries", Symbol.iterator]) {
    const [ours, native] = [deep(create()), create()].map(collection => {
      const iterator = collection[method]()
      for (const _ of iterator) break
      return [...iterator]
    })
    expect(ours).toEqual(native)
  }
})

test.runIf(Set.prototype.union)("set operations take what the native ones take", () => {
  const like = { size: 2, has: item => item > 1, keys: () => [2, 3].values() }
  const endless = { size: Infinity, has: () => true, keys: () => ({ next: () => ({ value: 0 }) }) }
  for (const name of "union intersection difference symmetricDifference isSupersetOf".split(" ")) {
    expect(deep(new Set([1, 2]))[name](like)).toEqual(new Set([1, 2])[name](like))
    expect(() => deep(new Set([1]))[name]([7])).toThrow(TypeError)
  }
  expect(deep(new Set([1])).isSubsetOf(endless)).toBe(true)
  const item = {}
  expect(deep(new Set([item])).intersection(new Set([item, 1])).size).toBe(1)
})

test("any splice, fill or copyWithin wakes exactly the readers of what it changed", () => {
  const position = fc.oneof(fc.integer({ min: -7, max: 7 }), fc.constantFrom(1.5, "2", undefined))
  const call = fc.tuple(
    fc.constantFrom("splice", "fill", "copyWithin"),
    fc.array(position, { maxLength: 4 }),
  )
  fc.assert(
    fc.property(call, ([name, parameters]) => {
      const [list, plain] = [deep(range(5)), range(5)]
      const seen = []
      for (const index of range(8)) effect(() => (seen[index] = list[index]))
      list[name](...parameters)
      plain[name](...parameters)
      flush()
      expect([seen, snapshot(list)]).toEqual([range(8).map(index => plain[index]), plain])
    }),
    { numRuns: 600 },
  )
})

/** An array that counts how often its items are read. */
function countingArray(length) {
  const items = range(length).map(id => ({ id, done: false }))
  const counter = { reads: 0 }
  const count = trap => (target, key) => ++counter.reads && Reflect[trap](target, key)
  const traps = ["get", "has", "getOwnPropertyDescriptor"].map(trap => [trap, count(trap)])
  return [new Proxy(items, Object.fromEntries(traps)), counter]
}

test.each([
  ["a toggle", list => (list[7].done = true), "7"],
  ["splice(0, 1, item)", list => list.splice(0, 1, {}), "0"],
])("%s reads a few items of a large root array that has listeners", (_, change, key) => {
  const [items, counter] = countingArray(1000)
  const object = new ObservableObject(items)
  const keys = []
  object.addEventListener("change", ({ changes }) => keys.push(changes[0].property))
  object.subscribe(() => {})
  counter.reads = 0
  change(object.values)
  flush()
  expect(keys).toEqual([key])
  expect(counter.reads).toBeLessThan(30)
})

test("an edit is reported under each place of an item, also after it has moved", () => {
  const [moved, twice] = [{ n: 0 }, { n: 0 }]
  const object = new ObservableObject([moved, twice, twice])
  object.values.reverse()
  flush()
  const keys = []
  object.addEventListener("change", ({ changes }) => keys.push(changes.map(each => each.property)))
  for (const index of [2, 0]) {
    object.values[index].n++
    flush()
  }
  expect(keys).toEqual([["2"], ["0", "1"]])
})
