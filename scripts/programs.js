// Finds and installs the programs that tests and benchmarks need, and npm does not have.
import { execSync } from "node:child_process"
import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"
import { chromium } from "playwright"

const PROGRAMS = {
  chromium: {
    setting: "CHROME_PATH",
    debianPackage: "chromium",
    download: "npx playwright install chromium",
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"],
    places: [
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
      "C:\\Program Files (x86)\\Google\\Chrome\\Application\\chrome.exe",
      "/opt/google/chrome/chrome",
      chromium.executablePath(),
    ],
  },
  firefox: {
    setting: "FIREFOX_PATH",
    debianPackage: "firefox-esr",
    commands: ["firefox-esr", "firefox"],
    places: [
      "/Applications/Firefox.app/Contents/MacOS/firefox",
      "C:\\Program Files\\Mozilla Firefox\\firefox.exe",
    ],
  },
  webkit: {
    setting: "WEBKIT_DRIVER_PATH",
    debianPackage: "webkit2gtk-driver xvfb",
    commands: ["WebKitWebDriver"],
    needs: ["Xvfb"],
  },
  // Debian's redis-server package is a service that starts at once and at every boot, and a link
  // to redis-check-rdb in redis-tools. That program is the server when it is run under the name
  // redis-server, so redis-tools is enough, and leaves nothing running.
  redis: {
    setting: "REDIS_SERVER_PATH",
    debianPackage: "redis-tools",
    commands: ["redis-server", "redis-check-rdb"],
  },
}

export const isRoot = process.getuid?.() === 0

/** The path of a program, from its setting, PATH or the usual places. Undefined if there is none. */
export function findProgram(name) {
  const { setting, commands, places = [], needs = [] } = PROGRAMS[name]
  const chosen = process.env[setting]
  if (chosen && !existsSync(chosen))
    throw new Error(`${setting} is ${chosen}, which does not exist.`)
  const folders = (process.env.PATH ?? "").split(delimiter)
  const onPath = command => folders.map(folder => join(folder, command))
  if (!needs.every(command => onPath(command).some(path => existsSync(path)))) return undefined
  return chosen || [...commands.flatMap(onPath), ...places].find(path => existsSync(path))
}

export function requireProgram(name) {
  const path = findProgram(name)
  if (path) return path
  const script = name === "redis" ? "get-redis.js" : `get-browser.js ${name}`
  throw new Error(`No ${name} found. Run "node scripts/${script}" to get one.`)
}

const run = command =>
  execSync(command, {
    stdio: "inherit",
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  })

/** Makes sure that a program is there, so that no test is ever skipped for the lack of it. */
export function getProgram(name) {
  if (!Object.hasOwn(PROGRAMS, name))
    throw new Error(`Expected one of ${Object.keys(PROGRAMS).join(", ")}, but got ${name}.`)
  const { setting, debianPackage, download } = PROGRAMS[name]
  if (!findProgram(name)) {
    console.log(`No ${name} was found in ${setting}, on PATH or in the usual places.`)
    if (isRoot && existsSync("/etc/debian_version")) {
      console.log(`Installing Debian's ${debianPackage} package.`)
      run(`apt-get update && apt-get install --yes --no-install-recommends ${debianPackage}`)
    } else if (download) {
      console.log(`Running "${download}".`)
      run(download)
    } else {
      console.error(`Install what Debian calls ${debianPackage}, or set ${setting} to its path.`)
      process.exit(1)
    }
  }
  console.log(`Using ${requireProgram(name)}`)
}
