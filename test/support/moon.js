import Moon from "nyooom/moon"
import { mount } from "./helpers.js"

/** Gives Moon a view driver in the page, and returns a function that shows a view and gives its node. */
export function startMoon(drivers = {}) {
  const frame = mount(document.createElement("div"))
  frame.innerHTML = '<div id="root"></div>'
  Moon.use({ view: Moon.view.driver("#root"), ...drivers })
  return view => {
    Moon.run(() => ({ view }))
    return frame.firstChild
  }
}
