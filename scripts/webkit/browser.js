// Starts WebKitGTK under a virtual display, behind as much of Puppeteer's interface as the tests use.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import { WebDriver } from "selenium-webdriver"
import { Executor, HttpClient } from "selenium-webdriver/http/index.js"
import { waitForServer } from "selenium-webdriver/http/util.js"
import { findFreePort } from "selenium-webdriver/net/portprober.js"
import { Tab } from "./tab.js"

/** Milliseconds after which a browser that has not started is asked for again. */
const START_LIMIT = 15_000

/**
 * A script that the driver sends while Back or Forward takes a page from the back-forward cache is
 * never answered, and all later commands wait behind it. So that cache is off.
 */
const FLAGS = ["--automation", "--enable-page-cache=false"]

const stop = child => child.kill() && once(child, "exit")

/** One session, and so one empty profile. Its driver takes one command at a time. */
class Profile {
  #last = Promise.resolve()
  #current
  #home

  constructor(driver, server) {
    this.driver = driver
    this.server = server
  }

  /** Runs `command` in the window `handle`, after all that was asked for earlier. */
  run(handle, command) {
    const result = this.#last.then(async () => {
      if (handle !== this.#current) await this.driver.switchTo().window(handle)
      this.#current = handle
      return command(this.driver)
    })
    this.#last = result.catch(() => {})
    return result
  }

  /** The first window stays blank, so that any tab can be closed. */
  async newPage() {
    this.#home ??= await this.driver.getWindowHandle()
    const handle = await this.run(this.#home, async driver => {
      await driver.switchTo().newWindow("window")
      this.#current = await driver.getWindowHandle()
      return this.#current
    })
    return new Tab(command => this.run(handle, command))
  }

  async close() {
    await this.#last
    await this.driver.quit()
    await stop(this.server)
  }
}

export async function launchWebKit(driverPath, browserPath) {
  const home = mkdtempSync(join(tmpdir(), "nyooom-webkit-"))
  const display = spawn(
    "Xvfb",
    ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x900x24"],
    {
      stdio: ["ignore", "pipe", "ignore"],
    },
  )
  const number = `${await once(display.stdout, "data")}`.trim()
  const env = {
    ...process.env,
    DISPLAY: `:${number}`,
    HOME: home,
    XDG_RUNTIME_DIR: home,
    NO_AT_BRIDGE: "1",
  }
  const servers = []

  // WebKit's driver holds one session at a time, so each profile has a driver of its own.
  async function openProfile() {
    const port = await findFreePort("127.0.0.1")
    const server = spawn(driverPath, ["--host=127.0.0.1", `--port=${port}`], {
      stdio: "ignore",
      env,
    })
    servers.push(server)
    const address = `http://127.0.0.1:${port}`
    await waitForServer(address, 20_000)
    const driver = WebDriver.createSession(new Executor(new HttpClient(address)), {
      "webkitgtk:browserOptions": { binary: browserPath, args: FLAGS },
    })
    await driver.getSession()
    return new Profile(driver, server)
  }
  return {
    // On a busy machine, a start now and then never answers. The next one does.
    async createBrowserContext() {
      const first = openProfile()
      const profile = await Promise.race([
        first,
        setTimeout(START_LIMIT, undefined, { ref: false }),
      ])
      return profile ?? Promise.any([first, openProfile()])
    },
    async close() {
      await Promise.all([...servers, display].map(stop))
      rmSync(home, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}
