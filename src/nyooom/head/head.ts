import { describe, refuse } from "../../observable/checks.js"
import { context, isLive } from "../../observable/scope/context.js"
import { endWithRender, own } from "../../observable/scope/scope.js"
import { flatten, isNode, isNothing } from "../elements/argument-kinds.js"
import { addToHead, removeFromHead } from "./document-head.js"
import { pageSeam } from "./page-seam.js"
import { noteCall } from "./roles.js"

type HeadChild = Element | boolean | null | undefined | readonly HeadChild[]

function elementsOf(child: HeadChild, index: number): Element[] {
  const leaves = flatten(child).filter(leaf => !isNothing(leaf))
  for (const leaf of leaves) {
    if (!isNode(leaf) || leaf.nodeType !== 1) {
      refuse(
        "head",
        `argument ${index + 1} is ${describe(leaf)}. Pass elements, such as html.title(text). For one that comes and goes, call head inside when.`,
      )
    }
  }
  return leaves as Element[]
}

/**
 * Keeps elements in `document.head` until the current scope ends. A `title`, a `meta` with the same
 * `name` or `property`, or a canonical `link` stands in for an earlier one, which returns afterwards.
 */
export function head(...children: HeadChild[]): undefined {
  const elements = children.flatMap(elementsOf)
  noteCall(elements)
  const served = pageSeam._served
  if (served) {
    served._head.push(...elements)
    const remove = (): void => {
      served._head = served._head.filter(element => !elements.includes(element))
    }
    own(context._scope, remove)
    // A page may be rendered several times, and a call in `unowned` has no scope to end it.
    endWithRender(remove)
  } else if (isLive()) {
    addToHead(elements)
    own(context._scope, () => removeFromHead(elements))
  }
}
