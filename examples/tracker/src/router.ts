import { createRouter } from "nyooom"

export const router = createRouter()
