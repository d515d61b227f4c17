// We use members of signals-core that it does not promise to keep. These tests keep us to the
// version that the other tests have run on.
import { readFileSync } from "node:fs"
import { expect, test } from "vitest"
import buildConfig from "../../tsup.config.js"
import { projectPath } from "../support/consumer.js"

const NAME = "@preact/signals-core"
const read = path => readFileSync(projectPath(path), "utf8")

test("only the tested version can be installed for us", () => {
  const { dependencies, peerDependencies } = JSON.parse(read("package.json"))
  const { version } = JSON.parse(read(`node_modules/${NAME}/package.json`))
  expect([dependencies[NAME], peerDependencies[NAME]]).toEqual([version, version])
})

test("the build gives none of our members a short name of signals-core or signals-debug", () => {
  const options = {}
  buildConfig[0].esbuildOptions(options)
  const ours = Object.values(options.mangleCache)
  const code = read(`node_modules/${NAME}/dist/signals-core.mjs`)
  const theirs = new Set([...code.matchAll(/\.([a-zA-Z]{1,2})\b/g)].map(([, name]) => name))
  expect([ours.length > 100, theirs.size > 20]).toEqual([true, true])
  expect(ours.filter(name => theirs.has(name) || name === "a" || name === "y")).toEqual([])
})
