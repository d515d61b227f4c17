// What elements fetch, as seen by a server of the test's own.
import { once } from "node:events"
import { createServer } from "node:http"
import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { browserName, useBrowser } from "../support/pages.js"

const openTab = useBrowser()
const requests = []
const server = createServer((request, response) => {
  requests.push({ path: request.url, referrer: request.headers.referer })
  response.writeHead(404).end()
})

beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"))
afterAll(() => {
  server.close()
  server.closeAllConnections()
})

describe.each(["plain", "template"])("%s", way => {
  /** What `build` fetches. An image that is made after it tells when the loads have had their turn. */
  async function fetchedBy(build) {
    const page = await openTab()
    requests.length = 0
    await page.evaluate(`Object.assign(globalThis, nyooom)
      globalThis.at = path => "http://127.0.0.1:${server.address().port}/" + path
      document.body.append(${way === "template" ? `template(${build})()` : `(${build})()`})`)
    await page.evaluate(
      () => new Promise(error => document.body.append(html.img({ src: at("last"), error }))),
    )
    return requests.filter(({ path }) => path !== "/last")
  }

  test("a lazy image far down is not fetched, wherever that key stands", async () => {
    const fetched = await fetchedBy(() =>
      html.div(
        { style: { marginTop: 50_000 } },
        html.img({ src: at("a"), loading: "lazy" }),
        html.img({ srcset: at("b") }, [{ loading: "lazy" }]),
        html.img({ src: observable(at("c")), loading: observable("lazy") }),
        html.img({ ".src": at("d"), ".loading": "lazy" }),
      ),
    )
    expect(fetched).toEqual([])
  })

  test("a later srcset and referrerpolicy count for the only request", async () => {
    await fetchedBy(() =>
      html.img({ src: at("a"), srcset: `${at("b")} 1x`, referrerPolicy: "no-referrer" }),
    )
    await expect
      .poll(() => requests.filter(({ path }) => path !== "/last"))
      .toEqual([{ path: "/b" }])
  })

  test("what is in a noscript is not fetched", async () => {
    const fetched = await fetchedBy(() =>
      html.noscript(
        html.p(html.img({ src: at("image") })),
        html.iframe({ src: at("frame") }),
        html.link({ rel: "stylesheet", href: at("sheet") }),
      ),
    )
    // WebKit starts an image's load in the call that makes it, before there is a noscript.
    expect(fetched.filter(({ path }) => browserName !== "webkit" || path !== "/image")).toEqual([])
  })
})

test("a noscript has the same markup as one that was parsed", async () => {
  const page = await openTab()
  const markup = await page.evaluate(() => {
    const { html } = nyooom
    return document.body.appendChild(html.noscript(html.p({ title: "a" }, "b & c"))).outerHTML
  })
  expect(markup).toBe('<noscript><p title="a">b &amp; c</p></noscript>')
})
