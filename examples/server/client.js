import { takeOver } from "nyooom"
import { App } from "./app.js"

const { start } = JSON.parse(document.getElementById("props").textContent)

// What was typed before this script arrived stays, and goes into its Observable.
takeOver(document.querySelector("main"), App({ start, renderedBy: "browser" }))
