import { once } from "node:events"

/** Gives the extension that passes edits between all servers with the same Redis. */
export async function connectToRedis(address) {
  if (!/^rediss?:\/\//.test(address) || !URL.canParse(address))
    throw new Error("REDIS_URL has to look like redis://127.0.0.1:6379.")
  const url = new URL(address)
  // Imported here, so that a single server runs without this package.
  const { Redis } = await import("@hocuspocus/extension-redis")
  const extension = new Redis({
    host: url.hostname,
    port: Number(url.port || 6379),
    options: {
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
      tls: url.protocol === "rediss:" ? {} : undefined,
      // While Redis is away, commands wait. A failed one would end the process.
      maxRetriesPerRequest: null,
    },
  })
  for (const client of [extension.pub, extension.sub])
    client.on("error", error => console.error(`Redis: ${error.message}`))
  await once(extension.pub, "ready").catch(error => {
    throw new Error(`Redis at ${url.host}, from REDIS_URL, cannot be used: ${error.message}`)
  })

  // Redis keeps no messages. So after each break, have the servers compare their documents.
  extension.sub.on("ready", async () => {
    // The answer comes after the subscriptions have been renewed.
    await extension.sub.ping()
    for (const [documentName, document] of extension.instance?.documents ?? [])
      extension.onChange({ documentName, document })
  })
  return extension
}
