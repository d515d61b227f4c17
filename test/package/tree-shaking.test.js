import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { beforeAll, expect, test } from "vitest"
import { buildForProduction, createProject, installTarball } from "../support/consumer.js"

const folder = createProject()
beforeAll(() => void installTarball(folder))

/** A piece of text that only each feature has. */
const TRACES = {
  css: "starting-style",
  component: "attributeChangedCallback",
  connected: /["`]connected["`]/,
  each: "repeats the key",
  template: "cloneNode",
  unsafeHTML: "createPolicy",
  ObservableObject: "copyWithin",
  StoredState: "indexedDB",
  boundary: "boundary: argument",
  createContext: "provide: argument",
  scoped: /["`]scoped["`]/,
  resource: "debounce",
  lazy: "as its default",
  createRouter: "pushState",
  takeOver: "takeOver",
  server: "shadowrootmode",
  dialects: /noConflict|Moon/,
}

async function featuresOf(code) {
  const input = join(folder, "app.js")
  writeFileSync(input, code)
  const { output } = await buildForProduction({
    root: folder,
    configFile: false,
    logLevel: "error",
    build: { write: false, rollupOptions: { input } },
  })
  return Object.keys(TRACES).filter(name => output[0].code.match(TRACES[name]))
}

test("an app ships only the features that it uses", async () => {
  expect(
    await featuresOf('import { html, observable } from "nyooom"; html.p(observable())'),
  ).toEqual([])
  expect(await featuresOf('import * as all from "nyooom"; console.log(all)')).toEqual(
    Object.keys(TRACES).slice(0, -2),
  )
  expect(await featuresOf('import "nyooom/domo"')).toEqual(["css", "server", "dialects"])
})
