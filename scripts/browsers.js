import { existsSync, readdirSync } from "node:fs"
import { delimiter, join } from "node:path"
import { chromium } from "playwright"
import puppeteer from "puppeteer-core"

export const BROWSERS = {
  chromium: {
    setting: "CHROME_PATH",
    debianPackage: "chromium",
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
    places: [],
  },
}

export const isRoot = process.getuid?.() === 0

/** The path of a browser, from its setting, PATH or the usual places. Undefined if there is none. */
export function findBrowser(name) {
  const { setting, commands, places, needs = [] } = BROWSERS[name]
  const chosen = process.env[setting]
  if (chosen && !existsSync(chosen))
    throw new Error(`${setting} is ${chosen}, which does not exist.`)
  const folders = (process.env.PATH ?? "").split(delimiter)
  const onPath = command => folders.map(folder => join(folder, command))
  if (!needs.every(command => onPath(command).some(path => existsSync(path)))) return undefined
  return chosen || [...commands.flatMap(onPath), ...places].find(path => existsSync(path))
}

export function requireBrowser(name) {
  const path = findBrowser(name)
  if (path) return path
  throw new Error(`No ${name} found. Run "node scripts/get-browser.js ${name}" to get one.`)
}

/** A compile job in the background holds the closure that it works on, which would look like a leak. */
export const COLLECTION_FLAG =
  "--js-flags=--expose-gc --no-concurrent-recompilation --no-concurrent-osr"

export const CHROMIUM_FLAGS = [
  "--enable-precise-memory-info",
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  // Chromium does not start as root with its sandbox on.
  ...(isRoot ? ["--no-sandbox"] : []),
]

/** The browser that WebKit's driver starts. Debian keeps it among the libraries. */
const findMiniBrowser = () =>
  readdirSync("/usr/lib")
    .map(folder => join("/usr/lib", folder, "webkit2gtk-4.1/MiniBrowser"))
    .find(path => existsSync(path)) ?? "MiniBrowser"

export async function launchBrowser(name, flags = [COLLECTION_FLAG]) {
  const executablePath = requireBrowser(name)
  if (name === "webkit") {
    const { launchWebKit } = await import("./webkit/browser.js")
    return launchWebKit(executablePath, findMiniBrowser())
  }
  return name === "firefox"
    ? puppeteer.launch({ browser: "firefox", executablePath })
    : puppeteer.launch({ executablePath, args: [...CHROMIUM_FLAGS, ...flags] })
}
