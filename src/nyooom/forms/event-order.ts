import { effectQueue, enqueue } from "../../observable/graph/scheduler.js"
import { withNativeMembers } from "../elements/native-members.js"

/** Runs after an event and its default action. For a user's event, microtasks come too early. */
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
  // `stopImmediatePropagation` skips those.
  afterEvent(event, step)
}
