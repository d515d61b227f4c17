import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { beforeAll, expect, test } from "vitest"
import { createProject, projectPath, runTool } from "../support/consumer.js"

const IMPORTS = {
  core: ["index", "{ html, observable }"],
  observable: ["observable", "*"],
  state: ["state", "*"],
  all: ["index", "*"],
  router: ["index", "{ html, observable, createRouter }"],
  parts: ["index", "{ html, observable, boundary, createContext, scoped, resource, lazy }"],
}

let bytes

beforeAll(() => {
  const config = join(createProject(), "sizes.json")
  const checks = Object.entries(IMPORTS).map(([name, [entry, names]]) => ({
    name,
    path: projectPath(`dist/${entry}.js`),
    import: names,
    gzip: true,
  }))
  writeFileSync(config, JSON.stringify(checks))
  const results = JSON.parse(runTool(projectPath(""), "size-limit", "--json", "--config", config))
  bytes = Object.fromEntries(results.map(({ name, size }) => [name, size]))
})

test("the router adds at most 2.5 kB, and the other parts of an app 2.0", () => {
  expect(bytes.router - bytes.core).toBeLessThanOrEqual(2500)
  expect(bytes.parts - bytes.core).toBeLessThanOrEqual(2000)
})

// These are today's sizes, and not the budgets. Those are in .size-limit.json, and are exceeded.
test.each([
  ["core", 15_850],
  ["observable", 12_100],
  ["state", 20_300],
  ["all", 42_900],
])("%s does not grow unnoticed", (name, ceiling) => {
  expect(bytes[name]).toBeLessThanOrEqual(ceiling)
})
