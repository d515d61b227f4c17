// The reactive core beside three others. ROUNDS=5 makes a shorter run.
import { launchBrowser } from "../../scripts/browsers.js"
import { buildPage, serveBenchmarks } from "../page.js"
import { geometricMean, printMachine, printTable, printTargets, quantile } from "../report.js"

const ROUNDS = Number(process.env.ROUNDS ?? 21)
const WARM_UP_ROUNDS = 3
const ALL = ["nyooom", "signals-core", "alien-signals", "Vue"]
const WITH_PROXIES = ["nyooom", "Vue"]

await buildPage("graph", 'import "./graph/page.js"')
const server = await serveBenchmarks()
const browser = await launchBrowser("chromium", ["--js-flags=--expose-gc"])

async function openPage() {
  const page = await (await browser.createBrowserContext()).newPage()
  await page.goto(`${server.origin}/bench/build/graph.html`)
  return page
}

/** The libraries take turns. Returns each one's lower quartile. */
async function timeJob(pages, names, job) {
  const times = Object.fromEntries(names.map(name => [name, []]))
  const results = new Set()
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const name of names) {
      const { time, result } = await pages[name].evaluate((...all) => bench.run(...all), name, job)
      results.add(result)
      if (round >= 0) times[name].push(time)
    }
  }
  if (results.size > 1) throw new Error(`The libraries disagree on "${job}": ${[...results]}.`)
  return Object.fromEntries(names.map(name => [name, quantile(times[name], 0.25)]))
}

async function timeGrowth(page, [job, size]) {
  const times = [[], []]
  for (let round = 0; round < 7; round++) {
    for (const [index, each] of [size, size * 10].entries()) {
      times[index].push(await page.evaluate((...all) => bench.grow(...all), job, each))
    }
  }
  const [small, large] = times.map(each => quantile(each, 0.25))
  return [job, size.toLocaleString("en"), small, large, large / small]
}

try {
  const pages = {}
  for (const name of ALL) pages[name] = await openPage()
  const { graph, deep, growth } = await pages.nyooom.evaluate(() => ({ ...bench }))
  const times = {}
  for (const job of graph) times[job] = await timeJob(pages, ALL, job)
  for (const job of deep) times[job] = await timeJob(pages, WITH_PROXIES, job)
  printMachine(await browser.version())
  printTable(
    "Time, in ms",
    ["Job", ...ALL],
    Object.entries(times).map(([job, row]) => [job, ...ALL.map(name => row[name] ?? "")]),
  )
  const against = (jobs, other) => jobs.map(job => times[job].nyooom / times[job][other])
  printTargets([
    [
      "graph jobs against signals-core",
      geometricMean(against(graph, "signals-core")),
      "at most",
      2,
    ],
    ["deep jobs against Vue", geometricMean(against(deep, "Vue")), "at most", 1],
    ["the slowest deep job against Vue", Math.max(...against(deep, "Vue")), "at most", 1.5],
  ])
  if (!process.env.NO_GROWTH) {
    const page = await openPage()
    const rows = []
    for (const job of growth) rows.push(await timeGrowth(page, job))
    printTable("Growth, in ms", ["Job", "N", "At N", "At 10 N", "Ratio"], rows)
    const fresh = await openPage()
    printTargets([
      [
        "bytes an item kept by JSON.stringify",
        await fresh.evaluate("bench.keptByReading()"),
        "at most",
        20,
      ],
      [
        "longest task after a collection, ms",
        await fresh.evaluate("bench.pauseAfterCollection()"),
        "at most",
        50,
      ],
    ])
  }
} finally {
  await browser.close()
  server.close()
}
