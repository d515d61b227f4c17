import { describe, refuse } from "../../observable/checks.js"
import { flush } from "../../observable/graph/scheduler.js"
import { isNode } from "../elements/argument-kinds.js"
import { parentOf, typeOf, withNativeMembers } from "../elements/native-members.js"
import { type Field, hasFocus } from "../forms/fields.js"
import { announce, announceToggle, noteEntry } from "./entries.js"
import { collect, pairElements } from "./pair-elements.js"

const isElement = (value: unknown): value is Element => isNode(value) && typeOf(value) === 1

const isField = (element: Element): boolean =>
  /^(input|textarea|select)$/.test(withNativeMembers(element).localName)

const scriptsIn = (root: Element): Element[] =>
  [...collect(root).keys()].filter(element => element.localName === "script")

const codeOf = (script: Element): string =>
  script.getAttribute("src") ?? script.getAttribute("href") ?? script.textContent

/**
 * Keeps the scripts that the server's markup has run from running again. A script runs only the
 * first time that it enters a document, so each pays a visit to one in which nothing can run.
 */
function disarmScripts(served: Element, fresh: Element): void {
  const hasRun = new Set(scriptsIn(served).map(codeOf))
  for (const script of scriptsIn(fresh)) {
    if (!hasRun.has(codeOf(script))) continue
    const { parentNode: parent, nextSibling: next } = script
    script.ownerDocument.implementation.createHTMLDocument().body.append(script)
    if (parent) withNativeMembers(parent).insertBefore(script, next)
  }
}

/** Notes how far `old` is scrolled. The result scrolls `heir` as far. */
function noteScroll(old: Element, heir: Element): () => void {
  const { scrollLeft: left, scrollTop: top } = withNativeMembers(old)
  return () => {
    if (left || top) withNativeMembers(heir).scrollTo({ left, top, behavior: "instant" })
  }
}

/** Notes the caret of the focused element. The result gives the focus and the caret to `heir`. */
function noteFocus(focused: Field): (heir: Field) => void {
  const { selectionStart, selectionEnd, selectionDirection } = withNativeMembers(focused)
  return heir => {
    withNativeMembers(heir).focus({ preventScroll: true })
    if (selectionEnd != null && heir.selectionEnd != null)
      heir.setSelectionRange(selectionStart, selectionEnd, selectionDirection ?? undefined)
  }
}

function carryToggle(old: Field, heir: Field, focused: Field | undefined): void {
  // Markup keeps no record of how it began, so a closed one counts only while it has the focus.
  const isUsers = old.open || (focused && parentOf(focused) === old)
  if (!isUsers || old.open === heir.open) return
  heir.open = old.open
  announceToggle(heir)
}

/**
 * Puts the browser's rendering in place of the server's, and returns it. What the user has typed,
 * ticked, chosen, opened, focused and scrolled meanwhile carries over, into the Observables too.
 */
export function takeOver<E extends Element>(serverElement: Element | null, element: E): E {
  if (!isElement(serverElement) || !parentOf(serverElement)) {
    refuse(
      "takeOver",
      `argument 1 is ${describe(serverElement)}. Pass an element that has a parent.`,
    )
  }
  if (!isElement(element))
    refuse("takeOver", `argument 2 is ${describe(element)}. Pass an element.`)
  const pairs = pairElements(serverElement, element)
  // A shadow root's host counts as focused too, and the element inside is the one that is meant.
  const inFocus = pairs.filter(([old]) => hasFocus(withNativeMembers(old)))
  const [focused, focusHeir] =
    inFocus.find(([old]) => !old.shadowRoot?.activeElement) ?? inFocus[0] ?? []
  const giveFocus = focused && noteFocus(focused)
  const page = withNativeMembers(serverElement).ownerDocument.documentElement
  const scrolls = [...pairs.map(pair => noteScroll(...pair)), noteScroll(page, page)]

  disarmScripts(serverElement, element)
  withNativeMembers(serverElement).replaceWith(element)

  for (const [old, heir] of pairs) {
    if (old.localName === "details") carryToggle(old, heir, focused)
    else if (isField(old) && noteEntry(old)?.(heir)) announce(heir)
  }
  flush()
  if (focusHeir) giveFocus?.(focusHeir)
  for (const scroll of scrolls) scroll()
  return element
}
