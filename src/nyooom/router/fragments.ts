/** The HTML standard's "scroll to the fragment", for addresses that the browser has not loaded. */

import { withNativeMembers } from "../elements/native-members.js"
import { moveFocus } from "./focus.js"
import { decode } from "./pattern.js"

const findNamed = (name: string): HTMLElement | undefined =>
  document.getElementById(name) ??
  [...document.getElementsByName(name)].find(element => element.localName === "a")

/** The standard's "indicated part". The root element stands for the top of the document. */
export function findIndicated(hash: string): HTMLElement | undefined {
  const name = hash.slice(1)
  const element = name && (findNamed(name) ?? findNamed(decode(name)))
  return element || (/^(top)?$/i.test(decode(name)) ? document.documentElement : undefined)
}

/** Scrolls to the element of `hash`, and unfolds what hides it. */
export function showIndicated(indicated: HTMLElement, hash: string, takesFocus?: boolean): void {
  if (takesFocus && location.hash === hash) {
    // This loads nothing. The browser does all of its own steps, and only it can set `:target`.
    const { state } = history
    location.replace(document.URL)
    // Firefox drops the entry's state on the way.
    if (!history.state) history.replaceState(state, "")
  } else {
    // The browser's steps would move the focus, or in hash mode look for the whole path as an id.
    const element = withNativeMembers(indicated)
    for (const content of document.querySelectorAll("details > :not(summary)")) {
      if (content.contains(indicated)) (content.parentNode as HTMLDetailsElement).open = true
    }
    element.scrollIntoView()
    if (takesFocus) moveFocus(element)
  }
}
