import { driver } from "./driver.js"
import { run, use } from "./run.js"
import { m } from "./view.js"

/** Moon's view driver: describe the whole view each time, and only the differences reach the DOM. */
const Moon = {
  /** Sets the drivers, by name. */
  use,
  /** Calls a function with each driver's input, and sends each key of its result to that driver. */
  run,
  view: {
    /** A driver that shows views in place of an element. */
    driver,
    /** The makers of view nodes: `m.div(data)`, `m.text({ data })`, `m.node("custom")(data)`. */
    m,
  },
}

export type { ViewDriver } from "./driver.js"
export type { ViewNode } from "./view.js"
export default Moon
