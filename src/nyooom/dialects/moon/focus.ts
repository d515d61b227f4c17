import { setFocus } from "../../attributes/writers.js"

/** The elements that have asked for the focus in the patch under way. */
let asking: HTMLElement[] | undefined

export function writeFocus(element: HTMLElement, focused: boolean): void {
  if (focused && asking) asking.push(element)
  else setFocus(element, focused)
}

/** Runs a patch, and then gives the focus, since a new element is attached only at its end. */
export function withFocus(patch: () => void): void {
  const outer = asking
  const elements: HTMLElement[] = []
  asking = elements
  try {
    patch()
  } finally {
    asking = outer
  }
  for (const element of elements) {
    if (element.isConnected) element.focus()
    else setFocus(element, true)
  }
}
