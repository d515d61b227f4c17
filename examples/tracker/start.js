import { startTracker } from "./servers.js"

const { origin } = await startTracker({ port: Number(process.env.PORT ?? 8082) })
console.log(`The tracker is at ${origin}/`)
