// Selectors over raw signals, computeds and each other's keys, against a naive evaluation.
import * as signals from "@preact/signals-core"
import fc from "fast-check"
import { batch, computed, effect, flush, observable, selector } from "nyooom"
import { expect, test } from "vitest"
import { takeErrors } from "../../support/helpers.js"

const CELLS = 4
const pick = fc.nat(40)
const recipe = fc.record({
  kind: fc.constantFrom("ours", "writing", "raw", "key", "key", "key"),
  picks: fc.tuple(pick, pick, pick),
})
const action = fc.tuple(
  fc.constantFrom("write", "write", "write", "read", "read", "batch", "flush", "watch", "watchRaw"),
  pick,
  fc.nat(2),
)

function build(recipes) {
  const nodes = [observable(0), observable(1), signals.signal(0), signals.signal(2)]
  const formulas = []
  const selectors = []
  /** Written in the middle of some computeds. Only a cell that has been read announces its writes. */
  const reads = observable(0)
  reads.map(String).value
  for (const { kind, picks } of recipes) {
    const [first, second, third] = picks.map(each => each % nodes.length)
    if (kind === "key") {
      // A selector over another one's key chooses between true and false.
      const key = recipes[first - CELLS]?.kind === "key" ? second % 2 === 0 : second % 3
      selectors[first] ??= selector(nodes[first])
      formulas[nodes.length] = read => read(first) === key
      nodes.push(selectors[first](key))
    } else {
      const formula = read => (read(first) % 2 ? +read(second) : (read(third) + 1) % 3)
      const make = kind === "raw" ? signals.computed : computed
      formulas[nodes.length] = formula
      const read = input => {
        const { value } = nodes[input]
        if (kind === "writing") reads.value = reads.peek() + 1
        return value
      }
      nodes.push(make(() => formula(read)))
    }
  }
  const naive = position => (position < CELLS ? nodes[position].peek() : formulas[position](naive))
  return { nodes, naive }
}

function check(recipes, actions) {
  const { nodes, naive } = build(recipes)
  const watchers = new Map()

  function toggleWatcher(position, watch) {
    watchers.get(position)?.stop()
    if (watchers.delete(position)) return
    const watcher = {}
    watcher.stop = watch(() => {
      watcher.seen = nodes[position].value
      expect(watcher.seen).toBe(naive(position))
    })
    watchers.set(position, watcher)
  }

  function act([name, number, value]) {
    const position = number % nodes.length
    if (name === "write") nodes[number % CELLS].value = value
    if (name === "read") expect(nodes[position].value).toBe(naive(position))
    if (name === "watch") toggleWatcher(position, effect)
    if (name === "watchRaw") toggleWatcher(position, signals.effect)
    if (name === "batch") {
      batch(() => {
        for (const step of [0, 1, 2]) {
          act(["write", number + step, value])
          act(["read", number * step + value])
        }
      })
    }
    if (name !== "flush") return
    flush()
    for (const [watched, { seen }] of watchers) expect(seen).toBe(naive(watched))
  }

  try {
    for (const each of [...actions, ["flush"]]) act(each)
  } finally {
    for (const { stop } of watchers.values()) stop()
    flush()
    expect(takeErrors()).toEqual([])
  }
}

test("random selectors match a naive evaluation, and report no error", () => {
  const recipes = fc.array(recipe, { minLength: 4, maxLength: 14, size: "max" })
  const actions = fc.array(action, { minLength: 1, maxLength: 80, size: "max" })
  fc.assert(fc.property(recipes, actions, check), { numRuns: 400 })
})

test("after a raw write, a selector's source may read a key of another selector", () => {
  const tab = signals.signal("a")
  const isOnB = selector(tab)("b")
  const row = computed(() => (isOnB.value ? 2 : 1))
  const isSecond = selector(row)(2)
  const seen = []
  const stop = effect(() => seen.push(isSecond.value))
  tab.value = "b"
  expect(row.value).toBe(2)
  flush()
  stop()
  expect([seen, takeErrors()]).toEqual([[false, true], []])
})
