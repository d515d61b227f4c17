// An earlier release, built from this repository's history, to measure beside today's code.
import { execFileSync } from "node:child_process"
import { existsSync } from "node:fs"
import { mkdir, rename, rm } from "node:fs/promises"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { build } from "esbuild"

export const LAST_RELEASE = "e5d2404"

const root = fileURLToPath(new URL("..", import.meta.url))

/**
 * Returns the path of the main entry of `commit`, as a production module in `bench/build/`. Use it
 * as the alias of "nyooom" in a page of its own. A release is built once, and then kept.
 */
export async function buildRelease(commit = LAST_RELEASE) {
  const entry = join(root, "bench/build", `release-${commit}.js`)
  if (existsSync(entry)) return entry
  const folder = join(root, "bench/build", `release-${commit}`)
  await mkdir(folder, { recursive: true })
  const archive = execFileSync("git", ["archive", commit, "src", "tsconfig.json"], {
    cwd: root,
    maxBuffer: Infinity,
  })
  execFileSync("tar", ["-x", "-C", folder], { input: archive })
  await build({
    entryPoints: [join(folder, "src/index.ts")],
    outfile: join(folder, "index.js"),
    bundle: true,
    packages: "external",
    format: "esm",
    target: "es2022",
    dropLabels: ["DEV"],
    mangleProps: /^_[a-z]/,
    // The members of signals-core have names of one letter, and our nodes inherit from theirs.
    mangleCache: Object.fromEntries([..."NSUWZacdefghijlnoprstuvxy"].map(name => [name, false])),
  })
  await rename(join(folder, "index.js"), entry)
  await rm(folder, { recursive: true })
  return entry
}
