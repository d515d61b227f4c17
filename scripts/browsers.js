import { existsSync, readdirSync } from "node:fs"
import { join } from "node:path"
import puppeteer from "puppeteer-core"
import { isRoot, requireProgram } from "./programs.js"

export { findProgram as findBrowser } from "./programs.js"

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

const FIREFOX_SETTINGS = {
  // After each failed WebSocket, Firefox holds the next one back for longer, up to a minute.
  "network.websocket.delay-failed-reconnects": false,
  // When Firefox scrolls without painting, it may undo a `scrollTo` that follows a click on a link
  // to "#". That happens on plain pages, which the router's tests compare with.
  "apz.paint_skipping.enabled": false,
}

/** The browser that WebKit's driver starts. Debian keeps it among the libraries. */
const findMiniBrowser = () =>
  readdirSync("/usr/lib")
    .map(folder => join("/usr/lib", folder, "webkit2gtk-4.1/MiniBrowser"))
    .find(path => existsSync(path)) ?? "MiniBrowser"

export async function launchBrowser(name, flags = [COLLECTION_FLAG]) {
  const executablePath = requireProgram(name)
  if (name === "webkit") {
    const { launchWebKit } = await import("./webkit/browser.js")
    return launchWebKit(executablePath, findMiniBrowser())
  }
  return name === "firefox"
    ? puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox: FIREFOX_SETTINGS })
    : puppeteer.launch({ executablePath, args: [...CHROMIUM_FLAGS, ...flags] })
}
