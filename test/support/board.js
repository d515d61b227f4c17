import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { HocuspocusProvider } from "@hocuspocus/provider"
import { SyncedState } from "nyooom/sync"
import { expect, onTestFinished } from "vitest"
import { WebSocket } from "ws"

export const EDIT = "token-to-edit"
export const VIEW = "token-to-view"

/** An empty folder, which goes when the test ends. */
export function makeFolder() {
  const folder = mkdtempSync(join(tmpdir(), "nyooom-board-"))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}

/** Runs a program until the test ends, and resolves once its output matches `sign`. */
export async function startProcess(command, parameters, options, sign) {
  const child = spawn(command, parameters, options)
  const closed = once(child, "close")
  async function kill() {
    child.kill("SIGKILL")
    await closed
  }
  onTestFinished(kill)
  let output = ""
  const match = await new Promise((resolve, reject) => {
    closed.then(() => reject(new Error(`${command} ended early:\n${output}`)), reject)
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", text => {
        output += text
        if (sign.test(output)) resolve(output.match(sign))
      })
  })
  return { match, kill, closed, output: () => output }
}

/** Runs a script of this project, with the board's settings and a free port. */
export const startScript = (path, env, sign) =>
  startProcess(
    process.execPath,
    [fileURLToPath(new URL(`../../${path}`, import.meta.url))],
    {
      env: { ...process.env, PORT: "0", EDIT_TOKEN: EDIT, VIEW_TOKEN: VIEW, REDIS_URL: "", ...env },
    },
    sign,
  )

/** Starts the example as its users do. `restart` starts it again, with the same port and folder. */
export async function startServer({ DATA_FOLDER = makeFolder(), ...rest } = {}) {
  // With this NODE_ENV the page gets the development build, whose warnings fail a test.
  const env = { NODE_ENV: "development", DATA_FOLDER, ...rest }
  const server = await startScript("examples/board/start.js", env, /127\.0\.0\.1:(\d+)\/#token/)
  const port = server.match[1]
  return {
    ...server,
    port,
    folder: DATA_FOLDER,
    restart: () => startServer({ ...env, PORT: port }),
  }
}

/** A device without a browser and without a copy of its own. Its state is a list of `items`. */
export function connectClient(server, token = EDIT, options = {}) {
  const state = new SyncedState({ items: [] }, { text: ["notes"] })
  const provider = new HocuspocusProvider({
    url: `ws://127.0.0.1:${server.port}/sync`,
    name: "board",
    document: state.doc,
    token,
    WebSocketPolyfill: WebSocket,
    delay: 100,
    minDelay: 100,
    maxDelay: 200,
    ...options,
  })
  function close() {
    provider.destroy()
    state.dispose()
  }
  onTestFinished(close)
  /** Resolves when this client has all that the server has, and the server all that it has. */
  const settled = () =>
    expect.poll(() => provider.synced && !provider.unsyncedChanges, { timeout: 40_000 }).toBe(true)
  return { state, values: state.values, provider, close, settled }
}
