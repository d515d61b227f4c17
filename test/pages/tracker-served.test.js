// The pages that the tracker's server sends, and their hydration, started as a user starts it.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { beforeAll, describe, expect, test } from "vitest"
import { browserName, expectTexts, useBrowser } from "../support/pages.js"

const openTab = useBrowser()
const FIRST = "Search is slow on large accounts"

/** The app sets this attribute, so it shows that the server's page has come to life. */
const untilLive = page => page.waitForSelector("[data-theme]")

describe.each(["development", "production"])("served in %s", mode => {
  let origin
  beforeAll(async () => {
    const server = spawn(process.execPath, ["examples/tracker/start.js", `--${mode}`], {
      env: { ...process.env, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
    })
    origin = `${await once(server.stdout, "data")}`.match(/http:[^ ]+\d/)[0]
    return () => server.kill()
  }, 120_000)

  test.each([
    ["/?label=bug", 200, "Issues", "14 found"],
    ["/issues/1", 200, FIRST, "Seen in the search view"],
    ["/settings/network", 200, "Network", "answer slowly"],
    ["/issues/999", 404, "Nothing here", "Back to the issues"],
    ["/nowhere/$&", 404, "Nothing here", "Back to the issues"],
  ])("%s comes whole, with the status %i and its title", async (path, status, title, words) => {
    const response = await fetch(origin + path)
    const markup = await response.text()
    const titles = [...markup.matchAll(/<title.*?>(.*?)</g)].map(match => match[1])
    expect([response.status, titles]).toEqual([status, [`${title} · Tracker`]])
    expect(markup).toContain(words)
    expect(markup).not.toContain("Loading")
  })

  test("an old address redirects, on the server and in the browser", async () => {
    const response = await fetch(`${origin}/issues`, { redirect: "manual" })
    expect([response.status, response.headers.get("location")]).toEqual([302, "/"])
    const page = await openTab(`${origin}/nowhere`)
    await untilLive(page)
    await page.$eval("main a", link => Object.assign(link, { href: "/issues" }).click())
    await expectTexts(page, "h1", ["Issues"])
    expect(await page.evaluate(() => location.pathname)).toBe("/")
  })

  test("a page comes to life with its data, and titles follow the links", async () => {
    const page = await openTab(`${origin}/issues/1`)
    await untilLive(page)
    await expectTexts(page, "h1, title", [`${FIRST} · Tracker`, FIRST])
    await page.click('nav [href="/settings"]')
    await expect.poll(() => page.evaluate(() => document.title)).toMatch(/^(?!Search).+ · Tracker$/)
  })

  // WebKit's driver cannot run a script ahead of the page's own.
  const PATHS = ["/", "/issues/2", "/issues/13", "/issues/999", "/issues/new", "/settings/network"]
  test.runIf(browserName !== "webkit").each(PATHS)(
    "%s keeps each of the server's elements, and loads no data again",
    async path => {
      const page = await openTab(origin + path, tab =>
        tab.evaluateOnNewDocument(() => {
          // Module scripts run after this first change of the state.
          const note = () =>
            (globalThis.served = [...document.querySelectorAll("[data-ny]:not(script)")])
          document.addEventListener("readystatechange", note, { once: true })
        }),
      )
      await untilLive(page)
      const [count, lost, requests, titles] = await page.evaluate(() => [
        served.length,
        served.filter(element => !element.isConnected).length,
        performance.getEntriesByType("resource").filter(({ name }) => name.includes("/api/"))
          .length,
        document.querySelectorAll("title").length,
      ])
      expect([count > 9, lost, requests, titles]).toEqual([true, 0, 0, 1])
    },
  )
})
