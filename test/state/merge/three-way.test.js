import fc from "fast-check"
import { flush, MemoryStorage, StoredState, snapshot } from "nyooom"
import { describe, expect, test } from "vitest"
import { z } from "zod"
import { range } from "../../support/helpers.js"
import { deaf, open } from "../../support/storage.js"

/** Both sides start from `base`. Theirs saves first, and ours does not hear of it. */
function merge(base, ours, theirs, options) {
  const storage = new MemoryStorage()
  const create = () => new StoredState({ value: base }, { ...options, storage: deaf(storage) })
  const [first, second] = [create(), create()]
  for (const [state, edit] of [
    [first, theirs],
    [second, ours],
  ]) {
    edit(state.value, state)
    // An assignment is saved, even where it changes nothing.
    state.values.value = state.value
    flush()
  }
  expect(snapshot(create().value)).toEqual(snapshot(second.value))
  return snapshot(second.value)
}

const items = ids => [...ids].map(id => ({ id }))
const replace = next => (_, state) => (state.value = next)

test.each([
  [
    "different keys",
    { a: { x: 1, y: 1 } },
    value => value.a.x++,
    value => delete value.a.y,
    { a: { x: 2 } },
  ],
  [
    "the keys of a Map",
    new Map([[1, 1]]),
    map => map.set(2, 2),
    map => map.delete(1),
    new Map([[2, 2]]),
  ],
  [
    "the members of a Set",
    new Set([1, 2]),
    set => set.delete(1),
    set => set.add(3),
    new Set([2, 3]),
  ],
  ["two pushes", ["a"], list => list.push("m", "n"), list => list.push("t"), ["a", "t", "m", "n"]],
  ["two unshifts", ["a"], list => list.unshift("m"), list => list.unshift("t"), ["m", "t", "a"]],
  ["repeated items", [1, 1, 2], list => list.shift(), list => list.push(1), [1, 2, 1]],
  [
    "one item",
    items("a"),
    ([item]) => (item.x = 1),
    ([item]) => (item.y = 2),
    [{ id: "a", y: 2, x: 1 }],
  ],
  [
    "an edit and a removal",
    items("ab"),
    ([item]) => (item.x = 1),
    list => list.shift(),
    items("b"),
  ],
  [
    "a removal and an edit",
    items("ab"),
    list => list.shift(),
    ([item]) => (item.x = 1),
    items("b"),
  ],
  [
    "a reorder and a push",
    items("abc"),
    list => list.reverse(),
    list => list.push({ id: "d" }),
    items("cbad"),
  ],
  [
    "an insertion and a reorder",
    items("abc"),
    list => list.splice(1, 0, { id: "d" }),
    list => list.reverse(),
    items("cdba"),
  ],
  ["one primitive", { n: 0 }, value => (value.n = 1), value => (value.n = 2), { n: 1 }],
  [
    "an assignment of what was there",
    { n: 0 },
    value => (value.n = 0),
    value => (value.n = 2),
    { n: 0 },
  ],
  [
    "the same new key",
    {},
    value => (value.tags = ["m"]),
    value => (value.tags = ["t"]),
    { tags: ["t", "m"] },
  ],
  [
    "a filtered copy",
    items("ab"),
    (list, state) => (state.value = list.slice(1)),
    list => list.push({ id: "c" }),
    items("bc"),
  ],
  [
    "the cells of a grid",
    [
      [0, 0],
      [0, 0],
    ],
    grid => (grid[0][0] = 1),
    grid => (grid[0][1] = 2),
    [
      [1, 2],
      [0, 0],
    ],
  ],
  [
    "two records",
    { id: 1, a: 1 },
    replace({ id: 2, b: 1 }),
    replace({ id: 3, c: 1 }),
    { id: 2, b: 1 },
  ],
  [
    "an edit of a replaced record",
    { id: 1 },
    value => (value.a = 1),
    replace({ id: 2 }),
    { id: 2 },
  ],
  [
    "Dates",
    { at: new Date(1), n: 0 },
    value => value.n++,
    value => (value.at = new Date(2)),
    { at: new Date(2), n: 1 },
  ],
])("merges %s", (_, base, ours, theirs, expected) => {
  expect(merge(base, ours, theirs)).toEqual(expected)
})

test.each(["name", item => item.name])("key matches items: %s", key => {
  const edit = field => list => (list[0][field] = 1)
  expect(merge([{ name: "a" }], edit("x"), edit("y"), { key })).toEqual([{ name: "a", x: 1, y: 1 }])
})

test("a result that fails the schema is not used", () => {
  const schema = { value: z.array(z.string()).max(1) }
  expect(
    merge(
      [],
      list => list.push("m"),
      list => list.push("t"),
      { schema },
    ),
  ).toEqual(["m"])
})

describe("random edits", () => {
  const BASE = {
    list: range(4).map(id => ({ id, n: 0 })),
    map: new Map([[0, 0]]),
    set: new Set([0]),
    record: { 0: 0 },
  }
  /** Side 0 touches even names and side 1 odd ones. */
  const EDITS = {
    add: (value, name) =>
      value.list.some(({ id }) => id === name + 100) ||
      value.list.splice(name % 3, 0, { id: name + 100, n: 0 }),
    edit: (value, name) => value.list.filter(({ id }) => id === name).map(item => item.n++),
    remove: (value, name) => (value.list = value.list.filter(({ id }) => id !== name)),
    map: (value, name) => value.map.delete(name) || value.map.set(name, 1),
    set: (value, name) => value.set.delete(name) || value.set.add(name),
    record: (value, name) =>
      name in value.record ? delete value.record[name] : Object.assign(value.record, { [name]: 1 }),
    reverse: value => value.list.reverse(),
  }
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(3))
  const edits = fc.array(edit, { maxLength: 8 })
  const applying = (list, side) => value => {
    for (const [name, number] of list) EDITS[name](value, 2 * number + side)
  }
  const unordered = value => ({
    ...value,
    list: value.list.toSorted((left, right) => left.id - right.id),
  })

  test("of one side alone give that side", () => {
    const check = (list, isOurs) => {
      const expected = structuredClone(BASE)
      const sides = [applying(list, 0), () => {}]
      sides[0](expected)
      expect(merge(BASE, ...(isOurs ? sides : sides.reverse()))).toEqual(expected)
    }
    fc.assert(fc.property(edits, fc.boolean(), check))
  })

  test("that do not overlap are all kept", () => {
    const check = (ours, theirs) => {
      const expected = structuredClone(BASE)
      const sides = [applying(ours, 0), applying(theirs, 1)]
      for (const side of sides) side(expected)
      expect(unordered(merge(BASE, ...sides))).toEqual(unordered(expected))
    }
    fc.assert(fc.property(edits, edits, check), { numRuns: 300 })
  })

  test("in several states that hear late converge", async () => {
    const step = fc.tuple(fc.nat(2), fc.constantFrom("edit", "edit", "flush", "hear"), edit)
    const check = async steps => {
      const storage = new MemoryStorage()
      const states = range(3).map(
        () => open({ value: BASE }, { storage: deaf(storage), merge: true }).state,
      )
      const hear = state => state.update(() => {})
      for (const [index, action, [name, number]] of steps) {
        if (action === "edit") EDITS[name](states[index].value, number)
        else await (action === "hear" ? hear(states[index]) : flush())
      }
      for (const state of [...states, ...states]) await hear(state)
      const [first, ...others] = [...states, open({ value: BASE }, { storage }).state].map(state =>
        snapshot(state.value),
      )
      expect(others).toEqual([first, first, first])
      expect(new Set(first.list.map(({ id }) => id)).size).toBe(first.list.length)
    }
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 30, size: "max" }), check), {
      numRuns: 60,
    })
  })
})
