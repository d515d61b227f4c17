// Where the code comes from. `serve` answers a request for a file or calls `next`, and `load` gives
// the page's shell and the module src/server.ts.
import { readdir, readFile } from "node:fs/promises"
import { extname, join } from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"
import { build, createServer } from "vite"

const root = fileURLToPath(new URL(".", import.meta.url))
const config = { root, configFile: false, logLevel: "error" }

/** Vite compiles both sides on demand, so an edit shows at the next request. */
export async function inDevelopment(server) {
  const vite = await createServer({
    ...config,
    appType: "custom",
    server: { middlewareMode: true, hmr: { server } },
  })
  return {
    serve: vite.middlewares,
    load: async () => ({
      shell: await vite.transformIndexHtml("/", await readFile(join(root, "index.html"), "utf8")),
      app: await vite.ssrLoadModule("/src/server.ts"),
    }),
    close: () => vite.close(),
  }
}

const TYPES = { ".js": "text/javascript", ".css": "text/css" }

/** Builds both sides into dist/, and serves those files. */
export async function inProduction() {
  const [browser, server] = [join(root, "dist/browser"), join(root, "dist/server")]
  await build({ ...config, build: { outDir: browser } })
  await build({ ...config, build: { outDir: server, ssr: "src/server.ts" } })
  const shell = await readFile(join(browser, "index.html"), "utf8")
  const app = await import(pathToFileURL(join(server, "server.js")))
  const files = new Map()
  for (const name of await readdir(join(browser, "assets")))
    files.set(`/assets/${name}`, await readFile(join(browser, "assets", name)))
  return {
    serve({ url }, response, next) {
      if (!files.has(url)) return next()
      // A file's name has a hash of its content, so it can be cached for good.
      response.setHeader("cache-control", "max-age=31536000, immutable")
      response.writeHead(200, { "content-type": TYPES[extname(url)] }).end(files.get(url))
    },
    load: () => ({ shell, app }),
    close() {},
  }
}
