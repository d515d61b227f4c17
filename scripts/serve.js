import { EXAMPLE_FOLDERS, serveFolders } from "./static-server.js"

const port = Number(process.env.PORT ?? 8080)
const { origin } = await serveFolders(EXAMPLE_FOLDERS, { port }).catch(error => {
  if (error.code !== "EADDRINUSE") throw error
  console.log(`Port ${port} is taken, so a free one is used.`)
  return serveFolders(EXAMPLE_FOLDERS)
})
console.log(`The examples are at ${origin}/examples/`)
