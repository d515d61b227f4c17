import { readdirSync, readFileSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import ts from "typescript"
import { expect, test } from "vitest"
import { projectPath } from "../support/consumer.js"

/** The first cycle among these files, counting imports of types. */
function findCycle(importsOf, files) {
  const cleared = new Set()
  function visit(file, path) {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file]
    if (cleared.has(file) || !files.includes(file)) return undefined
    for (const next of importsOf(file)) {
      const cycle = visit(next, [...path, file])
      if (cycle) return cycle
    }
    cleared.add(file)
  }
  return files.map(file => visit(file, [])).find(Boolean)
}

const importsOf = file =>
  ts
    .preProcessFile(readFileSync(file, "utf8"))
    .importedFiles.map(({ fileName }) => resolve(dirname(file), fileName.replace(/\.js$/, ".ts")))

test("no file of src/state imports itself through others, not even for a type", () => {
  const folder = projectPath("src/state")
  const files = readdirSync(folder, { recursive: true })
    .filter(name => name.endsWith(".ts"))
    .map(name => join(folder, name))
  expect(files.flatMap(importsOf)).toContain(join(folder, "stored/options.ts"))
  expect(findCycle(importsOf, files)).toBeUndefined()
  expect(findCycle(file => [files[1 - files.indexOf(file)]], files.slice(0, 2))).toHaveLength(3)
})
