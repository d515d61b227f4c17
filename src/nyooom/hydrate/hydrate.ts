import { describe, expectFunction, refuse } from "../../observable/checks.js"
import { flush } from "../../observable/graph/scheduler.js"
import { within } from "../../observable/scope/context.js"
import { owned } from "../../observable/scope/owned.js"
import { type Attempt, type PageLoads, pageLoads } from "../app/page-loads.js"
import { isNode } from "../elements/argument-kinds.js"
import { typeOf, withNativeMembers } from "../elements/native-members.js"
import { pageSeam } from "../head/page-seam.js"
import { beginMoves, endMoves } from "../ranges/keep-focus.js"
import type { Child } from "../types/children.js"
import { renderInPlace } from "./hydration.js"
import { readData } from "./served-page.js"

/** Runs one render, in which resources, lazy components and the router know of the served page. */
function asServed<T>(loads: PageLoads, render: () => T): T {
  const outer = pageLoads._current
  pageLoads._current = loads
  pageSeam._isHydrating = true
  try {
    return render()
  } finally {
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
  const page = withNativeMembers(container).ownerDocument
  // An `async` script may run before the parser has reached the end of the container.
  if (page.readyState === "loading")
    await new Promise(resolve => page.addEventListener("readystatechange", resolve))
  const { results, lazy: lazyCount } = readData(container)
  const attempts = new Map<unknown, Attempt>()
  const loads: PageLoads = {
    _resultOf: ({ _name: name }) => ({ _sent: results?.[name as string] }),
    _attempt(begin) {
      const attempt = attempts.get(begin) ?? begin()
      attempts.set(begin, attempt)
      return attempt
    },
  }
  if (lazyCount)
    await pageLoads._fetchUsedCode?.(() => asServed(loads, render), attempts, lazyCount)

  const moves = beginMoves(page)
  const afterwards: (() => void)[] = []
  try {
    return within(undefined, () =>
      owned(() => asServed(loads, () => renderInPlace(container, render, moves, afterwards))),
    )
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
