import { isBrowser } from "../state/shared/platform.js"

const TYPES = "pagehide pageshow visibilitychange compositionstart compositionend focusin"

/** Holds the listener weakly, so that the page keeps no state alive. Returns what ends it. */
export function listenToPage(reference: WeakRef<EventListenerObject>): () => void {
  const page = isBrowser() ? document.defaultView : null
  function forward(event: Event): void {
    const listener = reference.deref()
    if (listener) listener.handleEvent(event)
    else stop()
  }
  function stop(): void {
    for (const type of TYPES.split(" ")) page?.removeEventListener(type, forward, true)
  }
  for (const type of TYPES.split(" ")) page?.addEventListener(type, forward, true)
  return stop
}
