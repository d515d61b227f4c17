import { isFunction } from "../../observable/checks.js"
import { current, type Reactive } from "../../observable/interop/current.js"
import { within } from "../../observable/scope/context.js"
import { Computed } from "../../observable/sources/source.js"
import { flatten } from "../elements/argument-kinds.js"
import { toContent } from "../elements/arguments.js"
import { fragmentOf } from "../elements/fragment.js"
import { CallbackBinding } from "../lifetime/binding.js"
import type { Child, Slot } from "../types/children.js"
import { Region } from "./region.js"

function insertBranches(
  parent: ParentNode,
  host: Node,
  condition: unknown,
  ...branches: unknown[]
): void {
  const region = new Region(parent)
  const chosen = new Computed<number>(() => (current(condition) ? 0 : 1))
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
