import { within } from "../observable/context.js"
import { current, type Reactive } from "../observable/current.js"
import { Derivation } from "../observable/derivation.js"
import { isFunction } from "../observable/values.js"
import { toContent } from "./children.js"
import { fragmentOf } from "./fragment.js"
import { CallbackBinding } from "./held.js"
import { flatten } from "./leaves.js"
import { Region } from "./region.js"
import type { Child, Slot } from "./types/children.js"

function insertBranches(
  parent: ParentNode,
  host: Node,
  condition: unknown,
  ...branches: unknown[]
): void {
  const region = new Region(parent)
  const chosen = new Derivation<number>(() => (current(condition) ? 0 : 1), true)
  const binding: CallbackBinding<number> = new CallbackBinding(region._start, chosen, index =>
    within(binding, () => {
      const branch = branches[index]
      region._show(toContent(flatten(isFunction(branch) ? branch() : branch), host, index + 1))
    }),
  )
  binding._check()
}

/**
 * Shows `then` while `condition` is truthy and `otherwise` while it is not. A branch that is a
 * function runs again only when truthiness flips.
 */
export const when = (
  condition: Reactive<unknown> | boolean | Slot<unknown>,
  then: (() => Child) | Child,
  otherwise?: (() => Child) | Child,
): DocumentFragment => fragmentOf(insertBranches, condition, then, otherwise)
