// `node start.js` runs the tracker for development, and `node start.js --production` as a build.
// In a project of your own, it needs `"type": "module"`, and the packages nyooom and vite.
import { startTracker } from "./servers.js"

const production = process.argv.includes("--production")
// By this, Vite chooses between nyooom's two builds.
process.env.NODE_ENV = production ? "production" : "development"

const { origin } = await startTracker({ port: Number(process.env.PORT ?? 8082), production })
console.log(`The tracker is at ${origin}/`)
