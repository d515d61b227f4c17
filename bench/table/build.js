import { readFile } from "node:fs/promises"
import { transformAsync } from "@babel/core"
import solid from "babel-preset-solid"
import { buildPage } from "../page.js"

export const ALL_APPS = [
  "hand-written",
  "solid",
  "lit-html",
  "vanjs",
  "nyooom-plain",
  "nyooom-template",
  "nyooom-deep",
]

export const solidCompiler = {
  name: "solid",
  setup(bundler) {
    bundler.onLoad({ filter: /\.jsx$/ }, async file => {
      const { code } = await transformAsync(await readFile(file.path, "utf8"), { presets: [solid] })
      return { contents: code }
    })
  },
}

/** Bundles one app with the harness. */
export const buildApp = name =>
  buildPage(
    name,
    `import { start } from "./table/apps/${name}"; import { expose } from "./table/harness.js"; expose(start)`,
    { head: '<link rel="stylesheet" href="../table/style.css">', plugins: [solidCompiler] },
  )
