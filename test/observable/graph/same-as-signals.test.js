// One random program runs on raw signals, on ours, and on a mix. All have to read the same values.
import * as signals from "@preact/signals-core"
import fc from "fast-check"
import { batch, computed, effect, flush, observable } from "nyooom/observable"
import { expect, test } from "vitest"
import { range } from "../../support/helpers.js"

const RAW = { ...signals, value: signals.signal }
const OURS = { value: observable, computed, effect, batch }
const [VALUES, COMPUTEDS] = [3, 6]

const anyNode = fc.nat(VALUES + COMPUTEDS - 1)
const { step } = fc.letrec(tie => ({
  step: fc.oneof(
    { maxDepth: 2 },
    { weight: 4, arbitrary: fc.tuple(fc.constant("write"), fc.nat(VALUES - 1), fc.nat(2)) },
    { weight: 4, arbitrary: fc.tuple(fc.constant("read"), anyNode) },
    { weight: 1, arbitrary: fc.tuple(fc.constantFrom("watch", "unwatch"), anyNode) },
    { weight: 3, arbitrary: fc.tuple(fc.constant("batch"), fc.array(tie("step"))) },
  ),
}))
const fixedArray = (item, length) => fc.array(item, { minLength: length, maxLength: length })
const program = fc.record({
  formulas: fixedArray(fixedArray(fc.nat(), 3), COMPUTEDS),
  watched: fc.uniqueArray(anyNode),
  steps: fc.array(step, { minLength: 5, maxLength: 25 }),
})

/** Gives each value that was read, and after each outer step what the effects last saw. */
function run({ formulas, watched, steps }, nextLibrary) {
  const nodes = range(VALUES).map(() => nextLibrary().value(0))
  for (const formula of formulas) {
    const [choice, left, right] = formula.map(index => nodes[index % nodes.length])
    const get = () => (choice.value % 2 ? left.value + 1 : choice.value + right.value) % 4
    nodes.push(nextLibrary().computed(get))
  }
  const [log, seen, stops] = [[], {}, {}]
  const actions = {
    write: (index, value) => (nodes[index].value = value),
    read: index => log.push(nodes[index].value),
    watch(index) {
      stops[index] ??= nextLibrary().effect(() => {
        seen[index] = nodes[index].value
      })
    },
    unwatch(index) {
      stops[index]?.()
      delete stops[index]
      delete seen[index]
    },
    batch: inner => nextLibrary().batch(() => inner.forEach(perform)),
  }
  const perform = ([name, ...parameters]) => actions[name](...parameters)
  watched.forEach(actions.watch)
  for (const step of steps) {
    perform(step)
    flush()
    log.push({ ...seen })
  }
  Object.keys(stops).forEach(actions.unwatch)
  return log
}

test("a random program reads the same on raw signals, on ours and on any mix", () => {
  fc.assert(
    fc.property(program, fc.infiniteStream(fc.constantFrom(RAW, OURS)), (steps, mix) => {
      const expected = run(steps, () => RAW)
      expect(run(steps, () => OURS)).toEqual(expected)
      expect(run(steps, () => mix.next().value)).toEqual(expected)
    }),
    { numRuns: 500 },
  )
})

test.each([
  ["ours", OURS],
  ["raw", RAW],
])("a watched computed, %s, is current between the writes of a batch", (_, library) => {
  const count = observable(0)
  const copy = library.computed(() => count.value)
  const stop = library.effect(() => void copy.value)
  const reads = library.batch(() =>
    [0, 1, 2, 0, 1].map(value => {
      count.value = value
      return copy.value
    }),
  )
  expect(reads).toEqual([0, 1, 2, 0, 1])
  stop()
})
