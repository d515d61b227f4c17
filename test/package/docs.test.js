import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { build, preview } from "vite"
import { afterAll, beforeAll, expect, test } from "vitest"
import { createProject, installTarball, projectPath, runTool, STRICT } from "../support/consumer.js"
import { useBrowser } from "../support/pages.js"

const pages = ["README.md", ...readdirSync(projectPath("docs")).map(name => `docs/${name}`)]
  .filter(path => path.endsWith(".md"))
  .map(path => ({ path, text: readFileSync(projectPath(path), "utf8") }))

const samples = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```(ts|js)\n(.*?)^```/gms)].map(([, language, code], index) => ({
    file: `${path.replace(/\W/g, "-")}-${index + 1}.${language}`,
    code,
  })),
)

const folder = createProject()
const openTab = useBrowser()
let server

beforeAll(async () => {
  installTarball(folder)
  for (const name of ["zod", "moon-compiler"]) {
    symlinkSync(projectPath(`node_modules/${name}`), join(folder, "node_modules", name), "junction")
  }
  for (const { file, code } of samples) {
    writeFileSync(join(folder, file), `${code}\ndocument.title = "done"\n`)
    writeFileSync(
      join(folder, `${file}.html`),
      `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${file}"></script>`,
    )
  }
  const settings = { root: folder, configFile: false, logLevel: "error" }
  await build({
    ...settings,
    build: { rollupOptions: { input: samples.map(({ file }) => join(folder, `${file}.html`)) } },
  })
  server = await preview({ ...settings, preview: { host: "127.0.0.1", port: 0 } })
})

afterAll(() => server?.close())

test("the TypeScript samples compile", () => {
  const files = samples.map(({ file }) => file).filter(file => file.endsWith(".ts"))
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

test.each(samples)("$file runs, and logs what it says", async ({ file, code }) => {
  const logged = []
  const page = await openTab(`${server.resolvedUrls.local[0]}${file}.html`, tab =>
    tab.on("console", message => logged.push(message.text())),
  )
  await page.waitForFunction(() => document.title === "done", { timeout: 10_000 })
  expect(logged).toEqual([...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line))
})

test("links lead somewhere, and the README lists every page", () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\(([^)#]+)/g)]
      .map(([, target]) => join(dirname(path), target))
      .filter(target => !existsSync(projectPath(target))),
  )
  const unlisted = pages.slice(1).filter(({ path }) => !pages[0].text.includes(`(${path})`))
  expect([broken, unlisted]).toEqual([[], []])
})
