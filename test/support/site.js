// One small site, served as plain pages and as an app with a router, for comparing the two.
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { createServer } from "node:http"

/** Each block is 1,000 pixels high, so "#one" is at 1,000, "#é" at 2,000 and so on. */
const CONTENT = `
  <div><h1>NAME</h1></div>
  <div><p id="one">one</p><button id="in-one">in one</button></div>
  <div id="é"></div>
  <div><a name="old" style="display: block; height: 9px"></a></div>
  <div id="%41"></div>
  <div id="A"></div>
  <div><details><summary style="height: 100px">more</summary><p id="folded">folded</p></details></div>
  <div><input name="field" aria-label="field"></div>
  <div id="100%"></div>
  <div id="spaced" style="scroll-margin-top: 60px"></div>
  <div></div>`

const STYLE = `
  body, h1, p { margin: 0 }
  section > div { height: 1000px; width: 3000px }
  nav { position: fixed; top: 0; left: 300px; z-index: 1 }
  .inner main { height: 100vh; overflow: auto }`

/** A page with a lock stays out of the back-forward cache, where Firefox's driver loses track of it. */
const STAY_UNCACHED = `navigator.locks?.request("" + Math.random(), () => new Promise(() => {})).catch(() => {})`

const appScript = options => `
  import * as nyooom from "/nyooom.js"
  const { createRouter, html, unsafeHTML } = nyooom
  const Page = name => () => html.section(unsafeHTML(${JSON.stringify(CONTENT)}.replace("NAME", name)))
  Object.assign(globalThis, { nyooom, router: createRouter(${JSON.stringify(options)}) })
  document.querySelector("main").append(
    router.view({ "/a": Page("a"), "/b": Page("b"), "/c": Page("c"), "*": Page("missing") }),
  )`

/**
 * Addresses are "/KIND/RUN/PAGE". KIND is "plain", "router", "hash", or "inner" for a router in a
 * `main` that scrolls. RUN is any word, and keeps one test's history apart from another's.
 */
function pageFor(path) {
  const [, kind, run, name] = path.split("/")
  const options = kind === "hash" ? { hash: true } : { base: `/${kind}/${run}` }
  const isPlain = kind === "plain"
  return `<!doctype html><meta charset="utf-8"><title>Site</title><link rel="icon" href="data:,">
    <script>${STAY_UNCACHED}</script><style>${STYLE}</style><body class="${kind}"><nav></nav>
    <main>${isPlain ? `<section>${CONTENT.replace("NAME", name)}</section>` : ""}</main>
    ${isPlain ? "" : `<script type="module">${appScript(options)}</script>`}`
}

export async function serveSite() {
  const library = readFileSync(new URL("../../dist/nyooom.min.js", import.meta.url))
  const server = createServer(({ url }, response) => {
    const isScript = url === "/nyooom.js"
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html")
    response.end(isScript ? library : pageFor(url.split("?")[0]))
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}
