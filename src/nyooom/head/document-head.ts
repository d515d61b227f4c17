/**
 * Keeps `document.head` in line with what `head` was given.
 *
 * Problem: a page, a dialog on it and the page's own markup may each have a title, and they can end
 * in any order.
 *
 * Idea: all candidates are in one list, oldest first, and the head is worked out anew from it.
 *
 * Invariant: after `update`, the head has all candidates without a role, and the newest of each role
 * (for an Open Graph list, all from the newest call).
 */

import { enqueue, type Job, settledQueue } from "../../observable/graph/scheduler.js"
import { pageSeam, SERVED_MARK } from "./page-seam.js"
import { roleOf, withoutReplaced } from "./roles.js"

/** What `head` was given by the scopes that are still alive. Holding them keeps them live. */
const given: Element[] = []
/** Those that `update` has put in the head. */
let shown: Element[] = []
/** The page's own elements for which one of ours stands in, each with a comment in its place. */
const displaced = new Map<Element, Comment>()
/** The server's copies of our elements, which are shown for as long as ours do not change. */
const servedCopies = new WeakMap<Element, Element>()

const pendingUpdate: Job = { _run: update }
let observer: MutationObserver | undefined

/** Under a Content Security Policy, the browser empties the `nonce` of each element in the page. */
function withoutNonce(element: Element): Element {
  const copy = element.cloneNode(true) as Element
  copy.removeAttribute("nonce")
  return copy
}

const areEqual = (ours: Element, served: Element): boolean =>
  withoutNonce(ours).isEqualNode(withoutNonce(served))

/**
 * What a server wrote for `head` belongs to the page that it rendered, so it goes and never returns.
 * But inserting a script or a style sheet again would load it again, so an equal one stays.
 */
function takeOverServed(): void {
  for (const served of document.head.querySelectorAll(`[${SERVED_MARK}]`)) {
    served.removeAttribute(SERVED_MARK)
    const ours = given.find(element => !servedCopies.has(element) && areEqual(element, served))
    if (ours && !roleOf(ours)) servedCopies.set(ours, served)
    else served.remove()
    shown.push(served)
  }
}

function update(): void {
  takeOverServed()
  for (const element of given) {
    const served = servedCopies.get(element)
    if (served && !areEqual(element, served)) servedCopies.delete(element)
  }
  const wanted = withoutReplaced(given).map(element => servedCopies.get(element) ?? element)
  const roles = wanted.map(roleOf).filter(Boolean)

  for (const element of shown) if (!wanted.includes(element)) element.remove()
  for (const [element, placeholder] of displaced) {
    if (roles.includes(roleOf(element))) continue
    placeholder.replaceWith(element)
    displaced.delete(element)
  }
  for (const element of [...document.head.children]) {
    if (wanted.includes(element) || !roles.includes(roleOf(element))) continue
    const placeholder = document.createComment("")
    element.replaceWith(placeholder)
    displaced.set(element, placeholder)
  }
  for (const element of wanted) {
    if (element.parentNode !== document.head) document.head.append(element)
  }
  shown = wanted

  // A live attribute can change an element's role, and any change puts the server's copy out of date.
  observer ??= new MutationObserver(update)
  observer.disconnect()
  for (const element of given) {
    observer.observe(element, {
      attributes: true,
      childList: true,
      characterData: true,
      subtree: true,
    })
  }
}

export function addToHead(elements: Element[]): void {
  given.push(...elements)
  // Until the server's elements have been paired with all of ours, the head is left as it is.
  if (pageSeam._isHydrating || document.head.querySelector(`[${SERVED_MARK}]`)) {
    enqueue(settledQueue, pendingUpdate)
  } else {
    update()
  }
}

export function removeFromHead(elements: Element[]): void {
  for (const element of elements) given.splice(given.lastIndexOf(element), 1)
  if (!pendingUpdate._queued) update()
}
