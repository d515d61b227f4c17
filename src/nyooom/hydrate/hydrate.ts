import { describe, expectFunction, refuse } from "../../observable/checks.js"
import { flush, progress } from "../../observable/graph/scheduler.js"
import { within } from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import { type PageLoads, pageLoads } from "../app/page-loads.js"
import { isNode } from "../elements/argument-kinds.js"
import { typeOf, withNativeMembers } from "../elements/native-members.js"
import { pageSeam } from "../head/page-seam.js"
import { beginMoves, endMoves } from "../ranges/keep-focus.js"
import type { Child } from "../types/children.js"
import { renderInPlace } from "./hydration.js"
import { MARK } from "./marks.js"
import { readData } from "./served-page.js"

/** Runs one render, in which resources, lazy components and the router know of the served page. */
function asServed<T>(loads: PageLoads, render: () => T): T {
  const outer = pageLoads._current
  const wasFlushing = progress._isFlushing
  // As on the server, `flush()` has to wait: an update would look for its nodes, and find stand-ins.
  progress._isFlushing = true
  pageLoads._current = loads
  pageSeam._isHydrating = true
  try {
    return render()
  } finally {
    progress._isFlushing = wasFlushing
    pageLoads._current = outer
    pageSeam._isHydrating = !!outer
  }
}

/**
 * Brings the markup of `renderPage` to life. `render` runs as it did on the server, and its
 * generators return the elements that are in `container` already. Resolves to a function that stops
 * the app.
 */
export async function hydrate(container: Element | null, render: () => Child): Promise<() => void> {
  if (!isNode(container) || typeOf(container) !== 1)
    refuse("hydrate", `argument 1 is ${describe(container)}. Pass the app's container.`)
  expectFunction("hydrate: argument 2", render)
  DEV: if (withNativeMembers(container).hasAttribute(MARK))
    console.warn(
      "nyooom: hydrate was given an element that renderPage has made, and renders the app inside it. Pass the element around all of renderPage's body.",
    )
  const page = withNativeMembers(container).ownerDocument
  // An `async` script may run before the parser has reached the end of the container.
  if (page.readyState === "loading")
    await new Promise(resolve => page.addEventListener("readystatechange", resolve))
  const { results, lazy: lazyCount } = readData(container)
  const loads: PageLoads = { _sent: results }
  if (lazyCount) await pageLoads._fetchUsedCode?.(() => asServed(loads, render), loads, lazyCount)

  const moves = beginMoves(page)
  const afterwards: (() => void)[] = []
  const scope = Object.assign(new PlainScope(), { _rooted: true })
  try {
    within(scope, () => asServed(loads, () => renderInPlace(container, render, moves, afterwards)))
    return () => scope._stop()
  } catch (error) {
    scope._stop()
    throw error
  } finally {
    for (const run of afterwards) run()
    flush()
    try {
      // The user's place wins over `focus: true`, and over a move that has cost the focus.
      endMoves(moves)
    } catch {
      // The selected text has become shorter, so the selection stays as the browser has left it.
    }
  }
}
