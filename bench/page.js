import { mkdir, writeFile } from "node:fs/promises"
import { fileURLToPath } from "node:url"
import { build } from "esbuild"
import { serveFolders } from "../scripts/static-server.js"

const path = relative => fileURLToPath(new URL(relative, import.meta.url))

export const BUNDLE_OPTIONS = {
  bundle: true,
  format: "esm",
  alias: { nyooom: path("../dist/index.js") },
  define: { "process.env.NODE_ENV": '"production"' },
}

/** Bundles a script into a page in `bench/build/`, against the built package. */
export async function buildPage(name, contents, { head = "", ...options } = {}) {
  await mkdir(path("build"), { recursive: true })
  await build({
    stdin: { contents, resolveDir: path(".") },
    outfile: path(`build/${name}.js`),
    ...BUNDLE_OPTIONS,
    ...options,
  })
  await writeFile(
    path(`build/${name}.html`),
    `<!doctype html><meta charset="utf-8">${head}<script type="module" src="${name}.js"></script>`,
  )
}

/** Isolation gives `performance.now()` its finest steps. */
export const serveBenchmarks = () =>
  serveFolders(["bench"], {
    headers: {
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    },
  })
