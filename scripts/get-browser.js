// Makes sure that the named browser is there, so that no browser test is ever skipped.
import { execSync } from "node:child_process"
import { existsSync } from "node:fs"
import { BROWSERS, findBrowser, isRoot, requireBrowser } from "./browsers.js"

const name = process.argv[2]
const { setting, debianPackage } = BROWSERS[name]
const run = command =>
  execSync(command, {
    stdio: "inherit",
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  })

if (!findBrowser(name)) {
  console.log(`No ${name} was found in ${setting}, on PATH or in the usual places.`)
  if (isRoot && existsSync("/etc/debian_version")) {
    console.log(`Installing Debian's ${debianPackage} package.`)
    run(`apt-get update && apt-get install --yes --no-install-recommends ${debianPackage}`)
  } else if (name === "chromium") {
    console.log("Downloading Playwright's build.")
    run("npx playwright install chromium")
  } else {
    console.error(`Install what Debian calls ${debianPackage}, or set ${setting} to its path.`)
    process.exit(1)
  }
}
console.log(`Using ${requireBrowser(name)}`)
