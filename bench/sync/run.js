// SyncedState beside valtio-yjs, in Chromium. SIZES=1000,10000 chooses the numbers of items.
import { setTimeout as wait } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import { launchBrowser } from "../../scripts/browsers.js"
import { BUNDLE_OPTIONS, buildPage, serveBenchmarks } from "../page.js"
import { geometricMean, printMachine, printTable, printTargets, quantile } from "../report.js"

const SIZES = (process.env.SIZES ?? "1000,10000,50000").split(",").map(Number)
const OPENINGS = 5
const EDITS = ["edit", "push", "move"]
/** Seconds for the rounds of one kind of edit. valtio-yjs needs many minutes for moves in a long list. */
const TIME_LIMIT = 30

const sync = fileURLToPath(new URL("../../dist/sync.js", import.meta.url))
await buildPage("sync", 'import "./sync/page.js"', {
  alias: { ...BUNDLE_OPTIONS.alias, "nyooom/sync": sync },
})
const server = await serveBenchmarks()
const browser = await launchBrowser("chromium")

async function inPage(profile, run) {
  const page = await profile.newPage()
  await page.goto(`${server.origin}/bench/build/sync.html`)
  return run(page).finally(() => page.close())
}

async function heapOf(page) {
  await (await page.createCDPSession()).send("HeapProfiler.collectGarbage")
  return (await page.metrics()).JSHeapUsedSize
}

const open = (profile, opener, size) =>
  inPage(profile, async page => {
    const before = await heapOf(page)
    const time = await page.evaluate((...given) => measureOpening(...given), opener, size)
    return { time, heap: ((await heapOf(page)) - before) / size }
  })

/** Stops at the first kind of edit that runs out of time, which so has no figures. */
async function measureEdits(library, size) {
  const profile = await browser.createBrowserContext()
  const page = await profile.newPage()
  await page.goto(`${server.origin}/bench/build/sync.html`)
  await page.evaluate((...given) => prepareEdits(...given), library, size)
  const results = {}
  for (const edit of EDITS) {
    results[edit] = await Promise.race([
      page.evaluate(edit => measureEdit(edit), edit),
      wait(TIME_LIMIT * 1000, undefined, { ref: false }),
    ])
    if (!results[edit]) break
  }
  if (EDITS.every(edit => results[edit])) results.isEqual = await page.evaluate(() => areEqual())
  await profile.close()
  return results
}

async function measure(size) {
  const [ours, theirs] = [
    await measureEdits("nyooom", size),
    await measureEdits("valtio-yjs", size),
  ]
  const profile = await browser.createBrowserContext()
  if (!ours.isEqual) throw new Error("The two SyncedStates differ, or ran out of time.")
  if (theirs.isEqual === false) console.log(`The two copies of valtio-yjs differ at ${size} items.`)
  const bytes = await inPage(profile, page => page.evaluate(size => store(size), size))
  const openings = []
  while (openings.length < OPENINGS)
    openings.push({
      nyooom: await open(profile, "nyooom", size),
      yjs: await open(profile, "yjs", size),
    })
  await profile.close()
  const median = (opener, figure) =>
    quantile(
      openings.map(each => each[opener][figure]),
      0.5,
    )
  const [time, alone, heap] = [
    median("nyooom", "time"),
    median("yjs", "time"),
    median("nyooom", "heap"),
  ]
  return { size, ours, theirs, bytes, time, alone, heap }
}

const results = []
for (const size of SIZES) results.push(await measure(size))

const jobs = results.flatMap(({ size, ours, theirs }) =>
  EDITS.flatMap(edit =>
    ["made", "received"].map(side => ({
      name: `${edit}, ${side}`,
      size,
      times: [ours, theirs].map(library => library[edit]?.[side]),
      bytes: [ours, theirs].map(library => library[edit]?.bytes.toFixed() ?? ""),
    })),
  ),
)

printMachine(await browser.version())
printTable(
  "One edit, in microseconds and in bytes sent",
  ["Edit", "Items", "SyncedState", "valtio-yjs", "Bytes", "Bytes of valtio-yjs"],
  jobs.map(({ name, size, times, bytes }) => [
    name,
    `${size}`,
    ...times.map(time => (time === undefined ? "not finished" : time * 1000)),
    ...bytes,
  ]),
)
printTable(
  "Opening from IndexedDB",
  ["Items", "Document, kB", "SyncedState, ms", "Yjs alone, ms", "Heap, bytes an item"],
  results.map(({ size, bytes, time, alone, heap }) => [`${size}`, bytes / 1000, time, alone, heap]),
)
const growthOf = side => results.at(-1).ours.edit[side] / results[0].ours.edit[side]
const worst = figure => Math.max(...results.map(figure))
printTargets([
  ["A field edit made, most items ÷ fewest", growthOf("made"), "at most", 2],
  ["A field edit received, most items ÷ fewest", growthOf("received"), "at most", 2],
  ["Bytes of a field edit", worst(({ ours }) => ours.edit.bytes), "at most", 99],
  [
    "Time ÷ valtio-yjs, geometric mean of the jobs that it finished",
    geometricMean(jobs.filter(({ times }) => times[1]).map(({ times }) => times[0] / times[1])),
    "at most",
    1,
  ],
  ["Opening ÷ Yjs alone, worst size", worst(({ time, alone }) => time / alone), "at most", 2],
  ["Heap in bytes an item, worst size", worst(({ heap }) => heap), "at most", 3000],
])

await browser.close()
server.close()
