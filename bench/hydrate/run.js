// A table from a server, hydrated by each library in turn. ROUNDS=1 makes a shorter run.

import { readFile } from "node:fs/promises"
import { fileURLToPath } from "node:url"
import { gzipSync } from "node:zlib"
import { transformAsync } from "@babel/core"
import solid from "babel-preset-solid"
import { build } from "esbuild"
import { launchBrowser } from "../../scripts/browsers.js"
import { BUNDLE_OPTIONS, buildPage, serveBenchmarks } from "../page.js"
import { printMachine, printTable, printTargets, quantile } from "../report.js"
import { buildRows } from "../table/data.js"

const ROUNDS = Number(process.env.ROUNDS ?? 7)
const APPS = { solid: "solid.jsx", nyooom: "nyooom.js" }
const SIZES = [1000, 10_000]

const path = relative => fileURLToPath(new URL(relative, import.meta.url))
const alias = { ...BUNDLE_OPTIONS.alias, "nyooom/server": path("../../dist/server.js") }

const compileSolid = generate => ({
  name: "solid",
  setup(bundler) {
    bundler.onLoad({ filter: /\.jsx$/ }, async file => {
      const presets = [[solid, { generate, hydratable: true }]]
      return {
        contents: (await transformAsync(await readFile(file.path, "utf8"), { presets })).code,
      }
    })
  },
})

/** Builds an app for both sides, and gives its server's function. */
async function buildApp(name) {
  await buildPage(
    `hydrate-${name}`,
    `import { start } from "./hydrate/${APPS[name]}"; import { expose } from "./hydrate/harness.js"; expose(start)`,
    {
      head: '<link rel="stylesheet" href="../table/style.css">',
      alias,
      plugins: [compileSolid("dom")],
    },
  )
  const outfile = path(`../build/hydrate-${name}-server.js`)
  const options = { alias, outfile, platform: "node", plugins: [compileSolid("ssr")] }
  await build({ ...BUNDLE_OPTIONS, ...options, entryPoints: [path(APPS[name])] })
  return (await import(outfile)).serve
}

const names = Object.keys(APPS)
const servers = await Promise.all(names.map(buildApp))
const tables = await Promise.all(
  SIZES.map(async size => {
    const data = buildRows(size)
    return { size, data, markups: await Promise.all(servers.map(serve => serve(data))) }
  }),
)

const server = await serveBenchmarks()
const browser = await launchBrowser("chromium", ["--js-flags=--expose-gc"])

/** Each sample has a page of its own, since a page is hydrated once, by code that is still cold. */
async function sample(name, ...parameters) {
  const profile = await browser.createBrowserContext()
  const page = await profile.newPage()
  await page.goto(`${server.origin}/bench/build/hydrate-${name}.html`)
  const times = await page.evaluate((...parameters) => measure(...parameters), ...parameters)
  await profile.close()
  return times
}

/** For each library, the medians of the script's time and of that with layout. */
async function measure({ data, markups }, isShown) {
  const samples = names.map(() => [])
  for (let round = 0; round < ROUNDS; round++) {
    // A different library goes first in each round.
    for (const turn of names.keys()) {
      const app = (turn + round) % names.length
      samples[app].push(await sample(names[app], markups[app], data, isShown))
    }
  }
  const median = (all, key) =>
    quantile(
      all.map(times => times[key]),
      0.5,
    )
  return samples.map(all => ({ script: median(all, "script"), total: median(all, "total") }))
}

const results = []
for (const isShown of [false, true]) {
  for (const table of tables) {
    const [theirs, ours] = await measure(table, isShown)
    const label = `${table.size.toLocaleString("en")} rows, ${isShown ? "already shown" : "not yet shown"}`
    results.push({ label, theirs, ours })
  }
}

printMachine(await browser.version())
await browser.close()
server.close()

printTable(
  "Hydration, in ms",
  ["Page", "Solid, script", "with layout", "nyooom, script", "with layout"],
  results.map(({ label, theirs, ours }) => [
    label,
    theirs.script,
    theirs.total,
    ours.script,
    ours.total,
  ]),
)

const weights = tables.map(({ size, markups }) => [
  size.toLocaleString("en"),
  ...markups
    .flatMap(markup => [markup.replace(/ data-(hk|ny)="[^"]*"|<!--.*?-->/g, ""), markup])
    .map(markup => gzipSync(markup).length),
])
printTable(
  "Markup, in gzipped bytes",
  ["Rows", "Solid, bare", "with marks", "nyooom, bare", "with marks"],
  weights,
)

printTargets([
  ...results.map(({ label, theirs, ours }) => [
    `${label}, with layout, against Solid`,
    ours.total / theirs.total,
    "at most",
    1.5,
  ]),
  // On a page that is not yet shown, the script's look at the selection causes the first layout.
  [
    "script time a row, 10,000 against 1,000",
    results[3].ours.script / results[2].ours.script / 10,
    "at most",
    1.5,
  ],
  ...weights.map(([rows, , , bare, marked]) => [
    `${rows} rows with marks against without`,
    marked / bare,
    "at most",
    1.5,
  ]),
])
