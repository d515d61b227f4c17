/** Finds out when elements enter and leave the document. Nothing is observed until one asks. */

import { effectQueue, enqueue, type Job } from "../../observable/graph/scheduler.js"
import { createObserver } from "./mutations.js"

/** Held by its element. */
export interface PresenceWatch {
  _element: Element
  _root?: Node
  /** Called whenever the element may have moved. Returns whether to go on watching. */
  _look(): boolean
}

const watches = new Set<WeakRef<PresenceWatch>>()
let mutations: MutationObserver | undefined
let resizes: ResizeObserver | undefined

const lookAtAll: Job = {
  _run() {
    for (const reference of [...watches]) {
      const watch = reference.deref()
      if (!watch?._look()) {
        watches.delete(reference)
      } else if (watch._root !== watch._element.getRootNode()) {
        watch._root = watch._element.getRootNode()
        observe(watch._element)
      }
    }
    if (!watches.size) mutations?.disconnect()
  },
}

const schedule = (): void => enqueue(effectQueue, lookAtAll)

function observe(element: Element): void {
  mutations ??= createObserver(element, schedule)
  const everything = { childList: true, subtree: true }
  mutations.observe(element.ownerDocument, everything)
  let root = element.getRootNode() as ShadowRoot
  for (; root.nodeType === 11 && root.host; root = root.host.getRootNode() as ShadowRoot) {
    mutations.observe(root, everything)
  }
  // Entering a shadow root that is not observed shows only as the element getting a size.
  resizes ??= globalThis.ResizeObserver && new ResizeObserver(schedule)
  if (element.isConnected) resizes?.unobserve(element)
  else resizes?.observe(element)
}

export function watchPresence(watch: PresenceWatch): void {
  watches.add(new WeakRef(watch))
  schedule()
}
