import { readFileSync } from "node:fs"
import ts from "typescript"
import { describe, expect, test } from "vitest"
import { projectPath } from "../support/consumer.js"

// Every name here has to keep working for good. Add one on purpose, and never take one away.
const observable =
  "batch computed effect flush from fromEvent isObservable listener ObservableObject observable onCleanup owned property selector snapshot unowned untracked"
const observableTypes =
  "Change ChangeEvent ForeignObservable ListenerProxy Observable ObservableLike ObservableObjectOptions WritableObservable"
const state = "MemoryStorage State StoredState undoable"
const stateTypes = "ChangedCallbacks StorageErrorEvent StorageStatus StoredStateOptions UndoHistory"
const rendering =
  "bind boundary component connected createContext createRouter css dispose each eachBy fragment given handle head html hydrate lazy math on resource scoped setStatus svg takeOver template text unsafeHTML when"
const renderingTypes =
  "Attributes Child ClassValue ComponentOptions Context CSSRules ElementGenerator LazyComponent NavigateOptions Resource ResourceOptions Router RouterOptions Styles UnsafeHTML"

const ENTRIES = {
  index: [
    `${observable} ${state} ${rendering}`,
    `${observableTypes} ${stateTypes} ${renderingTypes}`,
  ],
  observable: [observable, observableTypes],
  state: [state, stateTypes],
  sync: ["SyncedState", "SyncedStateOptions SyncedStatus"],
  server: ["renderPage renderToString setStatus", "RenderedPage RenderPageOptions"],
  domo: ["default", ""],
  vd: ["default dom Element Node Style style Text", "StyleElement StyleScope"],
  moon: ["default", "ViewDriver ViewNode"],
}

const sorted = names => names.split(" ").filter(Boolean).sort()
const declarationsOf = entry => projectPath(`dist/${entry}.d.ts`)
const program = ts.createProgram(Object.keys(ENTRIES).map(declarationsOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
})
const checker = program.getTypeChecker()

describe.each(Object.entries(ENTRIES))("%s", (entry, [values, types]) => {
  const symbols = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(declarationsOf(entry))),
  )
  const names = symbols.map(symbol => symbol.name)

  test("exports exactly these names", async () => {
    for (const folder of ["dist", "dist/development"]) {
      const exported = Object.keys(await import(projectPath(`${folder}/${entry}.js`)))
      // That name only tells Node what `require` gives.
      expect(exported.filter(name => name !== "module.exports").sort()).toEqual(sorted(values))
    }
    expect(names.toSorted()).toEqual(sorted(`${values} ${types}`))
  })

  test("has a doc comment and a place in the reference for each", () => {
    const isBare = symbol =>
      !checker.getAliasedSymbol(symbol).getDocumentationComment(checker).length
    expect(symbols.filter(isBare).map(symbol => symbol.name)).toEqual([])
    const reference = readFileSync(projectPath("docs/api.md"), "utf8")
    expect(
      names.filter(
        name => name !== "default" && !new RegExp(`\`(new )?${name}\\b`).test(reference),
      ),
    ).toEqual([])
  })
})

test("the file for pages without a bundler has all of the main entry", async () => {
  expect(Object.keys(await import(projectPath("dist/nyooom.min.js"))).sort()).toEqual(
    sorted(ENTRIES.index[0]),
  )
})
