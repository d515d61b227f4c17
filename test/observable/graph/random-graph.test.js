import * as signals from "@preact/signals-core"
import fc from "fast-check"
import { computed, effect, flush, observable, State } from "nyooom"
import { expect, test } from "vitest"

const FAILED = "failed"
const attempt = read => {
  try {
    return read()
  } catch {
    return FAILED
  }
}

const pick = fc.nat(40)
const recipe = fc.record({
  picks: fc.tuple(pick, pick, pick),
  isRaw: fc.boolean(),
  throwsAt: fc.nat(8),
})
const action = fc.tuple(
  fc.constantFrom("write", "write", "read", "flush", "flush", "toggle"),
  pick,
  fc.nat(2),
)

/** With `cycles`, a node may read any other. signals-core's own do not recover from those. */
function build(recipes, cycles) {
  const cells = [observable(0), observable(1), signals.signal(0), new State({ value: 2 })]
  const nodes = [...cells]
  const formulas = []
  const needless = []
  const changes = cells.map(() => 0)
  for (const { picks, isRaw, throwsAt } of recipes) {
    const own = nodes.length
    const choices = cycles ? cells.length + recipes.length : own
    const [test, left, right] = picks.map(each => each % choices)
    formulas[own] = read => {
      const value = read(test) % 2 ? read(left) : (read(right) + 1) % 3
      if (value === throwsAt) throw new Error("thrown")
      return value
    }
    const run = counted(own, formulas[own])
    nodes.push(isRaw && !cycles ? signals.computed(run) : computed(run))
  }

  /** Notes a run for which nothing that the last one read has changed. */
  function counted(own, formula) {
    let inputs
    let last
    return () => {
      const before = inputs
      inputs = []
      if (before?.every(([input, count]) => changesOf(input) === count)) {
        needless.push(own)
      }
      let result = {}
      try {
        result = formula(input => {
          try {
            return nodes[input].value
          } finally {
            inputs.push([input, changes[input]])
          }
        })
        return result
      } finally {
        if (result !== last) changes[own] = (changes[own] ?? 0) + 1
        last = result
      }
    }
  }

  function changesOf(input) {
    if (!cycles) attempt(() => nodes[input].peek())
    return changes[input]
  }

  function naive(position, path = []) {
    if (position < cells.length) return cells[position].peek()
    if (path.includes(position)) throw new Error("cycle")
    return formulas[position](input => naive(input, [...path, position]))
  }
  function write(position, value) {
    if (cells[position].peek() !== value) changes[position]++
    cells[position].value = value
  }
  return { nodes, naive, write, needless, counted }
}

test.each([false, true])("a random graph matches a naive evaluation, with cycles: %s", cycles => {
  const recipes = fc.array(recipe, { minLength: 3, maxLength: 12 })
  const actions = fc.array(action, { minLength: 30, maxLength: 80 })
  const check = (recipes, actions) => {
    const { nodes, naive, write, needless, counted } = build(recipes, cycles)
    const watchers = new Map()
    for (const [name, number, value] of [...actions, ["flush"]]) {
      const position = number % nodes.length
      if (name === "write") write(number % 4, value)
      if (name === "read") {
        expect(attempt(() => nodes[position].value)).toBe(attempt(() => naive(position)))
      }
      if (name === "toggle" && watchers.has(position)) {
        const watcher = watchers.get(position)
        watcher.stop()
        watcher.isStopped = watchers.delete(position)
      } else if (name === "toggle") {
        const watcher = {}
        const look = counted(100 + position, read => attempt(() => read(position)))
        watcher.stop = effect(() => {
          expect(watcher.isStopped).toBeUndefined()
          watcher.seen = look()
        })
        watchers.set(position, watcher)
      }
      if (name !== "flush") continue
      flush()
      for (const [key, { seen }] of watchers) expect(seen).toBe(attempt(() => naive(key)))
    }
    for (const { stop } of watchers.values()) stop()
    // A reader in a cycle follows all that leads into it.
    if (!cycles) expect(needless).toEqual([])
  }
  fc.assert(fc.property(recipes, actions, check), { numRuns: 400 })
})
