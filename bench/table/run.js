// The nine table operations. APPS=solid,nyooom-template and ROUNDS=5 make a shorter run.
import { launchBrowser } from "../../scripts/browsers.js"
import { serveBenchmarks } from "../page.js"
import { geometricMean, printMachine, printTable, printTargets, quantile, sum } from "../report.js"
import { ALL_APPS, buildApp } from "./build.js"

const apps = process.env.APPS?.split(",") ?? ALL_APPS
const ROUNDS = Number(process.env.ROUNDS ?? 13)
const WARM_UP_ROUNDS = 2

const empty = ["clear"]
const thousand = ["create", 1000]

/** The steps that lead up to each operation, and the operation. They run in this order. */
const OPERATIONS = {
  "create 1,000": [[empty], thousand],
  "replace 1,000": [[], thousand],
  "update every tenth": [[], ["update"]],
  "select one": [[["select", 2]], ["select", 5]],
  "swap two": [[], ["swap"]],
  "remove one": [[], ["remove", 3]],
  "append 1,000": [[thousand], ["append", 1000]],
  "clear 1,000": [[thousand], empty],
  "create 10,000": [[], ["create", 10_000]],
}
const operations = Object.keys(OPERATIONS)

await Promise.all(apps.map(buildApp))
const server = await serveBenchmarks()
const browser = await launchBrowser("chromium", ["--js-flags=--expose-gc"])

// Compiled code grows on the heap as a page warms up. Without the compilers, only data is left.
const interpreter = await launchBrowser("chromium", ["--js-flags=--expose-gc --jitless"])

async function openApp(app, where = browser) {
  const page = await (await where.createBrowserContext()).newPage()
  await page.goto(`${server.origin}/bench/build/${app}.html`)
  return page
}

const measure = (page, preparation, operation) =>
  page.evaluate((...steps) => bench.measure(...steps), preparation, operation)

async function timeOperations() {
  const pages = await Promise.all(apps.map(app => openApp(app)))
  const samples = apps.map(() => operations.map(() => []))
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [column, operation] of operations.entries()) {
      // The apps take turns at each operation, and a different one goes first in each round.
      for (const turn of apps.keys()) {
        const index = (turn + round + WARM_UP_ROUNDS) % apps.length
        const times = await measure(pages[index], ...OPERATIONS[operation])
        if (round >= 0) samples[index][column].push(times)
        // A large table would go on costing time during the next app's turn.
        if (column === operations.length - 1) await measure(pages[index], [], empty)
      }
    }
  }
  await Promise.all(pages.map(page => page.close()))
  const lowerQuartiles = (ofApp, kind) =>
    ofApp.map(times =>
      quantile(
        times.map(time => time[kind]),
        0.25,
      ),
    )
  return samples.map(ofApp => ({
    total: lowerQuartiles(ofApp, "total"),
    script: lowerQuartiles(ofApp, "script"),
  }))
}

async function measureHeap(app, where) {
  const page = await openApp(app, where)
  const session = await page.createCDPSession()
  async function heapAfter(step) {
    await page.evaluate(step => bench.heapAfter(step), step)
    return (await session.send("Runtime.getHeapUsage")).usedSize
  }
  const fresh = await heapAfter(empty)
  const rounds = []
  while (rounds.length < 10)
    rounds.push([await heapAfter(["create", 10_000]), await heapAfter(empty)])
  await page.close()
  return {
    perRow: (rounds[0][0] - fresh) / 10_000,
    growth: rounds[4][1] / rounds[0][1],
    laterGrowth: rounds[9][1] / rounds[5][1],
  }
}

/**
 * With the table hidden, since laying out 100,000 rows takes long and is not script time. Each
 * sample is 100,000 rows' worth, or the short ones would slip between garbage collections.
 */
async function measureScaling(app) {
  const page = await openApp(app)
  await page.evaluate(() => bench.hide())
  async function scriptTime(rows) {
    return (await measure(page, [empty], ["create", rows])).script
  }
  const [small, large] = [[], []]
  while (large.length < 5) {
    const tenths = []
    while (tenths.length < 10) tenths.push(await scriptTime(10_000))
    small.push(sum(tenths))
    large.push(await scriptTime(100_000))
  }
  await page.close()
  return quantile(large, 0.25) / quantile(small, 0.25)
}

try {
  const times = await timeOperations()
  const results = {}
  for (const [index, app] of apps.entries()) {
    const { total, script } = times[index]
    const scaling = /solid|nyooom/.test(app) ? await measureScaling(app) : "not run"
    results[app] = {
      total,
      script,
      mean: geometricMean(total),
      scriptSum: sum(script),
      scaling,
      ...(await measureHeap(app, browser)),
      dataGrowth: (await measureHeap(app, interpreter)).growth,
    }
  }
  const line = (name, read) => [name, ...apps.map(app => read(results[app]))]
  const byOperation = kind =>
    operations.map((name, index) => line(name, result => result[kind][index]))
  const header = ["", ...apps]
  printMachine(await browser.version())
  printTable("Total time, in ms", header, byOperation("total"))
  printTable("Script time, in ms", header, byOperation("script"))
  printTable("Summary", header, [
    line(
      `total time, geometric mean against ${apps[0]}`,
      ({ mean }) => mean / results[apps[0]].mean,
    ),
    line("script time, summed, in ms", ({ scriptSum }) => scriptSum),
    line("JS heap for each row, in bytes", ({ perRow }) => perRow),
    line("heap after round 5 against round 1", ({ growth }) => growth),
    line("the same, without compiled code", ({ dataGrowth }) => dataGrowth),
    line("heap after round 10 against round 6", ({ laterGrowth }) => laterGrowth),
    line("script time a row, 100,000 against 10,000", ({ scaling }) => scaling),
  ])
  const { solid, "nyooom-template": template, "nyooom-plain": plain } = results
  if (solid && template && plain) {
    printTargets([
      ["template, total time against Solid", template.mean / solid.mean, "at most", 1],
      ["plain generators, total time against Solid", plain.mean / solid.mean, "at most", 1.05],
      ["template, script time against Solid", template.scriptSum / solid.scriptSum, "at most", 1],
      [
        "plain generators, script time against Solid",
        plain.scriptSum / solid.scriptSum,
        "at most",
        1.4,
      ],
      ["template, heap for each row against Solid", template.perRow / solid.perRow, "at most", 1],
      ["template, heap after round 5 against round 1", template.growth, "at most", 1.05],
      ["the same, without compiled code", template.dataGrowth, "at most", 1.05],
      ["the same with it, round 10 against round 6", template.laterGrowth, "at most", 1.05],
      ["template, script time a row, 100,000 against 10,000", template.scaling, "at most", 1.5],
    ])
  }
} finally {
  await browser.close()
  await interpreter.close()
  server.close()
}
