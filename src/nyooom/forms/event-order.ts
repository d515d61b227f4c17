/** Ways for a field's own listener, which runs first, to come back once the user's have run. */

import { effectQueue, enqueue } from "../../observable/graph/scheduler.js"
import { withNativeMembers } from "../elements/native-members.js"

/**
 * Runs after an event and its default action. In a real user's event, microtasks run between the
 * listeners, so if the event is still under way in the flush, this waits for a timer.
 */
export function afterEvent(event: Event, run: () => void): void {
  enqueue(effectQueue, { _run: () => (event.eventPhase ? setTimeout(run) : run()) })
}

/** From a capturing listener: runs after the listeners of each node that the event rises through. */
export function afterListeners(event: Event, run: (isLast: boolean) => void): void {
  const path = (event.bubbles ? event.composedPath() : [event.currentTarget as Node]).map(
    withNativeMembers,
  )
  const last = path.at(-1)?.valueOf()
  function step(seen?: Event): void {
    if (!path[0] || (seen && seen !== event)) return
    const isLast = !seen || seen.cancelBubble || seen.currentTarget === last
    if (isLast) for (const node of path.splice(0)) node.removeEventListener(event.type, step)
    run(isLast)
  }
  for (const node of path) node.addEventListener(event.type, step)
  // `stopImmediatePropagation` would skip those listeners, so this makes sure of a last call.
  afterEvent(event, step)
}
