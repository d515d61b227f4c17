import { driver } from "./driver.js"
import { data, http, storage, time } from "./drivers.js"
import { route } from "./route.js"
import { run, use } from "./run.js"
import { m } from "./view.js"

/** Moon: describe the whole view each time, and only the differences reach the DOM. */
const Moon = {
  /** Sets the drivers, by name. */
  use,
  /** Calls a function with each driver's input, and sends each key of its result to that driver. */
  run,
  data,
  http,
  route,
  storage,
  time,
  /** The release of Moon that this follows. */
  version: "1.0.0-beta.7",
  view: {
    /** A driver that shows views in place of an element. */
    driver,
    /** The makers of view nodes: `m.div(data)`, `m.text({ data })`, `m.node("custom")(data)`. */
    m,
  },
}

Object.defineProperty(Moon, "default", { value: Moon })

export type { ViewDriver } from "./driver.js"
export type { ViewNode } from "./view.js"
export default Moon

/** @internal What `require` gives in Node. */
export { Moon as "module.exports" }
