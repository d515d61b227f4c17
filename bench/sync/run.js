// SyncedState beside valtio-yjs, in Chromium. SIZES=1000,10000 chooses the numbers of items.
import { fileURLToPath } from "node:url"
import { launchBrowser } from "../../scripts/browsers.js"
import { BUNDLE_OPTIONS, buildPage, serveBenchmarks } from "../page.js"
import { geometricMean, printMachine, printTable, printTargets, quantile } from "../report.js"

const SIZES = (process.env.SIZES ?? "1000,10000,50000").split(",").map(Number)
const OPENINGS = 5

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

async function measure(size) {
  const profile = await browser.createBrowserContext()
  const editsOf = library =>
    inPage(profile, page => page.evaluate((...given) => measureEdits(...given), library, size))
  const [ours, theirs] = [await editsOf("nyooom"), await editsOf("valtio-yjs")]
  if (!ours.isEqual) throw new Error("The two SyncedStates differ.")
  if (!theirs.isEqual) console.log(`The two copies of valtio-yjs differ at ${size} items.`)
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
  ["edit", "push", "move"].flatMap(edit =>
    ["made", "received"].map(side => ({
      name: `${edit}, ${side}`,
      size,
      times: [ours, theirs].map(library => library[edit][side]),
      bytes: [ours, theirs].map(library => `${Math.round(library[edit].bytes)}`),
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
    ...times.map(time => time * 1000),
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
    "Time ÷ valtio-yjs, geometric mean",
    geometricMean(jobs.map(({ times }) => times[0] / times[1])),
    "at most",
    1,
  ],
  ["Opening ÷ Yjs alone, worst size", worst(({ time, alone }) => time / alone), "at most", 2],
  ["Heap in bytes an item, worst size", worst(({ heap }) => heap), "at most", 3000],
])

await browser.close()
server.close()
