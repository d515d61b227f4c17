// The reactive core beside three others and the last release. ROUNDS=5 makes a shorter run.
import { launchBrowser } from "../../scripts/browsers.js"
import { buildPage, serveBenchmarks } from "../page.js"
import { buildRelease } from "../release.js"
import { geometricMean, printMachine, printTable, printTargets, quantile } from "../report.js"

const ROUNDS = Number(process.env.ROUNDS ?? 21)
const WARM_UP_ROUNDS = 3
const ALL = ["nyooom", "release", "signals-core", "alien-signals", "Vue"]
const WITH_PROXIES = ["nyooom", "release", "Vue"]
const BESIDE_PLAIN = ["nyooom", "plain array"]

await buildPage("graph", 'import "./graph/page.js"')
await buildPage("graph-release", 'import "./graph/page.js"', {
  alias: { nyooom: await buildRelease() },
})
const server = await serveBenchmarks()
const browser = await launchBrowser("chromium", ["--js-flags=--expose-gc"])

async function openPage(library) {
  const page = await (await browser.createBrowserContext()).newPage()
  const name = library === "release" ? "graph-release" : "graph"
  await page.goto(`${server.origin}/bench/build/${name}.html`)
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
  for (const name of [...ALL, "plain array"]) pages[name] = await openPage(name)
  const { graph, deep, large, growth } = await pages.nyooom.evaluate(() => ({ ...bench }))
  const times = {}
  for (const job of graph) times[job] = await timeJob(pages, ALL, job)
  for (const job of deep) times[job] = await timeJob(pages, WITH_PROXIES, job)
  printMachine(await browser.version())
  printTable(
    "Time, in ms",
    ["Job", ...ALL],
    Object.entries(times).map(([job, row]) => [job, ...ALL.map(name => row[name] ?? "")]),
  )
  for (const job of large) times[job] = await timeJob(pages, BESIDE_PLAIN, job)
  printTable(
    "An array of 100,000 items, in ms",
    ["Job", ...BESIDE_PLAIN],
    large.map(job => [job, ...BESIDE_PLAIN.map(name => times[job][name])]),
  )
  const against = (jobs, other) => jobs.map(job => times[job].nyooom / times[job][other])
  printTargets([
    [
      "graph jobs against signals-core",
      geometricMean(against(graph, "signals-core")),
      "at most",
      2,
    ],
    ["graph jobs against the release", geometricMean(against(graph, "release")), "at most", 1],
    ["deep jobs against the release", geometricMean(against(deep, "release")), "at most", 1],
    [
      "the slowest job on 100,000 items against a plain array",
      Math.max(...against(large, "plain array")),
      "at most",
      5,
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
