import { describe, isFunction, refuse } from "../../observable/checks.js"
import { flush } from "../../observable/graph/scheduler.js"
import { unowned } from "../../observable/scope/context.js"
import { owned } from "../../observable/scope/owned.js"
import { noteFocus } from "../app/entries.js"
import { type PageLoads, pageLoads } from "../app/page-loads.js"
import { renderStill } from "../app/render-still.js"
import { isNode } from "../elements/argument-kinds.js"
import { fragment } from "../elements/fragment.js"
import { typeOf, withNativeMembers } from "../elements/native-members.js"
import type { Field } from "../forms/fields.js"
import { pageSeam } from "../head/page-seam.js"
import type { Child } from "../types/children.js"
import { renderInPlace } from "./hydration.js"
import { SentLoads } from "./loads.js"
import { readData } from "./served-page.js"

/** Runs one render, in which resources, lazy components and the router know of the served page. */
function asServed<T>(loads: PageLoads, render: () => T): T {
  const { _current } = pageLoads
  const { _isHydrating } = pageSeam
  pageLoads._current = loads
  pageSeam._isHydrating = true
  try {
    return render()
  } finally {
    pageLoads._current = _current
    pageSeam._isHydrating = _isHydrating
  }
}

/**
 * Only running the app shows which lazy components it uses, and one may use another. So it is
 * rehearsed as on a server, in a document that loads nothing, until as many have come as were used.
 */
async function fetchLazyCode(page: Document, loads: SentLoads, render: () => Child): Promise<void> {
  const { _attempts: attempts } = loads
  const stage = page.implementation.createHTMLDocument()
  for (let known = -1; known < attempts.size && attempts.size < (loads._data.lazy ?? 0); ) {
    known = attempts.size
    // What would be reported is left for the real render.
    asServed(loads, () =>
      renderStill(
        stage,
        () => fragment(render()),
        () => {},
      ),
    )
    await Promise.all([...attempts.values()].map(attempt => attempt._ended))
  }
}

function focusedIn(root: DocumentOrShadowRoot): Field | null {
  const focused = root.activeElement as Field | null
  const inner = focused && withNativeMembers(focused).shadowRoot
  return (inner && focusedIn(inner)) ?? focused
}

/**
 * Brings the markup of `renderPage` to life. `render` runs as it did on the server, and its
 * generators return the elements that are in `container` already. Resolves to a function that stops
 * the app.
 */
export async function hydrate(container: Element | null, render: () => Child): Promise<() => void> {
  if (!isNode(container) || typeOf(container) !== 1)
    refuse(
      "hydrate",
      `argument 1 is ${describe(container)}. Pass the element around the server's body.`,
    )
  if (!isFunction(render))
    refuse(
      "hydrate",
      `argument 2 is ${describe(render)}. Pass a function that makes the nodes: () => App().`,
    )
  const page = withNativeMembers(container).ownerDocument
  // An `async` script may run before the parser has reached the end of the container.
  if (page.readyState === "loading")
    await new Promise(resolve => page.addEventListener("readystatechange", resolve))
  const loads = new SentLoads(readData(container))
  if (loads._data.lazy) await fetchLazyCode(page, loads, render)

  const focused = focusedIn(page)
  const giveFocus = focused !== page.body && focused && noteFocus(focused)
  const afterwards: (() => void)[] = []
  let stop: () => void
  try {
    stop = unowned(() =>
      owned(() => asServed(loads, () => renderInPlace(container, render, afterwards))),
    )
  } finally {
    for (const run of afterwards) run()
  }
  flush()
  // The user's place wins over `focus: true`, and over a move that has cost the focus.
  if (giveFocus) giveFocus(focused)
  return stop
}
