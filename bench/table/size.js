// What each table app costs to download, with all that it imports.
import { fileURLToPath } from "node:url"
import { gzipSync } from "node:zlib"
import { build } from "esbuild"
import { BUNDLE_OPTIONS } from "../page.js"
import { printTable } from "../report.js"
import { ALL_APPS, solidCompiler } from "./build.js"

async function sizeOf(name) {
  const { outputFiles } = await build({
    ...BUNDLE_OPTIONS,
    entryPoints: [fileURLToPath(new URL(`apps/${name}`, import.meta.url))],
    plugins: [solidCompiler],
    minify: true,
    write: false,
  })
  return gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000
}

printTable("Minified and gzipped, in kB", ALL_APPS, [await Promise.all(ALL_APPS.map(sizeOf))])
