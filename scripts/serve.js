import { startTracker } from "../examples/tracker/servers.js"
import { EXAMPLE_FOLDERS, serveFolders } from "./static-server.js"

// The tracker has servers of its own, which the gallery reaches through this path.
const redirects = { "/tracker": (await startTracker()).origin }
const port = Number(process.env.PORT ?? 8080)
const { origin } = await serveFolders(EXAMPLE_FOLDERS, { port, redirects }).catch(error => {
  if (error.code !== "EADDRINUSE") throw error
  console.log(`Port ${port} is taken, so a free one is used.`)
  return serveFolders(EXAMPLE_FOLDERS, { redirects })
})
console.log(`The examples are at ${origin}/examples/`)
