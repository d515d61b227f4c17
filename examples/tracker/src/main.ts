import { hydrate } from "nyooom"
import { App } from "./app.js"

// No top-level `await` here: in a build, a lazy page's chunk imports this one, and would wait for it.
hydrate(document.body, () => App())
