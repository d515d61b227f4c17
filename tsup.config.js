import { dirname, posix, relative, resolve, sep } from "node:path"
import { build, transform } from "esbuild"
import { defineConfig } from "tsup"

const entry = {
  index: "src/index.ts",
  observable: "src/observable/index.ts",
  state: "src/state/index.ts",
  sync: "src/sync/index.ts",
  server: "src/nyooom/server/index.ts",
  domo: "src/nyooom/dialects/domo/index.ts",
  vd: "src/nyooom/dialects/vd/index.ts",
  moon: "src/nyooom/dialects/moon/index.ts",
}

const shared = { target: "es2022", platform: "neutral", format: "esm", sourcemap: true }

// Our nodes inherit from those of signals-core, and tools such as signals-debug write to them. So
// no member of ours may get one of the short names that those packages use.
const RESERVED_NAMES = [..."NSUWZacdefghijlnoprstuvxy"]

const productionOptions = {
  // A leading underscore marks a member as internal, so the build may shorten its name.
  mangleProps: /^_[a-z]/,
  mangleCache: Object.fromEntries(RESERVED_NAMES.map(name => [name, false])),
  dropLabels: ["DEV"],
}

const trial = { ...shared, ...productionOptions, bundle: true, packages: "external", write: false }

// The members that every app ships get their names first, and so the shortest ones.
const smallestApp = await build({
  ...trial,
  stdin: { contents: 'export { html, observable } from "./src/index.ts"', resolveDir: "." },
  mangleProps: undefined,
})
const firstNames = await transform(smallestApp.outputFiles[0].text, {
  ...productionOptions,
  minify: true,
})

// A trial bundle of all entries tells which modules production needs. It also picks the other short
// names, which have to be the same in every file.
const { metafile, mangleCache } = await build({
  ...trial,
  entryPoints: entry,
  mangleCache: firstNames.mangleCache,
  minify: true,
  outdir: "dist",
  metafile: true,
})

const production = {
  ...shared,
  esbuildOptions: options => Object.assign(options, productionOptions, { mangleCache }),
}

/** A source file's place in `dist`, without the extension. */
const outputOf = source =>
  Object.keys(entry).find(name => entry[name] === source) ??
  source.replace(/^src\/(.*)\.ts$/, "modules/$1")

const fromRoot = path => relative(".", path).replaceAll(sep, "/")

/**
 * Leaves each import in place, and points it at the imported module's own file. A bundler gives
 * whole files to its chunks, so modules that shared a file would be loaded together.
 */
const fileForEachModule = {
  name: "file-for-each-module",
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, importer }) => {
      const imported = fromRoot(resolve(dirname(importer), path)).replace(/\.js$/, ".ts")
      const from = posix.dirname(outputOf(fromRoot(importer)))
      const target = `${posix.relative(from, outputOf(imported))}.js`
      return { path: target.replace(/^(?!\.)/, "./"), external: true, sideEffects: false }
    })
  },
}

const modules = Object.keys(metafile.inputs).filter(path => path !== "src/observable/hooks.ts")

const development = { ...shared, inject: ["src/development/index.ts"] }

const singleFile = { splitting: false, noExternal: [/./] }

export default defineConfig([
  {
    ...production,
    entry: Object.fromEntries(modules.map(source => [outputOf(source), source])),
    splitting: false,
    esbuildPlugins: [fileForEachModule],
    dts: { entry },
    clean: ["!nyooom.*", "!*.global.js*", "!development/**"],
  },
  { ...production, ...singleFile, minify: true, entry: { "nyooom.min": entry.index } },
  { ...production, ...singleFile, minify: true, format: "iife", entry: { domo: entry.domo } },
  // One build for all entries, so that they share chunks and a page has one scheduler.
  { ...development, entry, outDir: "dist/development", clean: true },
  { ...development, ...singleFile, entry: { "nyooom.dev": entry.index } },
])
