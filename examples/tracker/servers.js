import { once } from "node:events"
import { fileURLToPath } from "node:url"
import { createServer } from "vite"
import { createAPI } from "./api-server.js"

/** Starts the JSON server and Vite, both on loopback. */
export async function startTracker({ port = 0 } = {}) {
  const api = createAPI()
  await once(api.listen(0, "127.0.0.1"), "listening")
  const vite = await createServer({
    root: fileURLToPath(new URL(".", import.meta.url)),
    configFile: false,
    logLevel: "error",
    server: {
      host: "127.0.0.1",
      port,
      proxy: { "/api": `http://127.0.0.1:${api.address().port}` },
    },
  })
  await vite.listen()
  return {
    origin: new URL(vite.resolvedUrls.local[0]).origin,
    async close() {
      await vite.close()
      api.close()
      api.closeAllConnections()
    },
  }
}
