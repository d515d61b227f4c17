/**
 * `hydrate` leaves the server's page alone until the code of its lazy components has come. Only
 * running the app shows which ones it uses, and one may use another. So the app is rehearsed, as on
 * a server, until it has asked for as many as the server did, or asks for no new one.
 */

import { fragment } from "../elements/fragment.js"
import type { Child } from "../types/children.js"
import type { Attempt, PageLoads } from "./page-loads.js"
import { renderStill } from "./render-still.js"

/** `render` runs with `loads` as the page's. `count` is how many lazy components the server used. */
export async function fetchUsedCode(
  render: () => Child,
  loads: PageLoads,
  count: number,
): Promise<void> {
  const attempts = new Map<unknown, Attempt>()
  loads._attempt = begin => {
    const attempt = attempts.get(begin) ?? begin()
    attempts.set(begin, attempt)
    return attempt
  }
  for (let known = -1; known < attempts.size && attempts.size < count; ) {
    known = attempts.size
    // Elements of this document load nothing. Errors that would be reported are left for the real
    // render. One that `render` throws rejects `hydrate` from here.
    renderStill(
      document.implementation.createHTMLDocument(),
      () => fragment(render()),
      () => {},
    )
    for (const attempt of attempts.values()) await attempt._ended
  }
}
