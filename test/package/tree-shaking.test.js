import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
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
  head: "canonical",
  undoable: "canRedo",
  takeOver: "takeOver",
  hydrate: "hydrate",
  server: "shadowrootmode",
  dialects: /noConflict|Moon/,
  sync: /SyncedState:|Yjs/,
}

/** The code that a page loads at its start: the entry, and the chunks that it imports statically. */
async function entryOf(code) {
  const input = join(folder, "app.js")
  writeFileSync(input, code)
  const { output } = await buildForProduction({
    root: folder,
    configFile: false,
    logLevel: "error",
    build: { write: false, rollupOptions: { input } },
  })
  const loaded = new Set([output[0].fileName])
  const chunkOf = name => output.find(({ fileName }) => fileName === name)
  for (const name of loaded) for (const imported of chunkOf(name).imports) loaded.add(imported)
  return [...loaded].map(name => chunkOf(name).code).join("\n")
}

const featuresIn = code => Object.keys(TRACES).filter(name => code.match(TRACES[name]))
const featuresOf = async code => featuresIn(await entryOf(code))

test("an app ships only the features that it uses", async () => {
  expect(
    await featuresOf('import { html, observable } from "nyooom"; html.p(observable())'),
  ).toEqual([])
  expect(await featuresOf('import * as all from "nyooom"; console.log(all)')).toEqual(
    Object.keys(TRACES).slice(0, -3),
  )
  expect(await featuresOf('import "nyooom/domo"')).toEqual(["css", "server", "dialects"])
})

test("the router brings no head with it", async () => {
  expect(await featuresOf('import { createRouter } from "nyooom"; createRouter()')).toEqual([
    "createRouter",
  ])
})

test.each([
  ["a StoredState", "StoredState"],
  [
    "all else",
    "StoredState, createRouter, each, template, css, component, resource, undoable, head, hydrate",
  ],
])("%s that only a lazy chunk uses adds at most 1.5 kB to the entry", async (_, names) => {
  const counter = `import { html, observable } from "nyooom"
    document.body.append(html.p(observable(0)))`
  writeFileSync(join(folder, "page.js"), `export { ${names} } from "nyooom"`)
  const alone = await entryOf(counter)
  const withPage = await entryOf(
    `${counter}\nonclick = () => import("./page.js").then(console.log)`,
  )
  expect(featuresIn(withPage)).toEqual([])
  expect(gzipSync(withPage).length - gzipSync(alone).length).toBeLessThanOrEqual(1500)
})
