import { once } from "node:events"
import { createServer } from "node:http"
import { fileURLToPath } from "node:url"
import { Hocuspocus } from "@hocuspocus/server"
import { WebSocketServer } from "ws"
import { storeInFiles } from "./files.js"
import { servePage } from "./page.js"
import { connectToRedis } from "./redis.js"

const USUAL_PORT = 8083
const EDIT_TOKEN = process.env.EDIT_TOKEN || "demo-edit"
const VIEW_TOKEN = process.env.VIEW_TOKEN || "demo-view"
const DATA_FOLDER = process.env.DATA_FOLDER || fileURLToPath(new URL("../data", import.meta.url))
const { REDIS_URL } = process.env

// A real app would look the token up among its sessions here.
function onAuthenticate({ token, documentName, connectionConfig }) {
  if (documentName !== "board" || ![EDIT_TOKEN, VIEW_TOKEN].includes(token))
    throw Object.assign(new Error("A token was refused."), { reason: "wrong-token" })
  connectionConfig.readOnly = token === VIEW_TOKEN
}

// A browser keeps its copy of the board for one port, so the same port is tried at each start.
async function listen(server, port) {
  try {
    await once(server.listen(port ?? USUAL_PORT, "127.0.0.1"), "listening")
  } catch (error) {
    if (port !== undefined || error.code !== "EADDRINUSE") throw error
    console.log(`Port ${USUAL_PORT} is taken, so the board uses a free one.`)
    await listen(server, 0)
  }
}

/** Serves the page, and Hocuspocus on the same port. It knows nothing of cards, or of nyooom. */
export async function startBoard({ port } = {}) {
  const extensions = [storeInFiles(DATA_FOLDER)]
  if (REDIS_URL) extensions.push(await connectToRedis(REDIS_URL))
  const hocuspocus = new Hocuspocus({ extensions, onAuthenticate })

  // Hocuspocus has a Server class too, but that listens on every address, whatever it is told.
  const server = createServer(await servePage())
  await listen(server, port)
  new WebSocketServer({ server, path: "/sync" }).on("connection", (socket, request) => {
    socket.on("error", console.error)
    hocuspocus.handleConnection(socket, request)
  })

  const link = token =>
    `http://127.0.0.1:${server.address().port}/#${new URLSearchParams({ token })}`
  return { editLink: link(EDIT_TOKEN), viewLink: link(VIEW_TOKEN) }
}
