import { describe, refuse } from "../../../observable/checks.js"
import { isNode } from "../../elements/argument-kinds.js"
import { currentDocument, HTML_NAMESPACE } from "../../elements/document.js"
import { withFocus } from "./focus.js"
import { type Dispatch, Mounted, patch } from "./patch.js"
import { run } from "./run.js"
import type { ViewNode } from "./view.js"

/** What `Moon.view.driver` returns. */
export interface ViewDriver {
  /** The DOM event that is being handled, or null. */
  input(): Event | null
  output(view: ViewNode): void
}

/** The first view is patched into a root of its tag, and all that it would have set there goes. */
function adopt(root: Element, view: ViewNode, dispatch: Dispatch): Mounted {
  if (root.localName === view?.name) {
    root.replaceChildren()
    for (const name of root.getAttributeNames()) {
      if (name in root || name === "class" || name === "for") root.removeAttribute(name)
    }
  }
  return new Mounted(root, dispatch)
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
        withFocus(() => {
          mounted = patch(
            mounted ?? adopt(root as Element, next, dispatch),
            next,
            HTML_NAMESPACE,
            dispatch,
          )
        })
      }
    } finally {
      waiting.length = 0
    }
  }

  return { input: () => currentEvent, output }
}
