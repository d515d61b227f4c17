import { mkdir, readFile, writeFile } from "node:fs/promises"
import { fileURLToPath } from "node:url"
import { transformAsync } from "@babel/core"
import solid from "babel-preset-solid"
import { build } from "esbuild"

const path = relative => fileURLToPath(new URL(relative, import.meta.url))

const solidCompiler = {
  name: "solid",
  setup(bundler) {
    bundler.onLoad({ filter: /\.jsx$/ }, async file => {
      const { code } = await transformAsync(await readFile(file.path, "utf8"), { presets: [solid] })
      return { contents: code }
    })
  },
}

/** Bundles one app with the harness into `bench/build/`, against the built package. */
export async function buildApp(name) {
  await mkdir(path("../build"), { recursive: true })
  await build({
    stdin: {
      contents: `import { start } from "./apps/${name}"; import { expose } from "./harness.js"; expose(start)`,
      resolveDir: path("."),
    },
    outfile: path(`../build/${name}.js`),
    bundle: true,
    format: "esm",
    alias: { nyooom: path("../../dist/index.js") },
    plugins: [solidCompiler],
  })
  await writeFile(
    path(`../build/${name}.html`),
    `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="../table/style.css"><script type="module" src="${name}.js"></script>`,
  )
}
