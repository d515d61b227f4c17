import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { build, preview } from "vite"
import { beforeAll, expect, test } from "vitest"
import {
  createProject,
  installTarball,
  projectPath,
  run,
  runTool,
  STRICT,
} from "../support/consumer.js"
import { useBrowser } from "../support/pages.js"

const [folder, repository, gitUser] = [createProject(), createProject(), createProject()]
const openTab = useBrowser()
const PRINTED = "1<b>1</b><i>2</i><u>3</u>\n"
let tarball

beforeAll(() => {
  tarball = installTarball(folder)
  cpSync(projectPath("test/package/fixtures"), folder, { recursive: true })
})

const evaluate = code =>
  JSON.parse(run(folder, process.execPath, "--input-type=module", "--eval", code))

test("every entry works in Node", () => {
  expect(run(folder, process.execPath, "in-node.js")).toBe(PRINTED)
})

test("every entry works in a Vite build, in a browser", async ({ onTestFinished }) => {
  writeFileSync(
    join(folder, "index.html"),
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="in-browser.js"></script>',
  )
  const settings = { root: folder, configFile: false, logLevel: "error" }
  await build(settings)
  const server = await preview({ ...settings, preview: { host: "127.0.0.1", port: 0 } })
  onTestFinished(() => server.close())
  const page = await openTab(server.resolvedUrls.local[0])
  await page.click("button")
  expect(await page.title()).toBe("1111<b>0</b>")
})

test.each([
  ["nodenext", "nodenext"],
  ["esnext", "bundler"],
])("right code compiles and wrong code does not, with module %s", (module, resolution) => {
  expect(
    runTool(
      folder,
      "tsc",
      ...STRICT,
      "--declaration",
      "--outDir",
      "out",
      "--module",
      module,
      "--moduleResolution",
      resolution,
      "types.ts",
    ),
  ).toBe("")
})

test("the public types hold no any", () => {
  const dist = join(folder, "node_modules/nyooom/dist")
  const declarations = readdirSync(dist).filter(name => name.endsWith(".d.ts"))
  const code = declarations.map(name =>
    readFileSync(join(dist, name), "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ""),
  )
  expect([declarations.length >= 7, code.join("\n").match(/.*\bany\b.*/g)]).toEqual([true, null])
})

test("publint and arethetypeswrong find nothing", () => {
  expect(runTool(folder, "publint", "--strict", tarball)).toMatch(/All good/)
  expect(runTool(folder, "attw", tarball, "--profile", "esm-only")).toMatch(/nyooom\/server/)
})

test("importing touches no browser global and changes none, and .js names the same entry", () => {
  const [touched, added, same] = evaluate(`
    const touched = []
    for (const name of ["window", "document", "navigator", "localStorage", "indexedDB", "customElements", "HTMLElement", "Node", "CSS"]) {
      Object.defineProperty(globalThis, name, { get: () => void touched.push(name), configurable: true })
    }
    const before = Object.getOwnPropertyNames(globalThis)
    await import("nyooom")
    const same = []
    for (const name of ["observable", "state", "server", "vd", "moon"]) {
      same.push((await import("nyooom/" + name)) === (await import("nyooom/" + name + ".js")))
    }
    console.log(JSON.stringify([touched, Object.getOwnPropertyNames(globalThis).slice(before.length), same]))`)
  expect([touched, added, same]).toEqual([[], [], Array(5).fill(true)])
})

test("it installs from a git URL", () => {
  for (const path of [
    "src",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "tsup.config.js",
    ".gitignore",
  ]) {
    cpSync(projectPath(path), join(repository, path), { recursive: true })
  }
  const git = (...parameters) =>
    run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", ...parameters)
  git("init")
  git("add", ".")
  git("commit", "--no-gpg-sign", "--message", "Test")
  run(gitUser, "npm", "install", "--prefer-offline", `git+${pathToFileURL(repository)}`)
  cpSync(join(folder, "in-node.js"), join(gitUser, "in-node.js"))
  expect(run(gitUser, process.execPath, "in-node.js")).toBe(PRINTED)
})
