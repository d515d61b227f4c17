// StoredState across real tabs, beside the last release. BROWSER=firefox runs it there.
import { fileURLToPath } from "node:url"
import { build } from "esbuild"
import { launchBrowser } from "../scripts/browsers.js"
import { serveFolders } from "../scripts/static-server.js"
import { buildRelease, LAST_RELEASE } from "./release.js"
import { printMachine, printTable, printTargets, quantile } from "./report.js"

const server = await serveFolders(["dist", "test/pages/fixtures"])
const browser = await launchBrowser(process.env.BROWSER === "firefox" ? "firefox" : "chromium", [])

/** A script that makes this module the page's `nyooom`. Both libraries are loaded in the same way. */
async function scriptOf(entry) {
  const options = { bundle: true, minify: true, write: false, globalName: "library" }
  const { outputFiles } = await build({ ...options, entryPoints: [entry] })
  return `${outputFiles[0].text}; void (globalThis.nyooom = library)`
}

const today = await scriptOf(fileURLToPath(new URL("../dist/index.js", import.meta.url)))
const released = await scriptOf(await buildRelease())

async function withTabs(count, measure, script = today) {
  const profile = await browser.createBrowserContext()
  const tabs = []
  while (tabs.length < count) {
    const tab = await profile.newPage()
    await tab.goto(`${server.origin}/test/pages/fixtures/blank.html`)
    await tab.evaluate(script)
    await tab.evaluate(() => {
      globalThis.state = new nyooom.StoredState({ value: 0 })
    })
    tabs.push(tab)
  }
  const result = await measure(tabs)
  await profile.close()
  return result
}

/** Today's figure and the release's. They take turns, so that a drift of the machine meets both. */
async function besideRelease(count, measure) {
  const samples = [[], []]
  for (const side of [0, 1, 1, 0, 0, 1]) {
    samples[side].push(await withTabs(count, measure, [today, released][side]))
  }
  return samples.map(each => quantile(each, 0.5))
}

async function updatesPerSecond(tabs, count) {
  const rates = []
  while (rates.length < 5) {
    const began = performance.now()
    await Promise.all(tabs.map(tab => tab.evaluate(count)))
    rates.push(1000 / ((performance.now() - began) / 1000))
    const total = await tabs[0].evaluate(() => state.update(values => values.value))
    if (total !== rates.length * 1000) throw new Error(`Updates were lost: the total is ${total}.`)
  }
  return quantile(rates, 0.5)
}

async function inTurn() {
  for (let index = 0; index < 250; index++) await state.update(values => values.value++)
}

async function atOnce() {
  await Promise.all(Array.from({ length: 250 }, () => state.update(values => values.value++)))
}

/** Each tab pushes 250 items with plain writes, and waits for each to be saved. */
async function mergedSavesPerSecond(tabs) {
  const rates = []
  while (rates.length < 5) {
    const push = async (prefix, tab) => {
      globalThis.merged = new nyooom.StoredState({ items: [] }, { prefix, merge: true })
      let saved
      merged.status.subscribe(status => status === "saved" && saved?.())
      for (let index = 0; index < 250; index++) {
        merged.values.items.push({ id: `${tab} ${index}` })
        await new Promise(resolve => (saved = resolve))
      }
    }
    const began = performance.now()
    await Promise.all(tabs.map((tab, index) => tab.evaluate(push, `${rates.length}:`, index)))
    rates.push(1000 / ((performance.now() - began) / 1000))
    const total = await tabs[0].evaluate(() => merged.update(({ items }) => items.length))
    if (total !== 1000) throw new Error(`Items were lost: there are ${total}.`)
  }
  return quantile(rates, 0.5)
}

/** One edit that meets another state's at its save, so that both are merged. */
function mergeCost(size) {
  const { flush, MemoryStorage, StoredState } = nyooom
  const todos = Array.from({ length: size }, (_, id) => ({ id, title: `todo ${id}`, done: false }))
  const storage = new MemoryStorage()
  const states = [0, 1].map(() => new StoredState({ todos }, { storage }))
  const edits = 20_000 / size
  const times = []
  for (let round = 0; round < 9; round++) {
    const began = performance.now()
    for (let edit = 0; edit < edits; edit++) {
      for (const [side, { values }] of states.entries())
        values.todos[2 * edit + side].title = `${round}`
      flush()
    }
    times.push((performance.now() - began) / edits)
  }
  if (states.some(({ values }) => values.todos[0].title + values.todos[1].title !== "88"))
    throw new Error("An edit was lost.")
  return times
}

/** The value is the time of the write. Both tabs read the same clock. */
async function delayToOtherTab([reader, writer]) {
  await reader.evaluate(() => {
    const view = nyooom.html.p(state)
    globalThis.delays = []
    const note = () => delays.push(Date.now() - Number(view.textContent))
    new MutationObserver(note).observe(document.body.appendChild(view), {
      characterData: true,
      subtree: true,
    })
  })
  await writer.evaluate(async () => {
    for (let index = 0; index < 100; index++) {
      state.value = Date.now()
      await new Promise(resolve => setTimeout(resolve, 20))
    }
  })
  return quantile(await reader.evaluate(() => delays), 0.5)
}

/** One edit, saved. With a follower, also parsed and merged, as another tab would. */
function editCost(size, hasFollower, hasDate) {
  const { flush, StoredState } = nyooom
  const todos = Array.from({ length: size }, (_, id) => ({ id, title: `todo ${id}`, done: false }))
  if (hasDate) todos[size / 2].due = new Date()
  const open = () => new StoredState({ todos }, { prefix: `${size} ${hasFollower}` })
  const states = hasFollower ? [open(), open()] : [open()]
  const times = []
  const edits = 100_000 / size
  for (let round = 0; round < 9; round++) {
    const began = performance.now()
    for (let edit = 0; edit < edits; edit++) {
      states[0].values.todos[edit].title = `round ${round}`
      flush()
    }
    times.push((performance.now() - began) / edits)
  }
  if (states.at(-1).values.todos[0].title !== "round 8") throw new Error("An edit was lost.")
  for (const each of states) each.dispose()
  return times
}

function countSetItem() {
  const { setItem } = Storage.prototype
  let calls = 0
  Storage.prototype.setItem = function (...entry) {
    calls++
    setItem.apply(this, entry)
  }
  for (let index = 0; index < 10_000; index++) state.value++
  nyooom.flush()
  return calls
}

try {
  const rates = [
    ["updates, each awaited", ...(await besideRelease(4, tabs => updatesPerSecond(tabs, inTurn)))],
    ["updates, 250 at once", ...(await besideRelease(4, tabs => updatesPerSecond(tabs, atOnce)))],
    ["merged saves", ...(await besideRelease(4, mergedSavesPerSecond))],
  ]
  const crossing = size =>
    withTabs(1, async ([tab]) => quantile(await tab.evaluate(mergeCost, size), 0.25))
  const crossed = [await crossing(1000), await crossing(10_000)]
  const delay = await withTabs(2, delayToOtherTab)
  const cost = (...parameters) =>
    withTabs(1, async ([tab]) => quantile(await tab.evaluate(editCost, ...parameters), 0.25))
  const saved = [await cost(1000, false), await cost(10_000, false)]
  const merged = [await cost(1000, true), await cost(10_000, true)]
  const dated = [await cost(1000, false, true), await cost(10_000, false, true)]
  const calls = await withTabs(1, ([tab]) => tab.evaluate(countSetItem))
  printMachine(await browser.version())
  printTable("A second, in 4 tabs", ["", "today", LAST_RELEASE], rates)
  printTable(
    "One edit in a stored list, in ms",
    ["", "1,000 items", "10,000 items"],
    [
      ["saved", ...saved],
      ["saved, with one Date in the list", ...dated],
      ["saved, and merged by a second state", ...merged],
      ["crossed with one in a second state, and both merged", ...crossed],
    ],
  )
  printTargets([
    ...rates.map(([name, rate]) => [`${name}, a second in 4 tabs`, rate, "at least", 500]),
    ...rates.map(([name, rate, before]) => [
      `${name}, against the release`,
      rate / before,
      "at least",
      0.9,
    ]),
    ["cost of a save with one Date, against plain data", dated[1] / saved[1], "at most", 1.5],
    ["cost an item of a merge, 10,000 against 1,000", crossed[1] / crossed[0] / 10, "at most", 1.5],
    ["ms from a write to another tab's DOM, median", delay, "at most", 16],
    [
      "cost an item of a saved edit, 10,000 against 1,000",
      saved[1] / saved[0] / 10,
      "at most",
      1.5,
    ],
    ["setItem calls for 10,000 writes in one task", calls, "at most", 1],
  ])
} finally {
  await browser.close()
  server.close()
}
