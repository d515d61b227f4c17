import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { createServer, preview } from "vite"
import { afterAll, beforeAll, describe, expect, test } from "vitest"
import {
  buildForProduction,
  createProject,
  installTarball,
  linkPackages,
  projectPath,
  runTool,
  STRICT,
} from "../support/consumer.js"
import { textsOf, useBrowser } from "../support/pages.js"

const pages = ["README.md", ...readdirSync(projectPath("docs")).map(name => `docs/${name}`)]
  .filter(path => path.endsWith(".md"))
  .map(path => ({ path, text: readFileSync(projectPath(path), "utf8") }))

const allSamples = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```(ts|js)( check)?\n(.*?)^```/gms)].map(
    ([, language, check, code], index) => ({
      file: `${path.replace(/\W/g, "-")}-${index + 1}.${language}`,
      code,
      needsServer: !!check,
    }),
  ),
)
// A sample that is fenced as `ts check` cannot run in a page alone, so it is only compiled.
const samples = allSamples.filter(({ needsServer }) => !needsServer)

const folder = createProject()
const openTab = useBrowser()
const servers = {}

beforeAll(async () => {
  installTarball(folder)
  linkPackages(folder, "zod", "moon-compiler", "vitest", "jsdom", "yjs", "y-websocket")
  linkPackages(folder, "@hocuspocus/provider", "@hocuspocus/server", "@types/node")
  for (const { file, code } of allSamples) {
    writeFileSync(join(folder, file), `${code}\ndocument.title = "done"\n`)
    writeFileSync(
      join(folder, `${file}.html`),
      `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${file}"></script>`,
    )
  }
  const settings = { root: folder, configFile: false, logLevel: "error" }
  await buildForProduction({
    ...settings,
    build: { rollupOptions: { input: samples.map(({ file }) => join(folder, `${file}.html`)) } },
  })
  const address = { host: "127.0.0.1", port: 0 }
  servers.production = await preview({ ...settings, preview: address })
  servers.development = await (await createServer({ ...settings, server: address })).listen()
})

afterAll(() => Promise.all(Object.values(servers).map(server => server.close())))

test("the TypeScript samples compile", () => {
  const files = allSamples.map(({ file }) => file).filter(file => file.endsWith(".ts"))
  expect(files.length).toBeGreaterThan(20)
  expect(
    runTool(
      folder,
      "tsc",
      ...STRICT,
      "--noEmit",
      "--skipLibCheck",
      "--module",
      "nodenext",
      ...files,
    ),
  ).toBe("")
})

// A warning of the development build would be among what is logged.
describe.each(["production", "development"])("in the %s build", mode => {
  test.each(samples)("$file runs, and logs what it says", async ({ file, code }) => {
    const logged = []
    const page = await openTab(`${servers[mode].resolvedUrls.local[0]}${file}.html`, tab =>
      tab.on(
        "console",
        message => message.text().startsWith("[vite]") || logged.push(message.text()),
      ),
    )
    await page.waitForFunction(() => document.title === "done", { timeout: 10_000 })
    expect(logged).toEqual([...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line))
  })
})

test("the recipe for hot reload keeps its state, and leaves one app in the page", async () => {
  const { file, code } = samples.find(({ code }) => code.includes("import.meta.hot"))
  const page = await openTab(`${servers.development.resolvedUrls.local[0]}${file}.html`)
  await page.click("button")
  writeFileSync(join(folder, file), code.replace("Clicks", "Taps"))
  await expect.poll(() => textsOf(page, "button"), { timeout: 10_000 }).toEqual(["Taps: 1"])
})

test("the recipe for Vitest passes, and fails on a reported error", () => {
  const [, code] = pages
    .map(({ text }) => text)
    .join("")
    .match(/^```js test\n(.*?)^```/ms)
  const runWith = text => {
    writeFileSync(join(folder, "recipe.test.js"), text)
    return runTool(folder, "vitest", "run")
  }
  expect(runWith(code)).toMatch(/1 passed/)
  const failing = `${code}\ntest("throws", () => void html.p(observable().map(value => value.missing)))`
  expect(() => runWith(failing)).toThrow(/missing/)
})

test("links lead somewhere, and the README lists every page", () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https:)([^)#]+)/g)]
      .map(([, target]) => join(dirname(path), target))
      .filter(target => !existsSync(projectPath(target))),
  )
  const unlisted = pages.slice(1).filter(({ path }) => !pages[0].text.includes(`(${path})`))
  expect([broken, unlisted]).toEqual([[], []])
})
