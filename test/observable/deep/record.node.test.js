// The record of edits is internal, so this file runs on the source only.
import fc from "fast-check"
import { flush, ObservableObject } from "nyooom"
import { expect, test } from "vitest"
import { replaceItems } from "../../../src/observable/deep/items.js"
import { addRecorder, removeRecorder } from "../../../src/observable/deep/links.js"
import { receive } from "../../../src/observable/deep/record.js"
import { ABSENT, trackerOf } from "../../../src/observable/deep/tracker.js"
import { range } from "../../support/helpers.js"

function record(data, options) {
  const state = new ObservableObject(data, options)
  const edits = []
  const recorder = { _hear: edit => edits.push(edit) }
  addRecorder(trackerOf(data), recorder)
  const take = () =>
    edits
      .splice(0)
      .map(edit =>
        edit._added ? [edit._index, edit._removed, edit._added] : [edit._key, edit._from, edit._to],
      )
  return {
    state,
    values: state.values,
    edits,
    take,
    stop: () => removeRecorder(trackerOf(data), recorder),
  }
}

test("an array method is one splice of only the items that it changed", () => {
  const { values, take } = record(range(1000))
  values.shift()
  values.push("end")
  values.splice(4, 3, 5, "middle", 7)
  values[0] = "first"
  values.length = 999
  expect(take()).toEqual([
    [0, [0], []],
    [999, [], ["end"]],
    [5, [6], ["middle"]],
    [0, [1], ["first"]],
    [999, ["end"], []],
  ])
})

test("keys of objects, Maps and Sets are edits, and an equal write is none", () => {
  const { values, take } = record({ a: 1, map: new Map([["k", 1]]), set: new Set() })
  values.a = 1
  delete values.a
  delete values.a
  values.map.clear()
  values.set.add("m").add("m")
  expect(take()).toEqual([
    ["a", 1, ABSENT],
    ["k", 1, ABSENT],
    ["m", ABSENT, "m"],
  ])
})

test("taking back the splices, newest first, gives the array as it was, holes included", () => {
  const index = fc.integer({ min: -6, max: 9 })
  const methods = "push pop shift unshift splice sort reverse fill copyWithin".split(" ")
  const operation = fc.tuple(
    fc.constantFrom(...methods, "set", "delete", "length"),
    fc.array(index, { maxLength: 4 }),
  )
  fc.assert(
    fc.property(fc.array(operation, { maxLength: 12 }), operations => {
      const array = range(5)
      const { values, take } = record(array)
      for (const [name, parameters] of operations) {
        const place = Math.abs(parameters[0] ?? 0)
        if (name === "set") values[place] = parameters[1]
        else if (name === "delete") delete values[place]
        else if (name === "length") values.length = place
        else values[name](...(name === "sort" ? [] : parameters))
      }
      for (const [at, removed, added] of take().reverse()) {
        expect(array.slice(at, at + added.length)).toStrictEqual(added)
        replaceItems(array, at, added.length, removed)
      }
      expect(array).toStrictEqual(range(5))
    }),
    { numRuns: 500 },
  )
})

test("an edit says whether it was received, and a listener's answer is the user's own", () => {
  const { state, values, edits } = record({ a: 0, b: 0 }, { defer: false })
  state.addEventListener("change", () => (values.b = values.a))
  const origin = {}
  receive(origin, () => values.a++)
  expect(edits.map(edit => edit._origin)).toEqual([origin, undefined])
})

test("a branch that is taken out is heard until the end of that flush", () => {
  const { values, take } = record({ list: [{ inner: { count: 0 } }] })
  const { inner } = values.list.pop()
  take()
  inner.count++
  flush()
  inner.count++
  expect(take()).toEqual([["count", 0, 1]])
})

test("an object in two places, or in a cycle, is heard once, until the recorder is removed", () => {
  const shared = { count: 0 }
  shared.self = shared
  const { values, take, stop } = record({ a: shared, b: [shared] })
  values.a.count++
  stop()
  values.a.count++
  expect(take()).toEqual([["count", 0, 1]])
})
