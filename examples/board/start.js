import { startBoard } from "./server/server.js"

const { PORT } = process.env
const { editLink, viewLink } = await startBoard({ port: PORT ? Number(PORT) : undefined })
console.log(`The board is at ${editLink}\nTo only read it: ${viewLink}`)
