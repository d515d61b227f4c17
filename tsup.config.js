import { defineConfig } from "tsup"

const shared = {
  target: "es2022",
  platform: "neutral",
  format: "esm",
  sourcemap: true,
  esbuildOptions(options) {
    // A leading underscore marks a member as internal, so the build may shorten its name.
    options.mangleProps = /^_[a-z]/
  },
}

const selfContained = { ...shared, minify: true, splitting: false, noExternal: [/./] }

export default defineConfig([
  {
    ...shared,
    // One build for all entries, so that they share chunks and a page has one scheduler.
    entry: {
      index: "src/index.ts",
      observable: "src/observable/index.ts",
      state: "src/state/index.ts",
      server: "src/nyooom/server/index.ts",
      domo: "src/nyooom/dialects/domo/index.ts",
      vd: "src/nyooom/dialects/vd/index.ts",
      moon: "src/nyooom/dialects/moon/index.ts",
    },
    dts: true,
    // Drops bare imports of chunks, which make esbuild warn in users' builds.
    treeshake: { moduleSideEffects: false },
    clean: ["!*.min.js*", "!*.global.js*"],
  },
  { ...selfContained, entry: { "nyooom.min": "src/index.ts" } },
  { ...selfContained, format: "iife", entry: { domo: "src/nyooom/dialects/domo/index.ts" } },
])
