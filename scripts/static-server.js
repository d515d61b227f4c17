import { once } from "node:events"
import { createServer } from "node:http"
import { fileURLToPath } from "node:url"
import sirv from "sirv"

/**
 * Serves the named folders of this project on localhost, each under its own path.
 * Port 0 picks a free one.
 */
export async function serveFolders(folders, { port = 0, headers = {}, redirects = {} } = {}) {
  const routes = folders.map(folder => [
    `/${folder}/`,
    sirv(fileURLToPath(new URL(`../${folder}`, import.meta.url)), { dev: true }),
  ])
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value)
    const [prefix, serve] = routes.find(([path]) => request.url.startsWith(path)) ?? []
    if (request.url === "/" || Object.hasOwn(redirects, request.url)) {
      response.writeHead(302, { location: redirects[request.url] ?? routes[0][0] }).end()
    } else if (serve) {
      request.url = request.url.slice(prefix.length - 1)
      serve(request, response)
    } else {
      response.writeHead(request.url === "/favicon.ico" ? 204 : 404).end()
    }
  })
  await once(server.listen(port, "127.0.0.1"), "listening")
  return {
    origin: `http://localhost:${server.address().port}`,
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}

export const EXAMPLE_FOLDERS = [
  "examples",
  "dist",
  "node_modules/todomvc-app-css",
  "node_modules/sugar-high",
]
