// Pages from a real server. The script is held back until the test calls `start`, so a user acts first.
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { createServer } from "node:http"
import { build } from "esbuild"
import { afterAll, beforeAll, expect, test } from "vitest"
import * as nyooom from "../../dist/index.js"
import { renderPage } from "../../dist/server.js"
import { browserName, expectTexts, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

const STRICT =
  "default-src 'none'; img-src 'self'; script-src 'self'; require-trusted-types-for 'script'; trusted-types nyooom"

/** A minute of silence, as a file that every engine can play. */
function createSound() {
  const samples = 8000 * 60
  const file = Buffer.alloc(44 + samples, 128)
  file.write("RIFF....WAVEfmt ", 0)
  file.write("data", 36)
  for (const [offset, value] of [
    [4, 36 + samples],
    [16, 16],
    [20, 0x10001],
    [24, 8000],
    [28, 8000],
    [32, 0x80001],
    [40, samples],
  ])
    file.writeUInt32LE(value, offset)
  return file
}

const routes = new Map([
  ["/nyooom.js", ["text/javascript", readFileSync("dist/nyooom.min.js")]],
  ["/frame", ["text/html", "<input>"]],
  [
    "/sized.svg",
    ["image/svg+xml", '<svg xmlns="http://www.w3.org/2000/svg" width="5" height="5"/>'],
  ],
  ["/bare.svg", ["image/svg+xml", '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>']],
  ["/sound", ["audio/wav", createSound()]],
])
const server = createServer(({ url }, response) => {
  const [type = "text/plain", content = "", headers] = routes.get(url) ?? []
  response
    .writeHead(200, {
      "content-type": `${type}; charset=utf-8`,
      "content-length": Buffer.byteLength(content),
      "cache-control": "no-store",
      ...headers,
    })
    .end(content)
})
beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"))
afterAll(() => {
  server.close()
  server.closeAllConnections()
})

/** `App` runs on both sides, and gets the library, an object for its state, and `data`. */
async function open(App, { data = null, style = "", headers, prepare } = {}) {
  const { head, body } = await renderPage(() => App(nyooom, {}, data))
  const script = `
    import * as nyooom from "/nyooom.js"
    globalThis.violations = []
    addEventListener("securitypolicyviolation", event => violations.push(event.violatedDirective))
    globalThis.start = () => nyooom.hydrate(document.body, () => (${App})(nyooom, (globalThis.state = {}), null)).then(() => {})`
  const shell = `<!doctype html><html><head>${head}${style && `<style>${style}</style>`}<script type="module" src="/app.js"></script></head><body>${body}</body></html>`
  routes.set("/app.js", ["text/javascript", script]).set("/", ["text/html", shell, headers])
  return openTab(`http://127.0.0.1:${server.address().port}/`, prepare)
}

test("a video plays on, and a frame, an animation, a popover and a scroll position stay", async () => {
  const page = await open(
    ({ each, html, observable, template, unsafeHTML, when }, state) => {
      state.word = observable("before")
      const Frame = template(slot => html.iframe({ src: slot(src => src) }))
      return html.main(
        html.h1({ class: ["fading", state.word], style: { color: "red" } }, state.word),
        when(true, () => html.video({ src: "/sound", muted: true, loop: true })),
        each(["/frame"], Frame),
        html.iframe({ srcdoc: unsafeHTML("<input>") }),
        unsafeHTML('<iframe src="/frame"></iframe>'),
        html.button({ id: "open", popovertarget: "tip", click: () => {} }, "Open"),
        html.div({ id: "tip", popover: "manual" }, "Tip"),
        html.div(
          { id: "scroller" },
          each([...Array(50).keys()], line => html.p(line)),
        ),
        html.script("globalThis.runs = (globalThis.runs ?? 0) + 1"),
      )
    },
    {
      style:
        "@keyframes fade { from { opacity: 0 } } .fading { animation: fade 1ms forwards } #scroller { height: 50px; overflow: auto }",
    },
  )
  await page.click("#open")
  await page.evaluate(async () => {
    globalThis.video = document.querySelector("video")
    globalThis.heading = document.querySelector("h1")
    await video.play()
    globalThis.animation = await heading.getAnimations()[0].finished
    for (let index = 0; index < 3; index++)
      frames[index].document.querySelector("input").value = "typed"
    scroller.scrollTop = 120
    globalThis.events = []
    for (const type of ["pause", "emptied", "load"])
      document.addEventListener(type, () => events.push(type), true)
    await start()
    state.word.value = "after"
  })
  await expectTexts(page, "h1", ["after"])
  // By the time that the video has played on, whatever was set off has happened.
  const readTime = () => page.evaluate(() => video.currentTime)
  const time = await readTime()
  await expect.poll(readTime).toBeGreaterThan(time + 0.2)
  expect(
    await page.evaluate(() => ({
      events,
      frames: [0, 1, 2].map(index => frames[index].document.querySelector("input").value),
      isSameAnimation: heading.getAnimations()[0] === animation && animation.playState,
      isOpen: tip.matches(":popover-open"),
      scrolled: scroller.scrollTop,
      runs,
    })),
  ).toEqual({
    events: [],
    frames: ["typed", "typed", "typed"],
    isSameAnimation: "finished",
    isOpen: true,
    scrolled: 120,
    runs: 1,
  })
})

test("listeners hear of images that loaded or failed before the script came", async () => {
  const page = await open(({ html }, state) => {
    state.heard = []
    const sources = [
      { src: "/sized.svg" },
      { src: "/bare.svg" },
      { src: "/missing" },
      { srcset: "/missing 1x" },
      {},
    ]
    return html.main(
      { error: () => state.heard.push("bubbled") },
      sources.map((source, index) => {
        const hear = ({ type }) => state.heard.push(`${index} ${type}`)
        return html.img(source, { load: hear, error: hear })
      }),
    )
  })
  await page.evaluate(() => start())
  await expect
    .poll(() => page.evaluate(() => state.heard.sort()))
    .toEqual(["0 load", "1 load", "2 error", "3 error"])
})

test("a video that the user has unmuted keeps its sound, and follows later writes", async () => {
  const page = await open(({ html, observable }, state) => {
    state.isMuted = observable(true)
    return html.video({ muted: state.isMuted })
  })
  const muted = await page.evaluate(async () => {
    const video = document.querySelector("video")
    video.muted = false
    await start()
    const seen = [video.muted]
    for (const isMuted of [false, true]) {
      state.isMuted.value = isMuted
      await Promise.resolve()
      seen.push(video.muted)
    }
    return seen
  })
  expect(muted).toEqual([false, false, true])
})

test("selected text stays selected, across fixed and live text", async () => {
  const page = await open(({ html, observable, text }, state) => {
    state.name = observable("Ada")
    return [
      html.p("Hello, ", state.name, " and ", text(observable("Grace")), "!"),
      html.p(state.name),
    ]
  })
  for (const [from, to, expected] of [
    [2, 9, "llo, Ad"],
    [8, 17, "da and Gr"],
    [16, 21, "race!"],
    [0, 21, "Hello, Ada and Grace!"],
  ]) {
    await page.reload()
    const selected = await page.evaluate(
      async (from, to) => {
        const words = document.querySelector("p").firstChild
        getSelection().setBaseAndExtent(words, from, words, to)
        await start()
        return `${getSelection()}`
      },
      from,
      to,
    )
    expect(selected).toBe(expected)
  }
})

function Form({ html, observable }, state) {
  for (const [key, value] of Object.entries({
    name: "A",
    note: "n",
    gift: true,
    size: "s",
    pick: "a",
    open: false,
  }))
    state[key] = observable(value)
  return html.form(
    html.input({ id: "name", value: state.name }),
    html.textarea({ value: state.note }),
    html.input({ id: "gift", type: "checkbox", checked: state.gift }),
    ["l", "s"].map(value => html.input({ type: "radio", name: "size", value, group: state.size })),
    html.select({ value: state.pick }, html.option("a"), html.option("b")),
    html.details({ open: state.open }, html.summary("More")),
    html.output(state.name),
  )
}

const readState = () => Object.values(state).map(({ value }) => value)

test("what was typed, ticked and chosen goes into the Observables, and the caret stays", async () => {
  const page = await open(Form)
  await page.focus("textarea")
  for (const key of ["End", "o"]) await page.keyboard.press(key)
  for (const selector of ["#gift", "[value=l]", "summary"]) await page.click(selector)
  await page.focus("select")
  await page.keyboard.press("ArrowDown")
  await page.focus("#name")
  for (const key of ["End", "d", "a", "ArrowLeft"]) await page.keyboard.press(key)
  await page.evaluate(() => start())
  expect(await page.evaluate(readState)).toEqual(["Ada", "no", false, "l", "b", true])
  await page.keyboard.press("!")
  await expectTexts(page, "output", ["Ad!a"])
})

test.each([
  ["#name", 0, "A"],
  ["textarea", 1, "n"],
])("a composition in %s goes on", async (selector, index, first) => {
  const page = await open(Form)
  await page.focus(selector)
  await page.keyboard.press("End")
  // Only Chromium's driver has an IME. Elsewhere, this checks for the writes that would end one.
  const session = browserName === "chromium" && (await page.createCDPSession())
  const compose = text =>
    session.send("Input.imeSetComposition", {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    })
  await (session ? compose("k") : page.keyboard.press("k"))
  const disturbances = await page.evaluate(async () => {
    const [field, seen] = [document.activeElement, []]
    const prototype = Object.getPrototypeOf(field)
    for (const name of ["value", "defaultValue", "setSelectionRange"]) {
      const original = Object.getOwnPropertyDescriptor(prototype, name)
      const slot = original.set ? "set" : "value"
      Object.defineProperty(prototype, name, {
        ...original,
        [slot](...values) {
          if (this === field) seen.push(name)
          return original[slot].apply(this, values)
        },
      })
    }
    for (const type of ["blur", "compositionend"])
      field.addEventListener(type, () => seen.push(type))
    await start()
    return seen
  })
  expect([disturbances, (await page.evaluate(readState))[index]]).toEqual([[], `${first}k`])
  if (!session) return
  await compose("か")
  await session.send("Input.insertText", { text: "科" })
  expect((await page.evaluate(readState))[index]).toBe(`${first}科`)
})

test("a click counts whose button went down before the script came", async () => {
  const page = await open(({ html, observable, when }) => {
    const count = observable(0)
    return when(true, () => html.button({ click: () => count.value++ }, "(", count, ")"))
  })
  await page.evaluate(() => addEventListener("mousedown", start, { once: true }))
  await page.click("button")
  await expectTexts(page, "button", ["(1)"])
})

test("a row is kept, with its focus and text, where the parser has added a tbody", async () => {
  const page = await open(({ each, html, observable }, state) => {
    state.name = observable("")
    return html.table(each([1], () => html.tr(html.td(html.input({ value: state.name })))))
  })
  await page.type("input", "Ad")
  await page.evaluate(() => start())
  await page.keyboard.press("a")
  expect(
    await page.evaluate(() => [state.name.value, document.querySelectorAll("table > tr").length]),
  ).toEqual(["Ada", 1])
})

test("users' text stays text, under a strict CSP with Trusted Types", async () => {
  const words = `</script></title><!--<script>"'><img src=x onerror=alert(1)> data-ny="0" &amp; \u2028 $&`
  const page = await open(
    ({ each, given, head, html, lazy, resource, unsafeHTML }, state, data) => {
      state.words = resource(() => data ?? "loaded again", { key: "</script>" })
      globalThis.Part ??= lazy(async () => () => unsafeHTML("<b>raw</b>"))
      return given(state.words, words => [
        head(html.title(words), html.meta({ name: "description", content: words })),
        each(
          () => [words.value],
          word => html.p({ title: word, contenteditable: true }, word),
        ),
        html.userCard({ title: words }, html.p(words)),
        html.div({ ".innerHTML": unsafeHTML("<b>raw</b>") }),
        html.script({ type: "application/json" }, "[", 1, "]"),
        Part(),
      ])
    },
    { data: words, headers: { "content-security-policy": STRICT } },
  )
  const read = () => ({
    texts: [
      ...[...document.querySelectorAll("title, p")].map(element => element.textContent),
      ...[...document.querySelectorAll("[title]")].map(element => element.title),
      document.querySelector("meta").content,
    ],
    others: [...document.querySelectorAll("img, b")].map(element => element.localName),
    violations,
  })
  const expected = { texts: Array(6).fill(words), others: ["b", "b"], violations: [] }
  expect(await page.evaluate(read)).toEqual(expected)
  const lost = await page.evaluate(async () => {
    const served = [...document.body.querySelectorAll(':not([data-ny=""])')]
    await start()
    return served.filter(element => !element.isConnected).length
  })
  expect([lost, await page.evaluate(() => state.words.value), await page.evaluate(read)]).toEqual([
    0,
    words,
    expected,
  ])
})

test("styles that a strict CSP has blocked in the markup apply once the page is live", async () => {
  const App = ({ html }) => [html.p({ style: "height: 7px;" }), html.p({ style: { height: 8 } })]
  const page = await open(App, {
    headers: { "content-security-policy": STRICT },
    // Firefox's driver reports each blocked attribute as an uncaught error.
    prepare: tab => browserName === "firefox" && tab.removeAllListeners("pageerror"),
  })
  await page.evaluate(() => start())
  expect(
    await page.evaluate(() => [...document.body.children].map(one => one.offsetHeight)),
  ).toEqual([7, 8])
})

test.each(["equal", "different"])(
  "random trees hydrated from %s data equal a fresh render",
  { timeout: 180_000 },
  async kind => {
    const { outputFiles } = await build({
      entryPoints: ["test/support/random-trees.js"],
      bundle: true,
      globalName: "trees",
      write: false,
    })
    routes.set("/trees.js", ["text/javascript", outputFiles[0].text])
    routes.set("/", ["text/html", '<!doctype html><script src="/trees.js"></script><body>'])
    const page = await openTab(`http://127.0.0.1:${server.address().port}/`)
    // In batches, since a driver gives up on a script that runs for long.
    for (let seed = 1; seed <= Number(process.env.HYDRATE_BATCHES ?? 5); seed++) {
      const check = (kind, seed) => trees.findFailure(kind, { seed, numRuns: 30 })
      expect(await page.evaluate(check, kind, seed)).toBeNull()
    }
  },
)
