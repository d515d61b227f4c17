import { defineConfig } from "tsup"

const shared = { target: "es2022", platform: "neutral", format: "esm", sourcemap: true }

// Our nodes inherit from those of signals-core, so no member of ours may get one of its names.
const reserved = Object.fromEntries([..."NSUWZcdefghijlnoprstuvx"].map(name => [name, false]))

const production = {
  ...shared,
  esbuildOptions(options) {
    // A leading underscore marks a member as internal, so the build may shorten its name.
    options.mangleProps = /^_[a-z]/
    options.mangleCache = { ...reserved }
    options.dropLabels = ["DEV"]
  },
}

const development = { ...shared, inject: ["src/development/index.ts"] }

const singleFile = { splitting: false, noExternal: [/./] }

// One build for all entries, so that they share chunks and a page has one scheduler.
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

export default defineConfig([
  {
    ...production,
    entry,
    dts: true,
    // Drops bare imports of chunks, which make esbuild warn in users' builds.
    treeshake: { moduleSideEffects: false },
    clean: ["!nyooom.*", "!*.global.js*", "!development/**"],
  },
  { ...production, ...singleFile, minify: true, entry: { "nyooom.min": entry.index } },
  { ...production, ...singleFile, minify: true, format: "iife", entry: { domo: entry.domo } },
  { ...development, entry, outDir: "dist/development", clean: true },
  { ...development, ...singleFile, entry: { "nyooom.dev": entry.index } },
])
