// One server for the JSON, the assets and the pages. It knows no routes: those are in src/app.ts.
import { once } from "node:events"
import { createServer } from "node:http"
import { createAPI } from "./api-server.js"
import { inDevelopment, inProduction } from "./assets.js"

async function sendPage(request, response, { shell, app }) {
  // A visitor who leaves ends the loads of their page.
  const leaving = new AbortController()
  response.on("close", () => leaving.abort())
  const page = await app.render(request.url, leaving.signal)
  if (page.redirect) return response.writeHead(page.status, { location: page.redirect }).end()
  // With a function, `replace` gives no meaning to a `$` in the page.
  const markup = shell.replace(/<!--(head|body)-->/g, (_, part) => page[part])
  response.writeHead(page.status, { "content-type": "text/html; charset=utf-8" }).end(markup)
}

/** Starts the tracker on loopback. With `production`, it is built first and served without Vite. */
export async function startTracker({ port = 0, production = false } = {}) {
  const server = createServer()
  const answerAPI = createAPI()
  const assets = await (production ? inProduction() : inDevelopment(server))
  await once(server.listen(port, "127.0.0.1"), "listening")
  const origin = `http://127.0.0.1:${server.address().port}`

  async function answerPage(request, response) {
    try {
      const loaded = await assets.load(request.url)
      loaded.app.setAPIOrigin(origin)
      await sendPage(request, response, loaded)
    } catch (error) {
      if (response.destroyed) return
      console.error(error)
      response.writeHead(500, { "content-type": "text/plain" }).end("The page could not be made.")
    }
  }

  server.on("request", (request, response) => {
    if (request.url.startsWith("/api/")) answerAPI(request, response)
    else assets.serve(request, response, () => answerPage(request, response))
  })
  return {
    origin,
    async close() {
      await assets.close()
      server.close()
      server.closeAllConnections()
    },
  }
}
