export { setStatus } from "../app/set-status.js"
export { type RenderedPage, type RenderPageOptions, renderPage } from "./render-page.js"
export { renderToString } from "./render-to-string.js"
