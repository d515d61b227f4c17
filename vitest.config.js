import { fileURLToPath } from "node:url"
import { playwright } from "@vitest/browser-playwright"
import { defineConfig } from "vitest/config"
import { CHROMIUM_FLAGS, COLLECTION_FLAG, findBrowser } from "./scripts/browsers.js"
import { pages } from "./scripts/pages-project.js"

const ENTRIES = {
  nyooom: ["index.ts", "index.js"],
  "nyooom/observable": ["observable/index.ts", "observable.js"],
  "nyooom/state": ["state/index.ts", "state.js"],
  "nyooom/sync": ["sync/index.ts", "sync.js"],
  "nyooom/server": ["nyooom/server/index.ts", "server.js"],
  "nyooom/domo": ["nyooom/dialects/domo/index.ts", "domo.js"],
  "nyooom/vd": ["nyooom/dialects/vd/index.ts", "vd.js"],
  "nyooom/moon": ["nyooom/dialects/moon/index.ts", "moon.js"],
}

/** Tests import the public entries only, so the same files run on the source and on the build. */
const resolveTo = folder => ({
  alias: Object.entries(ENTRIES).map(([name, [source, built]]) => ({
    find: new RegExp(`^${name}$`),
    replacement: fileURLToPath(
      new URL(`${folder}/${folder === "src" ? source : built}`, import.meta.url),
    ),
  })),
})

// A file's name says where it runs: `.browser.test` needs a real browser, `.node.test` no DOM.
const library = ["test/{observable,state,sync,nyooom}/**/*.test.js"]
const setupFiles = ["test/support/setup.js"]

const inChromium = (name, folder) => ({
  resolve: resolveTo(folder),
  optimizeDeps: {
    include: [
      "@preact/signals-core",
      "devalue",
      "fast-check",
      "moon-compiler",
      "nanostores",
      "rxjs",
      "superjson",
      "vd",
      "yjs",
      "zod",
    ],
  },
  cacheDir: `node_modules/.vite/${name}`,
  test: {
    name,
    include: name === "development" ? [...library, "test/development/*.test.js"] : library,
    exclude: ["**/*.node.test.js"],
    setupFiles,
    // Focus and the keyboard belong to one page at a time.
    fileParallelism: false,
    testTimeout: 30_000,
    sequence: { groupOrder: ["src", "dist", "dist/development"].indexOf(folder) + 1 },
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: playwright({
        launchOptions: {
          executablePath: findBrowser("chromium"),
          args: [...CHROMIUM_FLAGS, COLLECTION_FLAG],
        },
      }),
      instances: [{ browser: "chromium" }],
    },
  },
})

export default defineConfig({
  test: {
    // Tests make mistakes on purpose, and the development build warns of those.
    onConsoleLog: text => !text.startsWith("nyooom: "),
    projects: [
      {
        resolve: resolveTo("src"),
        test: {
          name: "jsdom",
          environment: "jsdom",
          include: library,
          exclude: ["**/*.{browser,node}.test.js"],
          setupFiles,
          testTimeout: 60_000,
        },
      },
      {
        resolve: resolveTo("src"),
        test: {
          name: "node",
          include: ["test/**/*.node.test.js"],
          setupFiles,
          execArgv: ["--expose-gc"],
          testTimeout: 60_000,
        },
      },
      inChromium("source", "src"),
      inChromium("built", "dist"),
      inChromium("development", "dist/development"),
      { test: pages },
      {
        test: {
          name: "package",
          include: ["test/package/*.test.js"],
          testTimeout: 600_000,
          hookTimeout: 600_000,
          fileParallelism: false,
          sequence: { groupOrder: 5 },
        },
      },
    ],
  },
})
