/**
 * Problem: the DOM has no event for an ordinary element that enters or leaves the document.
 *
 * Idea: observe each tree around a watched element, and after any change there, ask all watched
 * elements whether they are connected.
 *
 * Invariant: a watch is held by its element alone, and no tree is observed while there is no watch.
 */

import { effectQueue, enqueue, type Job } from "../../observable/graph/scheduler.js"
import { isolate } from "../../observable/scope/context.js"
import { isInBrowser } from "../elements/document.js"
import { withNativeMembers } from "../elements/native-members.js"
import { createObserver } from "./mutations.js"

export interface PresenceWatch {
  _element: Element
  /** The root that was last observed for it. */
  _root?: Node
  /** Called whenever the element may have moved. Returns whether to go on watching. */
  _onMaybeMoved(isInside: boolean): boolean
}

const watches = new Set<WeakRef<PresenceWatch>>()
let mutations: MutationObserver | undefined
let resizes: ResizeObserver | undefined

const lookAtAll: Job = {
  _run() {
    for (const reference of [...watches]) {
      const watch = reference.deref()
      const element = watch && withNativeMembers(watch._element)
      // The document of a frame that was removed has no window.
      if (
        !element ||
        !watch._onMaybeMoved(element.isConnected && !!element.ownerDocument.defaultView)
      ) {
        watches.delete(reference)
      } else if (watch._root !== element.getRootNode()) {
        watch._root = element.getRootNode()
        observe(element)
      }
    }
    if (!watches.size) mutations?.disconnect()
  },
}

const schedule = (): void => enqueue(effectQueue, lookAtAll)

function observe(element: Element): void {
  mutations ??= createObserver(element, schedule)
  // Each tree around the element, out through shadow roots and frames.
  for (let inner: Element | null | undefined = element; inner; ) {
    const root = inner.getRootNode() as Node &
      Partial<Pick<ShadowRoot, "host"> & Pick<Document, "defaultView">>
    for (const tree of [root, inner.ownerDocument]) {
      // Documents and shadow roots. The root of a detached element is an element, and is left out.
      if (tree.nodeType === 9 || tree.nodeType === 11)
        mutations.observe(tree, { childList: true, subtree: true })
    }
    inner = root.nodeType === 11 ? root.host : root.defaultView?.frameElement
  }
  // Entering a shadow root that is not observed shows only as the element getting a size.
  resizes ??= globalThis.ResizeObserver && new ResizeObserver(schedule)
  resizes?.[element.isConnected ? "unobserve" : "observe"](element.valueOf() as Element)
}

export function watchPresence(watch: PresenceWatch): void {
  watches.add(new WeakRef(watch))
  schedule()
}

/**
 * Runs `action` once the element is attached, after the updates that may make it visible. It takes
 * the place of the one that waits under `slot`. While it returns true, it runs again whenever the
 * element may have been attached anew.
 */
export function whenAttached(
  element: Element,
  slot: symbol,
  action: (() => unknown) | false,
): void {
  const slots = element as unknown as Record<symbol, unknown>
  const watch: PresenceWatch = {
    _element: element,
    _onMaybeMoved(isInside) {
      let goesOn: unknown = !isInside
      if (slots[slot] === watch && isInside && action) isolate(() => (goesOn = action()))
      return slots[slot] === watch && !!goesOn
    },
  }
  slots[slot] = watch
  if (action && isInBrowser(element)) watchPresence(watch)
}
