// The board's server, with clients that are free to do what its page does not offer.
import { readdirSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { flush } from "nyooom"
import { describe, expect, test } from "vitest"
import { connectClient, EDIT, startServer, VIEW } from "../support/board.js"
import { browserName } from "../support/pages.js"

async function save(client, ...items) {
  for (const item of items) {
    client.values.items.push(item)
    flush()
  }
  await client.settled()
}

async function itemsAt(server) {
  const client = connectClient(server)
  await client.settled()
  flush()
  return [...client.values.items]
}

// No browser takes part, so one run is enough.
describe.runIf(browserName === "chromium")("the board's server", () => {
  test("has each confirmed edit in its files when it is killed, and folds them", async () => {
    const server = await startServer()
    const client = connectClient(server)
    await client.settled()
    const numbers = Array.from({ length: 450 }, (_, index) => index)
    await save(client, ...numbers)
    await server.kill()
    client.close()
    expect(readdirSync(server.folder).length).toBeLessThan(60)
    writeFileSync(join(server.folder, "cut-short.part"), "half")
    expect(await itemsAt(await server.restart())).toEqual(numbers)
  })

  test.each([
    ["a wrong token", "wrong", "board"],
    ["no token", "", "board"],
    ["another document's name", EDIT, "other"],
  ])("gives nothing for %s, and takes nothing", async (_, token, name) => {
    const server = await startServer()
    await save(connectClient(server), "secret")
    let isRefused = false
    const onAuthenticationFailed = () => (isRefused = true)
    const guest = connectClient(server, token, { name, onAuthenticationFailed })
    guest.values.items.push("own")
    await expect.poll(() => isRefused).toBe(true)
    await save(connectClient(server), "later")
    expect((await itemsAt(server)).sort()).toEqual(["later", "secret"])
    expect([...guest.values.items]).toEqual(["own"])
  })

  test("takes no edit from the read-only token, made before or after it connects", async () => {
    const server = await startServer()
    const editor = connectClient(server)
    await save(editor, "kept")
    const viewer = connectClient(server, VIEW)
    viewer.values.items.push("before")
    await expect.poll(() => viewer.values.items.includes("kept")).toBe(true)
    viewer.values.items = ["after"]
    flush()

    // Messages are handled in order, so the edits have been once this one has come through.
    viewer.provider.setAwarenessField("isDone", true)
    const others = () => [...editor.provider.awareness.getStates().values()]
    await expect.poll(others).toContainEqual({ isDone: true })
    expect(await itemsAt(server)).toEqual(["kept"])
  })

  test("names a damaged file, and leaves all files as they are", async () => {
    const server = await startServer()
    writeFileSync(join(server.folder, "damaged.update"), "not an update")
    connectClient(server)
    await expect.poll(server.output).toContain("damaged.update could not be read")
    expect(readdirSync(server.folder)).toEqual(["damaged.update"])
  })

  test("stops when it cannot save, and gets the edit at its next start", async () => {
    const server = await startServer()
    const client = connectClient(server)
    await client.settled()
    rmSync(server.folder, { recursive: true })
    client.values.items.push("waiting")
    await server.closed
    expect(server.output()).toContain("cannot save in")
    expect(client.provider.unsyncedChanges).toBe(1)
    const next = await server.restart()
    await client.settled()
    expect(await itemsAt(next)).toEqual(["waiting"])
  })
})
