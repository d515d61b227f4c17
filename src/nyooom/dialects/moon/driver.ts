import { describe, refuse } from "../../../observable/checks.js"
import { isNode } from "../../elements/argument-kinds.js"
import { currentDocument, HTML_NAMESPACE } from "../../elements/document.js"
import { type Mounted, patch } from "./patch.js"
import { run } from "./run.js"
import type { ViewNode } from "./view.js"

/** What `Moon.view.driver` returns. */
export interface ViewDriver {
  /** The DOM event that is being handled, or null. */
  input(): Event | null
  output(view: ViewNode): void
}

export function driver(target: string | Element): ViewDriver {
  const root = typeof target === "string" ? currentDocument().querySelector(target) : target
  if (!isNode(root)) {
    const problem =
      typeof target === "string" ? `nothing matches "${target}"` : `got ${describe(target)}`
    refuse("Moon.view.driver", `${problem}. Pass an element that exists, or its selector.`)
  }
  let mounted: Mounted | undefined
  let currentEvent: Event | null = null
  const waiting: ViewNode[] = []

  function dispatch(handler: unknown, event: Event): void {
    const outer = currentEvent
    currentEvent = event
    try {
      run(handler as () => undefined)
    } finally {
      currentEvent = outer
    }
  }

  function output(view: ViewNode): void {
    // Removing a focused field fires `blur`, whose handler sends a view in the middle of a patch.
    if (waiting.push(view) > 1) return
    try {
      for (const next of waiting) {
        const isFirst = !mounted
        mounted = patch(mounted, next, HTML_NAMESPACE, dispatch)
        if (isFirst) root?.replaceWith(mounted._node)
      }
    } finally {
      waiting.length = 0
    }
  }

  return { input: () => currentEvent, output }
}
