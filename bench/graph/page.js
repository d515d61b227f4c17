// Runs in the page. Each library gets a page of its own, so that none shapes another's compiled code.
import { computed, html, ObservableObject, observable } from "nyooom"
import { growthJobs } from "./growth.js"
import { deepJobs, graphJobs, largeArrayJobs } from "./jobs.js"
import { libraries } from "./libraries.js"

const nextTask = () => new Promise(resolve => setTimeout(resolve))

/** The time includes the microtasks that the job left behind. */
async function time(run) {
  await nextTask()
  const began = performance.now()
  const result = run()
  await null
  return { time: performance.now() - began, result }
}

async function heapAfterCollection() {
  await nextTask()
  await gc({ type: "major", execution: "async" })
  return performance.memory.usedJSHeapSize
}

globalThis.bench = {
  graph: Object.keys(graphJobs),
  deep: Object.keys(deepJobs),
  large: Object.keys(largeArrayJobs),
  growth: Object.entries(growthJobs).map(([name, [size]]) => [name, size]),
  run: (library, job) =>
    time((graphJobs[job] ?? deepJobs[job] ?? largeArrayJobs[job])(libraries[library])),
  grow: async (job, size) => (await time(growthJobs[job][1](size))).time,

  /** Bytes an item that a second kind of untracked read keeps, once each item has its proxy. */
  async keptByReading() {
    const { values } = new ObservableObject(
      Array.from({ length: 10_000 }, (_, id) => ({ id, title: "Tea", done: false })),
    )
    const items = [...values]
    const before = await heapAfterCollection()
    JSON.stringify(values)
    return ((await heapAfterCollection()) - before) / items.length
  },

  /** The longest wait for a task after a collection, with 100,000 computed bindings alive. */
  async pauseAfterCollection() {
    const source = observable(0)
    const views = Array.from({ length: 100_000 }, () => html.p(computed(() => source.value)))
    await heapAfterCollection()
    await nextTask()
    gc()
    let longest = 0
    for (let turn = 0; turn < 20; turn++) {
      const began = performance.now()
      await nextTask()
      longest = Math.max(longest, performance.now() - began)
    }
    return views.length && longest
  },
}
