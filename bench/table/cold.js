// A first visit: a fresh page for each sample, with the CPU slowed four times. The code runs before
// the engine has optimised it. APPS=solid,nyooom-template and SAMPLES=5 make a shorter run.
import { launchBrowser } from "../../scripts/browsers.js"
import { serveBenchmarks } from "../page.js"
import { printMachine, printTable, printTargets, quantile, sum } from "../report.js"
import { buildApp } from "./build.js"

const apps = process.env.APPS?.split(",") ?? ["solid", "nyooom-template", "nyooom-plain"]
const SAMPLES = Number(process.env.SAMPLES ?? 11)
const SLOWDOWN = 4

const OPERATIONS = {
  "the first 1,000 rows": ["create", 1000],
  "swap two": ["swap"],
  clear: ["clear"],
}
const steps = ["start-up", ...Object.keys(OPERATIONS)]

await Promise.all(apps.map(buildApp))
const server = await serveBenchmarks()
const browser = await launchBrowser("chromium")

/** The script time of each step. A context of its own shares no compiled code with the last. */
async function visit(app) {
  const context = await browser.createBrowserContext()
  const page = await context.newPage()
  await page.goto(`${server.origin}/bench/table/blank.html`)
  await page.emulateCPUThrottling(SLOWDOWN)
  const times = [await page.evaluate(timeStartUp, `../build/${app}.js`)]
  for (const operation of Object.values(OPERATIONS)) {
    const { script } = await page.evaluate(step => bench.measure([], step), operation)
    times.push(script)
  }
  await context.close()
  return times
}

/** Runs in the page. It times compiling and running the bundle, without its download. */
async function timeStartUp(file) {
  const script = document.createElement("script")
  script.text = `"use strict"; (() => {${await (await fetch(file)).text()}})()`
  const began = performance.now()
  document.head.append(script)
  for (let hop = 0; hop < 4; hop++) await null
  return performance.now() - began
}

try {
  const samples = apps.map(() => [])
  for (let round = 0; round < SAMPLES; round++) {
    // The apps take turns, and a different one goes first in each round.
    for (const turn of apps.keys()) {
      const index = (turn + round) % apps.length
      samples[index].push(await visit(apps[index]))
    }
  }
  const medianOf = (visits, step) =>
    quantile(
      visits.map(times => times[step]),
      0.5,
    )
  const medians = samples.map(visits => steps.map((_, step) => medianOf(visits, step)))
  printMachine(await browser.version())
  printTable(
    "A first visit: median script time, in ms",
    ["", ...apps],
    [
      ...steps.map((name, step) => [name, ...medians.map(ofApp => ofApp[step])]),
      ["all four", ...medians.map(sum)],
    ],
  )
  const [solid, template, plain] = ["solid", "nyooom-template", "nyooom-plain"].map(
    app => medians[apps.indexOf(app)],
  )
  if (solid && template && plain) {
    printTargets([
      ["template, first visit against Solid", sum(template) / sum(solid), "at most", 1.1],
      ["plain generators, first visit against Solid", sum(plain) / sum(solid), "at most", 1.5],
    ])
  }
} finally {
  await browser.close()
  server.close()
}
