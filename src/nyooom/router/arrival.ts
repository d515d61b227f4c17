/**
 * Scrolling and focus after a move.
 *
 * Problem: the new page may get its content later, from `lazy` or a resource. Until then there is
 * no element to focus or to scroll to, and the page may be too short for a remembered position.
 *
 * Idea: try again in each frame, for a few seconds.
 *
 * Invariant: only the newest arrival runs, and it never scrolls after the user or the app has.
 */

import { enqueue, settledQueue } from "../../observable/graph/scheduler.js"
import { focusView, isTyping } from "./focus.js"
import { findIndicated, showIndicated } from "./fragments.js"
import { measure, type Position, restore, scrollersAround } from "./scrolling.js"
import type { Views } from "./views.js"

/** Milliseconds to wait for content. */
const PATIENCE = 5000

/** A browser jumps to the fragment of a document that it loads, and WebKit some frames after `load`. */
const FRAMES_AFTER_LOAD = 5

export interface Arrival {
  /**
   * Where to scroll to, with `[]` for the top. With a `_fragment` too, the page goes here first, and
   * to the fragment once its element exists.
   */
  _position?: Position | false | undefined
  /** The hash, with its "#", of the element to scroll to. */
  _fragment?: string | false | undefined
  /** Whether the fragment's element may take the focus. */
  _focusesFragment?: boolean
  /** Whether the view may take the focus, if no fragment's element is there. */
  _focusesView?: boolean
}

/** The `attempt` of the arrival that may still run. */
let newest: unknown

export function stopArriving(): void {
  newest = undefined
}

const hasLoaded = (): boolean => document.readyState === "complete"

export function arrive(
  views: Views,
  { _position: position, _fragment: fragment, _focusesFragment, _focusesView }: Arrival,
): void {
  const end = performance.now() + PATIENCE
  let focusedBefore = document.activeElement
  let framesOfLoad = hasLoaded() ? 0 : FRAMES_AFTER_LOAD
  let lastHeights: string
  let lastOffsets: string

  function attempt(): void {
    if (newest !== attempt) return
    const scrollers = scrollersAround(views._starts())
    const heights = `${scrollers.map(scroller => scroller.scrollHeight)}`
    if (hasLoaded()) framesOfLoad--
    const browserMayJump = framesOfLoad > 0 && location.hash && findIndicated(location.hash)
    // Other offsets at the same heights mean that the user or the app has scrolled, so we give way.
    // With other heights, new content may have pushed the page, and that does not count.
    if (!browserMayJump && heights === lastHeights && `${measure(scrollers)}` !== lastOffsets) {
      position = fragment = false
    }

    const indicated = fragment && findIndicated(fragment)
    if (indicated === document.documentElement) {
      position = []
      fragment = false
    }
    if (position && restore(scrollers, position) && !browserMayJump) position = false
    if (indicated && fragment) {
      showIndicated(indicated, fragment, _focusesFragment && !isTyping())
      return
    }
    // Focusing is repeated even after a success: the focused element may be a `lazy` placeholder,
    // and when the real page replaces it, the focus falls to the body.
    if (_focusesView && focusView(views, focusedBefore)) focusedBefore = null

    lastHeights = heights
    lastOffsets = `${measure(scrollers)}`
    if ((_focusesView || position || fragment) && performance.now() < end) {
      requestAnimationFrame(attempt)
    }
  }

  newest = attempt
  // By then the page has rendered, and has taken the focus if it wants it.
  enqueue(settledQueue, { _run: attempt })
}
