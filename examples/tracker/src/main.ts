import { App } from "./app.js"

document.body.append(App())
