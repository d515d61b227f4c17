import { execFileSync } from "node:child_process"
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"
import { build } from "vite"
import { afterAll, vi } from "vitest"

export const projectPath = (path = "") => fileURLToPath(new URL(`../../${path}`, import.meta.url))

/** Runs a command, and returns what it printed. If it fails, the error shows that. */
export function run(folder, command, ...parameters) {
  try {
    return execFileSync(command, parameters, { cwd: folder, encoding: "utf8", stdio: "pipe" })
  } catch (error) {
    throw new Error(`${command} ${parameters.join(" ")}\n${error.stdout}${error.stderr}`)
  }
}

export const runTool = (folder, tool, ...parameters) =>
  run(folder, projectPath(`node_modules/.bin/${tool}`), ...parameters)

/** An empty project of a user's, outside this one, which is removed after the tests of the file. */
export function createProject() {
  const folder = mkdtempSync(join(tmpdir(), "nyooom-"))
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }')
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Packs the built package into `folder`, installs it there, and returns the tarball's path. */
export function installTarball(folder) {
  const name = run(
    projectPath(),
    "npm",
    "pack",
    "--ignore-scripts",
    "--silent",
    "--pack-destination",
    folder,
  )
  const tarball = join(folder, name.trim().split("\n").at(-1))
  run(folder, "npm", "install", "--prefer-offline", tarball)
  return tarball
}

/** Lends a project some of this one's packages, which is much quicker than installing them. */
export function linkPackages(folder, ...names) {
  for (const name of names) {
    const link = join(folder, "node_modules", name)
    mkdirSync(dirname(link), { recursive: true })
    rmSync(link, { force: true })
    symlinkSync(projectPath(`node_modules/${name}`), link, "junction")
  }
}

/** Vite picks its conditions by NODE_ENV, which Vitest sets to "test" and `vite build` does not. */
export async function buildForProduction(settings) {
  vi.stubEnv("NODE_ENV", "production")
  try {
    return await build(settings)
  } finally {
    vi.unstubAllEnvs()
  }
}

export const STRICT = ["--strict", "--target", "es2022", "--lib", "es2023,dom,dom.iterable"]
