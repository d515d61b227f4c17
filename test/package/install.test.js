import { spawn } from "node:child_process"
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { basename, join } from "node:path"
import { createInterface } from "node:readline"
import { pathToFileURL } from "node:url"
import { createServer, preview } from "vite"
import { beforeAll, describe, expect, onTestFinished, test } from "vitest"
import {
  buildForProduction,
  createProject,
  installTarball,
  linkPackages,
  projectPath,
  run,
  runTool,
  STRICT,
} from "../support/consumer.js"
import { textsOf, useBrowser } from "../support/pages.js"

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

test("every entry but nyooom/sync works in Node without Yjs", () => {
  expect(existsSync(join(folder, "node_modules/yjs"))).toBe(false)
  expect(run(folder, process.execPath, "in-node.js")).toBe(PRINTED)
})

test("every entry works in a Vite build, in a browser", async () => {
  writeFileSync(
    join(folder, "index.html"),
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="in-browser.js"></script>',
  )
  const settings = { root: folder, configFile: false, logLevel: "error" }
  await buildForProduction(settings)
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
  linkPackages(folder, "yjs")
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
      ...readdirSync(folder).filter(name => name.endsWith("types.ts")),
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

describe.each([
  ["the tarball", folder],
  ["a git URL", gitUser],
])("installed from %s", (_, user) => {
  /** Copies an example into the user's project, without what running it here has left. */
  function copyExample(name) {
    const root = join(user, name)
    cpSync(projectPath(`examples/${name}`), root, {
      recursive: true,
      filter: path => !["node_modules", "dist", "data"].includes(basename(path)),
    })
    return root
  }

  /** Starts an example until the test ends, and gives the address that it prints. */
  async function start(root, ...parameters) {
    const example = spawn(process.execPath, ["start.js", ...parameters], {
      cwd: root,
      env: { ...process.env, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
    })
    onTestFinished(() => example.kill())
    for await (const line of createInterface(example.stdout)) {
      const [, address] = line.match(/ is at (\S+)/) ?? []
      if (address) return address
    }
    throw new Error(`${root} ended before it printed its address.`)
  }

  test("the README's first example runs", async () => {
    const [, example] = readFileSync(projectPath("README.md"), "utf8").match(/^```ts\n(.*?)^```/ms)
    writeFileSync(
      join(user, "first.html"),
      `<!doctype html><link rel="icon" href="data:,"><body><script type="module">${example}</script>`,
    )
    const server = await createServer({
      root: user,
      configFile: false,
      logLevel: "error",
      optimizeDeps: { entries: "first.html" },
      server: { host: "127.0.0.1", port: 0 },
    })
    onTestFinished(() => server.close())
    await server.listen()
    const page = await openTab(`${server.resolvedUrls.local[0]}first.html`)
    await page.click("button")
    expect(await page.$eval("button", button => button.textContent)).toBe("Clicks: 1")
  })

  test.each(["development", "production"])("the tracker runs for %s", async mode => {
    const root = copyExample("tracker")
    linkPackages(user, "vite")
    expect(runTool(user, "tsc", "--project", root)).toBe("")
    const address = await start(root, ...(mode === "production" ? ["--production"] : []))
    const served = await (await fetch(`${address}issues/2`)).text()
    const page = await openTab(`${address}issues/2`)
    const title = await page.$eval("article h1", heading => heading.textContent)
    expect(title).not.toBe("")
    expect(served).toContain(title)
  })

  test("the board runs", async () => {
    const root = copyExample("board")
    linkPackages(user, "yjs", "ws", "esbuild", "@hocuspocus/server", "@hocuspocus/provider")
    const page = await openTab(await start(root))
    await expect.poll(() => textsOf(page, ".status"), { timeout: 30_000 }).toEqual(["Saved"])
    expect((await textsOf(page, ".card")).length).toBeGreaterThan(0)
  })
})

test("a Vite dev server picks the development build of every entry, and a Vite build does not", async () => {
  const entries = ["", "/observable", "/state", "/sync", "/server", "/domo", "/vd", "/moon"].map(
    name => `nyooom${name}`,
  )
  const code =
    'import { html, onCleanup } from "nyooom"\nonCleanup(() => {})\nhtml.p(() => document.title = "done")'
  writeFileSync(join(folder, "mistake.js"), code)
  writeFileSync(
    join(folder, "mistake.html"),
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="mistake.js"></script>',
  )
  const settings = { root: folder, configFile: false, logLevel: "error" }
  const server = await createServer({
    ...settings,
    optimizeDeps: { entries: "mistake.html" },
    server: { host: "127.0.0.1", port: 0 },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const warnings = []
  const page = await openTab(`${server.resolvedUrls.local[0]}mistake.html`, tab =>
    tab.on("console", message => message.type() === "warn" && warnings.push(message.text())),
  )
  await page.waitForFunction(() => document.title === "done")
  expect(warnings).toEqual([expect.stringMatching(/no scope.*at \S+mistake\.js:2:/s)])
  const resolve = `console.log(JSON.stringify(${JSON.stringify(entries)}.map(name => import.meta.resolve(name))))`
  const resolved = run(
    folder,
    process.execPath,
    "--conditions=development",
    "--input-type=module",
    "--eval",
    resolve,
  )
  expect(JSON.parse(resolved).filter(url => !url.includes("/dist/development/"))).toEqual([])
  const { output } = await buildForProduction({
    ...settings,
    build: { write: false, rollupOptions: { input: join(folder, "mistake.js") } },
  })
  expect(output[0].code).not.toMatch(/no scope/)
})

test("no check or its text is in the production build", () => {
  const dist = join(folder, "node_modules/nyooom/dist")
  const hasChecks = name =>
    /console\.warn|hooks|DEV:|no scope/.test(readFileSync(join(dist, name), "utf8"))
  const files = readdirSync(dist, { recursive: true }).filter(
    name => name.endsWith(".js") && !name.startsWith("development"),
  )
  expect(files.filter(hasChecks)).toEqual(["nyooom.dev.js"])
})

test("Node shows the value of an Observable and of a State, and no message has a minified name", () => {
  const shown = evaluate(`
    import { inspect } from "node:util"
    import { State, observable, unsafeHTML, MemoryStorage } from "nyooom/dist/nyooom.min.js"
    const messageOf = run => { try { run() } catch ({ message }) { return message } }
    const wrong = [0, observable(1), unsafeHTML(""), new MemoryStorage()]
    const messages = wrong.map(value => messageOf(() => new State(value)).split(". ")[0])
    console.log(JSON.stringify([inspect(observable(2).map(String)), inspect(new State({ a: [3] })), ...messages]))`)
  expect(shown).toEqual([
    "{ value: '2' }",
    "{ values: { a: [ 3 ] } }",
    ...["a number", "an Observable", "an UnsafeHTML", "a MemoryStorage"].map(
      kind => `State: cannot track ${kind}`,
    ),
  ])
})

test("require gives domo and Moon themselves", () => {
  const code = `const [domo, Moon] = ["domo", "moon"].map(name => require("nyooom/" + name))
    console.log([domo.DIV, domo.default.DIV, Moon.run, Moon.default.run, require("nyooom/vd").default].map(each => typeof each).join())`
  expect(run(folder, process.execPath, "--input-type=commonjs", "--eval", code).trim()).toBe(
    Array(5).fill("function").join(),
  )
})
