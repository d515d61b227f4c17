// Installs the dependencies of the package in the current folder, unless they are current.
import { execSync } from "node:child_process"
import { statSync } from "node:fs"

const modified = path => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  execSync("npm ci --ignore-scripts", { stdio: "inherit" })
}
