/**
 * The scroll position of each history entry. Positions outlive the document in session storage. The
 * entry's own state will not do: by `pagehide`, a reload has already read it.
 */

import type { Position } from "./scrolling.js"

const KEY = "nyooom:scroll"
const KEPT_ENTRIES = 100

/** By the number of the entry. */
type Positions = Map<number, Position>

function loadPositions(): Positions {
  try {
    return new Map(JSON.parse(sessionStorage[KEY]))
  } catch {
    return new Map()
  }
}

/** Calls `remember`, which notes the current entry's position, whenever that is about to be lost. */
export function keepPositions(remember: () => void, signal: AbortSignal): Positions {
  const positions = loadPositions()

  function save(): void {
    remember()
    try {
      sessionStorage[KEY] = JSON.stringify([...positions].slice(-KEPT_ENTRIES))
    } catch {
      // With storage blocked or full, a reload starts at the top.
    }
  }

  // Capturing hears the `scroll` of inner elements, which does not bubble.
  const options = { signal, capture: true }
  addEventListener("scroll", remember, options)
  addEventListener("pagehide", save, options)
  // A hidden tab may be discarded without a `pagehide`.
  addEventListener("visibilitychange", save, options)
  // After `scrollTo(0, 500); location.hash = "a"`, no `scroll` event tells of the 500. This one,
  // in the browsers that have it, comes before the jump.
  const { navigation } = globalThis as { navigation?: EventTarget }
  navigation?.addEventListener(
    "navigate",
    event => (event as Event & { hashChange: boolean }).hashChange && remember(),
    options,
  )
  return positions
}
