// Today's StoredState beside that of the release which fixed format 1.
import { execFileSync } from "node:child_process"
import { mkdirSync, readFileSync } from "node:fs"
import { build } from "vite"
import { beforeAll, expect, test } from "vitest"
import { projectPath } from "../support/consumer.js"
import { useBrowser } from "../support/pages.js"

const RELEASE = "a3836d5"
const openTab = useBrowser()
let released

beforeAll(async () => {
  const folder = projectPath("node_modules/.cache/first-release")
  try {
    const archive = execFileSync("git", ["archive", RELEASE, "src", "tsconfig.json"], {
      stdio: "pipe",
      maxBuffer: 2 ** 26,
    })
    mkdirSync(folder, { recursive: true })
    execFileSync("tar", ["-x", "-C", folder], { input: archive })
  } catch {
    console.warn(`This clone lacks commit ${RELEASE}, so only its fixtures are opened.`)
    return
  }
  const lib = { entry: "src/state/index.ts", formats: ["iife"], name: "released" }
  const [{ output }] = await build({
    root: folder,
    configFile: false,
    logLevel: "error",
    build: { write: false, lib },
  })
  released = output[0].code
})

async function openReleased() {
  const tab = await openTab()
  await tab.evaluate(`${released}; void (globalThis.nyooom = released)`)
  return tab
}

test("the fixtures of format 1 open, but for the one that needs a codec", async () => {
  const fixtures = JSON.parse(
    readFileSync(projectPath("test/state/fixtures/format-1.json"), "utf8"),
  )
  const tab = await openTab()
  const faults = await tab.evaluate(async entries => {
    Object.assign(localStorage, entries)
    const defaults = Object.fromEntries(Object.keys(entries).map(key => [key, null]))
    const state = new nyooom.StoredState(defaults, { version: 99 })
    const faults = []
    state.addEventListener("error", ({ property }) => faults.push(property))
    await state.update(() => {})
    return faults
  }, fixtures)
  expect(faults).toEqual(["versionedWithCodec"])
})

test("each release opens what the other stored", async ({ skip }) => {
  if (!released) skip("no history")
  const tabs = [await openReleased(), await openTab()]
  const exchange = async (version, writes) => {
    const value = {
      at: new Date(5),
      map: new Map([[1n, new Set([undefined, Number.NaN])]]),
      $nyooom: "mine",
      text: "é",
    }
    const state = new nyooom.StoredState(
      { value: null, plain: [] },
      { version, prefix: `${version}:` },
    )
    await state.update(values => writes && Object.assign(values, { value, plain: [1] }) && 0)
    const { at, map, ...rest } = state.value
    return [+at, [...map.get(1n)].map(item => Number.isNaN(item)), rest, [...state.values.plain]]
  }
  for (const [version, order] of [tabs, tabs.toReversed()].entries()) {
    await order[0].evaluate(exchange, version, true)
    expect(await order[1].evaluate(exchange, version, false)).toEqual([
      5,
      [false, true],
      { $nyooom: "mine", text: "é" },
      [1],
    ])
  }
})

test("tabs of both releases count together, beside merged writes", async ({ skip }) => {
  if (!released) skip("no history")
  const tabs = [await openReleased(), await openTab(), await openReleased(), await openTab()]
  const count = async isToday => {
    globalThis.state = new nyooom.StoredState({ value: { count: 0, ids: [] } }, { merge: true })
    for (let index = 0; index < 100; index++) {
      if (isToday) state.value.ids.push(Math.random())
      await state.update(({ value }) => value.count++)
    }
  }
  await Promise.all(tabs.map((tab, index) => tab.evaluate(count, index % 2)))
  const read = () => state.update(({ value }) => [value.count, value.ids.length])
  for (const tab of tabs) expect(await tab.evaluate(read)).toEqual([400, 200])
})
