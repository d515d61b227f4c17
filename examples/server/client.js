import { App } from "./app.js"

const { start } = JSON.parse(document.getElementById("props").textContent)

document.querySelector("main").replaceWith(App({ start, renderedBy: "browser" }))
