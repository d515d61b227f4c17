// Runs in the page. It drives one app, and checks its table against a model after each operation.
import { labelFor, nextId, swapped } from "./data.js"

const nextFrame = () => new Promise(requestAnimationFrame)

function nextTask() {
  const { port1, port2 } = new MessageChannel()
  port2.postMessage(0)
  return new Promise(resolve => (port1.onmessage = resolve))
}

export function expose(start) {
  const table = document.body.appendChild(document.createElement("table"))
  const app = start(table)
  let expected = []
  let selected

  const fresh = count =>
    Array.from({ length: count }, (_, index) => nextId() + index).map(id => ({
      id,
      label: labelFor(id),
    }))

  function clickOn(selector, index) {
    const link = table.rows[index].querySelector(selector)
    return () => link.click()
  }

  /** Each updates the model, and returns the call to time. */
  const actions = {
    create(count) {
      expected = fresh(count)
      return () => app.create(count)
    },
    append(count) {
      expected.push(...fresh(count))
      return () => app.append(count)
    },
    update() {
      for (let index = 0; index < expected.length; index += 10) expected[index].label += " !!!"
      return app.update
    },
    select(index) {
      selected = expected[index].id
      return clickOn(".label a", index)
    },
    swap() {
      expected = swapped(expected)
      return app.swap
    },
    remove(index) {
      expected.splice(index, 1)
      return clickOn(".remove a", index)
    },
    clear() {
      expected = []
      return app.clear
    },
  }

  function check(name) {
    // Through markup, since touching each node would give it a wrapper that the app did not make.
    const shown = table.innerHTML.replace(/<!--.*?-->| class=""|<\/?tbody>/g, "")
    const rows = expected.map(
      ({ id, label }) =>
        `<tr${id === selected ? ' class="danger"' : ""}><td class="id">${id}</td><td class="label"><a>${label}</a></td><td class="remove"><a><span class="icon" aria-hidden="true"></span></a></td><td class="rest"></td></tr>`,
    )
    if (shown !== rows.join("")) throw new Error(`The table is wrong after ${name}.`)
  }

  async function collect() {
    await nextFrame()
    for (let round = 0; round < 3; round++) {
      await nextTask()
      await gc({ type: "major", execution: "async" })
    }
  }

  /** Script time ends when the microtasks have run, and total time after layout and paint. */
  async function time([name, argument]) {
    const run = actions[name](argument)
    await nextFrame()
    const began = performance.now()
    run()
    for (let hop = 0; hop < 4; hop++) await null
    const script = performance.now() - began
    await nextTask()
    return { script, total: performance.now() - began }
  }

  globalThis.bench = {
    async measure(preparation, operation) {
      for (const step of preparation) await time(step)
      await nextFrame()
      await nextTask()
      const times = await time(operation)
      check(operation[0])
      return times
    },
    async heapAfter(step) {
      await time(step)
      // The model is the harness's, and must not count as the app's.
      expected = []
      await collect()
    },
    hide: () => (table.hidden = true),
  }
}
