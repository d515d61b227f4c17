// Each scenario runs on plain pages and under the router, and must see the same.
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest"
import { browserName, useBrowser } from "../support/pages.js"
import { serveSite } from "../support/site.js"

const openTab = useBrowser({ keepsTabs: true })
let site
let page
let runs = 0

beforeAll(async () => {
  site = await serveSite()
})
beforeEach(async ({ onTestFailed }) => {
  page ??= await openTab()
  onTestFailed(() => (page = undefined))
})
afterAll(() => site.close())

/** In the page: what a user sees, once two frames have let any scrolling happen. */
async function look() {
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame)
  const kind = document.body.className
  const scroller = kind === "inner" ? document.querySelector("main") : document.documentElement
  const address = location.href.slice(location.origin.length).split("/").at(-1)
  return {
    page: document.querySelector("h1").textContent,
    address,
    top: Math.round(scroller.scrollTop),
    left: Math.round(scroller.scrollLeft),
    target: document.querySelector(":target")?.id ?? null,
    focus: document.activeElement.id,
    isUnfolded: document.querySelector("details").open,
    isFirstLoad: !!globalThis.isFirstLoad,
  }
}

/** In the page: puts one link in the menu. `markup` has HREF for the address. */
function addLink(to, markup) {
  const isHashed = document.body.className === "hash" && !to.startsWith("#")
  const href = isHashed ? `#/${to}` : to
  document.querySelector("nav").innerHTML = markup.replace("HREF", href)
}

const LINK = '<a id="link" href="HREF">link</a>'

async function visit(kind, start = "a") {
  const root = `${site.origin}/${kind}/${++runs}/`
  await page.goto(kind === "hash" ? `${root}#/${start}` : root + start)
  await page.waitForSelector("h1")
  await page.evaluate(() => (globalThis.isFirstLoad = true))
  const see = expected => expect.poll(() => page.evaluate(look)).toMatchObject(expected)
  // From a timer, so that the call has returned before a plain page is left.
  const run = code => page.evaluate(`void setTimeout(() => { ${code} })`)
  return {
    see,
    run,
    kind,
    /** For what only shows that the router did the work, and no load. */
    seeNoLoad: () => kind === "plain" || see({ isFirstLoad: true }),
    back: () => run("history.back()"),
    forward: () => run("history.forward()"),
    reload: () => page.reload(),
    async scroll(top, left = 0) {
      const scroller = kind === "inner" ? 'document.querySelector("main")' : "window"
      await page.evaluate(`${scroller}.scrollTo(${left}, ${top})`)
      await see({ top, left })
    },
    async click(to, markup = LINK) {
      await page.evaluate(addLink, to, markup)
      await page.click("#link")
    },
    async pressEnterOn(to) {
      await page.evaluate(addLink, to, LINK)
      await page.focus("#link")
      await page.keyboard.press("Enter")
    },
  }
}

const SCROLLING = {
  async "a new page starts at the top, and Back and Forward restore"(user) {
    await user.scroll(500, 40)
    await user.click("b")
    await user.see({ page: "b", address: "b", top: 0, left: 0 })
    await user.scroll(700)
    await user.back()
    await user.see({ page: "a", top: 500, left: 40 })
    await user.forward()
    await user.see({ page: "b", top: 700, left: 0 })
    await user.seeNoLoad()
  },

  async "each reload keeps the position, also of the entries around"(user) {
    await user.scroll(800)
    await user.reload()
    await user.see({ top: 800, isFirstLoad: false })
    await user.scroll(300)
    // With a fragment, WebKit's plain pages go there again, while the router keeps the position.
    await user.click(user.kind === "plain" ? "b" : "b#one")
    await user.see({ page: "b", top: user.kind === "plain" ? 0 : 1000 })
    await user.scroll(1500)
    await user.reload()
    await user.see({ page: "b", top: 1500 })
    await user.back()
    await user.see({ page: "a", top: 300 })
  },

  async "Back from a fragment that a script has set restores"(user) {
    await user.scroll(500)
    await user.run('location.hash = "one"')
    await user.see({ address: "a#one", top: 1000 })
    await user.back()
    await user.see({ address: "a", top: 500 })
  },

  async "Back and Forward between fragments restore, and do not jump"(user) {
    await user.scroll(500)
    await user.click("#one")
    await user.see({ address: "a#one", top: 1000 })
    // Firefox undoes a short `scrollTo` that follows any `scrollIntoView`, so this one goes far.
    // On plain pages, Chromium's Back would go to the fragment and not to where a script has been.
    const top = user.kind === "plain" && browserName === "chromium" ? 1000 : 6000
    await user.scroll(top)
    await user.run('location.hash = "é"')
    await user.see({ address: "a#%C3%A9", top: 2000 })
    await user.back()
    await user.see({ address: "a#one", top })
    await user.back()
    await user.see({ address: "a", top: 500 })
    await user.forward()
    await user.see({ address: "a#one", top })
  },
}

const FRAGMENTS = {
  async "a fragment names an id as written, then decoded, or else an anchor"(user) {
    for (const [to, top] of [
      ["#old", 3000],
      ["b#old", 3000],
      ["c#%41", 4000],
      ["b#é", 2000],
      ["c#100%", 8000],
      ["b#field", 0],
      ["c#nothing", 0],
    ]) {
      await user.click(to)
      await user.see({ page: to[0] === "#" ? "a" : to[0], top })
    }
    await user.seeNoLoad()
  },

  async "an empty fragment and #top are the top"(user) {
    for (const to of ["#", "#", "#ToP"]) {
      await user.scroll(500)
      await user.click(to)
      await user.see({ page: "a", top: 0, isFirstLoad: true })
    }
  },

  async "many clicks on an empty fragment add one entry"(user) {
    await user.scroll(500)
    for (const _ of [1, 2, 3]) {
      await user.click("#")
      await user.see({ address: "a#", top: 0 })
    }
    await user.back()
    await user.see({ address: "a", top: 500 })
  },

  async "a fragment that names nothing moves nothing, and leaves the app free to scroll"(user) {
    await user.scroll(500)
    await user.run('location.hash = "tab=2"')
    await user.see({ page: "a", address: "a#tab=2", top: 500 })
    await user.scroll(600)
    await user.click("#nothing")
    await user.see({ page: "a", address: "a#nothing", top: 600 })
    await user.click("b#nothing")
    await user.see({ page: "b", top: 0 })
    await user.scroll(700)
    await user.see({ top: 700 })
  },

  async "a second click on a fragment scrolls again, and adds no entry"(user) {
    for (const top of [100, 200]) {
      await user.scroll(top)
      await user.click("#one")
      await user.see({ top: 1000 })
    }
    await user.back()
    await user.see({ address: "a", top: 100 })
  },

  async "Tab goes on from the fragment, on this page and on a new one"(user) {
    for (const to of ["#one", "b#one"]) {
      await user.pressEnterOn(to)
      await user.see({ page: to === "#one" ? "a" : "b", top: 1000 })
      if (user.kind !== "hash") await user.see({ target: "one" })
      await page.keyboard.press("Tab")
      await user.see({ focus: "in-one" })
    }
  },

  async "a fragment's element leaves room for its scroll margin"(user) {
    await user.click("b#spaced")
    await user.see({ page: "b", top: 8940 })
  },

  async "a first visit goes to its fragment"({ kind }) {
    const user = await visit(kind, "b#old")
    await user.see({ page: "b", top: 3000 })
  },
}

const LINKS = {
  async "a link to the page itself goes to the top, and adds no entry"(user) {
    await user.click("b")
    await user.see({ page: "b" })
    await user.scroll(500)
    await user.click("b")
    await user.see({ page: "b", top: 0 })
    await user.back()
    await user.see({ page: "a" })
  },

  async "a listener that stops the click does not stop the link"(user) {
    const stopping = code => `<p onclick="${code}">${LINK}</p>`
    await user.click("b", stopping("event.stopPropagation()"))
    await user.see({ page: "b" })
    await user.click("c", stopping("event.stopImmediatePropagation()"))
    await user.see({ page: "c" })
    await page.evaluate(() =>
      document.addEventListener("click", event => event.stopPropagation(), true),
    )
    await user.click("a")
    await user.see({ page: "a" })
    await user.seeNoLoad()
  },

  async "a prevented click, and a link that is being edited, lead nowhere"(user) {
    for (const markup of [
      `<p onclick="event.stopPropagation(); event.preventDefault()">${LINK}</p>`,
      `<p onclick="event.stopImmediatePropagation(); event.preventDefault()">${LINK}</p>`,
      `<p contenteditable>${LINK}</p>`,
    ]) {
      await user.click("b", markup)
      await user.see({ page: "a", address: "a", isFirstLoad: true })
    }
  },

  async "a checkbox, a label or a summary inside a link takes the click"(user) {
    for (const [control, isOn] of [
      ['<input id="link" type="checkbox">', ":checked"],
      ['<label><b id="link">label</b><input type="radio"></label>', ":checked"],
      ['<details><summary id="link">more</summary></details>', "[open]"],
    ]) {
      await user.click("b", `<a href="HREF">${control}</a>`)
      await page.waitForSelector(`nav ${isOn}`)
      await user.see({ page: "a", address: "a", isFirstLoad: true })
    }
  },

  async "links of every kind are followed"(user) {
    const shape = '<rect id="link" width="40" height="20"/>'
    for (const [to, markup] of [
      ["b", `<svg width="40" height="20"><a href="HREF">${shape}</a></svg>`],
      ["c", `<svg width="40" height="20"><a xlink:href="HREF">${shape}</a></svg>`],
      ["b", '<a href="HREF" target="_SELF"><b id="link">link</b></a>'],
      ["c", `<p contenteditable><span contenteditable="false">${LINK}</span></p>`],
    ]) {
      await user.click(to, markup)
      await user.see({ page: to, address: to })
    }
    await user.seeNoLoad()
  },
}

describe.each([
  ["plain", { ...SCROLLING, ...FRAGMENTS, ...LINKS }],
  ["router", { ...SCROLLING, ...FRAGMENTS, ...LINKS }],
  ["hash", { ...SCROLLING, ...FRAGMENTS, ...LINKS }],
  ["inner", SCROLLING],
])("%s", (kind, scenarios) => {
  test.each(Object.entries(scenarios))("%s", async (_, run) => run(await visit(kind)))
})

test.each(["plain", "router", "hash"])("%s: a fragment unfolds its details", async kind => {
  const user = await visit(kind)
  await user.click("b#folded")
  await user.see({ page: "b", top: 6100, isUnfolded: true })
})

test.each(["plain", "router"])("%s: a link to a piece of text loads its page", async kind => {
  const user = await visit(kind)
  await user.click("b#one:~:text=absent")
  await user.see({ page: "b", isFirstLoad: false })
})

// The other engines ask the user before they open such an address.
test.runIf(browserName === "chromium")("an address may have a user name and password", async () => {
  await page.goto(`${site.origin.replace("//", "//user:secret@")}/router/${++runs}/a`)
  await page.waitForSelector("h1")
  await page.evaluate(addLink, "b#one", LINK)
  await page.click("#link")
  const expected = { page: "b", address: "b#one", top: 1000, target: "one" }
  await expect.poll(() => page.evaluate(look)).toMatchObject(expected)
})

// Safari allows too few changes of the history for this to be quick.
test.runIf(browserName === "chromium")(
  "a list keeps its position after 100 visits to its items",
  async () => {
    const user = await visit("router")
    await user.scroll(800)
    await page.evaluate(async () => {
      router.navigate("/b")
      for (let visit = 0; visit < 100; visit++) {
        router.navigate(`/b?${visit}`)
        // Past 50 entries the browser would drop the list's own.
        if (visit % 25 < 24) continue
        history.go(-26)
        await new Promise(resolve => addEventListener("popstate", resolve, { once: true }))
        if (visit < 99) router.navigate("/b")
      }
    })
    await user.see({ page: "a", top: 800 })
    await user.reload()
    await user.see({ page: "a", top: 800, isFirstLoad: false })
  },
)
