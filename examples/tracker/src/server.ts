import { renderPage } from "nyooom/server"
import { App } from "./app.js"

export { setAPIOrigin } from "./api.js"

export const render = (url: string, signal: AbortSignal) => renderPage(() => App(url), { signal })
