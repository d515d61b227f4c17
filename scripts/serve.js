import { startBoard } from "../examples/board/server/server.js"
import { startTracker } from "../examples/tracker/servers.js"
import { EXAMPLE_FOLDERS, serveFolders } from "./static-server.js"

const port = Number(process.env.PORT ?? 8080)

// The board and the tracker have servers of their own, which the gallery reaches by these paths.
const board = await startBoard({ port: port === 0 ? 0 : undefined })
const redirects = {
  "/board": board.editLink,
  "/board/view": board.viewLink,
  "/tracker": (await startTracker()).origin,
}
const { origin } = await serveFolders(EXAMPLE_FOLDERS, { port, redirects }).catch(error => {
  if (error.code !== "EADDRINUSE") throw error
  console.log(`Port ${port} is taken, so a free one is used.`)
  return serveFolders(EXAMPLE_FOLDERS, { redirects })
})
console.log(`The examples are at ${origin}/examples/`)
