// The board example as two servers that share one Redis.
import { once } from "node:events"
import { createServer } from "node:net"
import { flush, snapshot } from "nyooom"
import { expect, test } from "vitest"
import { requireProgram } from "../../scripts/programs.js"
import { connectClient, makeFolder, startProcess, startServer } from "../support/board.js"

/** Redis cannot pick a port itself: to it, port 0 means none. */
async function findFreePort() {
  const probe = createServer()
  await once(probe.listen(0, "127.0.0.1"), "listening")
  const { port } = probe.address()
  await once(probe.close(), "close")
  return port
}

async function startRedis(port) {
  port ??= await findFreePort()
  const settings = { bind: "127.0.0.1", port, save: "", dir: makeFolder(), requirepass: "p@ss" }
  const { kill } = await startProcess(
    requireProgram("redis"),
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]),
    // The name decides what Debian's program is. scripts/programs.js says more.
    { argv0: "redis-server" },
    /Ready to accept connections/,
  )
  return { kill, port, url: `redis://:p%40ss@127.0.0.1:${port}` }
}

/** Unless a folder is given, each server has its own, so that Redis is all that connects them. */
async function startCluster(env) {
  const redis = await startRedis()
  const start = () => startServer({ REDIS_URL: redis.url, ...env })
  const servers = await Promise.all([start(), start()])
  const clients = servers.map(server => connectClient(server))
  for (const client of clients) await client.settled()
  return { redis, servers, clients }
}

function add(client, id) {
  client.values.items.push({ id, notes: "" })
  flush()
}

const itemsOf = client => snapshot(client.values.items)
const idsOf = client => itemsOf(client).map(({ id }) => id)

/** All clients come to have each of `ids` once, and then agree on the order and on every field. */
async function expectAgreement(clients, ids) {
  for (const client of clients)
    await expect.poll(() => idsOf(client).sort()).toEqual(ids.toSorted())
  const versions = () => new Set(clients.map(client => JSON.stringify(itemsOf(client))))
  await expect.poll(() => versions().size).toBe(1)
}

test("clients of two servers converge on items, moves and text", async () => {
  const { clients } = await startCluster()
  const [one, other] = clients
  add(one, "a")
  add(other, "b")
  add(one, "c")
  await expectAgreement(clients, ["a", "b", "c"])

  const [first, second, third] = idsOf(one)
  one.values.items[0].notes = "left"
  other.values.items[0].notes = "right"
  other.values.items.push(other.values.items.shift())
  one.values.items.splice(1, 1)
  await expectAgreement(clients, [first, third])
  expect(idsOf(one)).not.toContain(second)
  expect(itemsOf(one)).toEqual([
    { id: third, notes: "" },
    { id: first, notes: expect.stringMatching(/^(leftright|rightleft)$/) },
  ])
})

test("when one server is killed its client moves over, and it catches up on its return", async () => {
  const { servers, clients } = await startCluster()
  const [stranded, other] = clients
  add(stranded, "before")
  await expectAgreement(clients, ["before"])

  add(stranded, "in flight")
  await servers[0].kill()
  add(stranded, "offline")
  add(other, "meanwhile")
  // A load balancer would do this.
  stranded.provider.configuration.websocketProvider.setConfiguration({
    url: `ws://127.0.0.1:${servers[1].port}/sync`,
  })
  const ids = ["before", "in flight", "offline", "meanwhile"]
  await expectAgreement(clients, ids)

  const fresh = connectClient(await servers[0].restart())
  await expectAgreement([...clients, fresh], ids)
  add(fresh, "after")
  await expectAgreement([...clients, fresh], [...ids, "after"])
})

test("two servers that share a folder keep all, though both are killed, and Redis too", async () => {
  const DATA_FOLDER = makeFolder()
  const { redis, servers, clients } = await startCluster({ DATA_FOLDER })
  // Enough for both to fold the files, at about the same time.
  const ids = Array.from({ length: 500 }, (_, index) => `item ${index}`)
  for (const [index, id] of ids.entries()) add(clients[index % 2], id)
  for (const client of clients) await client.settled()
  await Promise.all([...servers, redis].map(process => process.kill()))

  await expectAgreement([connectClient(await startServer({ DATA_FOLDER }))], ids)
})

test("edits made while Redis is away are saved, and meet when it is back", async () => {
  const { redis, clients } = await startCluster()
  await redis.kill()
  add(clients[0], "a")
  add(clients[1], "b")
  for (const client of clients) await client.settled()
  expect(clients.map(idsOf)).toEqual([["a"], ["b"]])

  await startRedis(redis.port)
  await expectAgreement(clients, ["a", "b"])
})

test("a REDIS_URL that cannot work stops the start, and says why", async () => {
  await expect(startServer({ REDIS_URL: "127.0.0.1" })).rejects.toThrow("has to look like")
  const redis = await startRedis()
  const REDIS_URL = `redis://:wrong@127.0.0.1:${redis.port}`
  await expect(startServer({ REDIS_URL })).rejects.toThrow(/cannot be used: WRONGPASS/)
})
