// Today's StoredState beside those of earlier releases.
import { execFileSync } from "node:child_process"
import { mkdirSync, readFileSync } from "node:fs"
import { build } from "vite"
import { beforeAll, expect, test } from "vitest"
import { projectPath } from "../support/consumer.js"
import { useBrowser } from "../support/pages.js"

const RELEASES = ["a3836d5", "e5d2404"]
const openTab = useBrowser()
const scripts = {}

async function buildRelease(commit) {
  const folder = projectPath(`node_modules/.cache/release-${commit}`)
  try {
    const archive = execFileSync("git", ["archive", commit, "src", "tsconfig.json"], {
      stdio: "pipe",
      maxBuffer: 2 ** 26,
    })
    mkdirSync(folder, { recursive: true })
    execFileSync("tar", ["-x", "-C", folder], { input: archive })
  } catch {
    console.warn(`This clone lacks commit ${commit}, so only its fixtures are opened.`)
    return
  }
  const lib = { entry: "src/state/index.ts", formats: ["iife"], name: "released" }
  const [{ output }] = await build({
    root: folder,
    configFile: false,
    logLevel: "error",
    build: { write: false, lib },
  })
  scripts[commit] = output[0].code
}

beforeAll(() => Promise.all(RELEASES.map(buildRelease)))

async function openReleased(commit) {
  const tab = await openTab()
  await tab.evaluate(`${scripts[commit]}; void (globalThis.nyooom = released)`)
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

test.for(RELEASES)("%s and today open what the other stored", async (commit, { skip }) => {
  if (!scripts[commit]) skip("no history")
  const tabs = [await openReleased(commit), await openTab()]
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

test("tabs of all releases count together, beside merged writes", async ({ skip }) => {
  if (!RELEASES.every(commit => scripts[commit])) skip("no history")
  const tabs = []
  for (const commit of RELEASES) tabs.push(await openReleased(commit), await openTab())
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

test("the handover notes that e5d2404 leaves are merged in order, and removed", async ({
  skip,
}) => {
  if (!scripts.e5d2404) skip("no history")
  const start = () => {
    globalThis.state = new nyooom.StoredState({ list: [{ id: 1 }] }, { prefix: "a:", merge: true })
  }
  const leaver = await openReleased("e5d2404")
  await leaver.evaluate(start)
  const notes = await leaver.evaluate(() => {
    for (const key of ["a:list", "a:list", "nyooom:revision", "nyooom:revision"]) {
      dispatchEvent(new StorageEvent("storage", { key, storageArea: localStorage }))
    }
    state.values.list.push({ id: 2, at: new Date(5) })
    dispatchEvent(new Event("pagehide"))
    return new Promise(resolve => setTimeout(() => resolve(Object.keys(localStorage))))
  })
  expect(notes).toEqual([expect.stringMatching(/^nyooom:handover:/)])
  const tab = await openTab()
  await tab.evaluate(start)
  const read = () =>
    tab.evaluate(() => [+state.values.list[1]?.at, Object.keys(localStorage).sort()])
  await expect.poll(read).toEqual([5, ["a:list", "nyooom:revision"]])
})
