import { within } from "../observable/context.js"
import { current, type Reactive } from "../observable/current.js"
import { Derivation } from "../observable/derivation.js"
import { isFunction } from "../observable/values.js"
import { toContent } from "./children.js"
import { fragmentOf } from "./fragment.js"
import { CallbackBinding } from "./held.js"
import { flatten } from "./leaves.js"
import { Region } from "./region.js"
import type { Child } from "./types/children.js"

/**
 * Shows `then` while `condition` is truthy and `otherwise` while it is not. A branch that is a
 * function runs again only when truthiness flips.
 */
export function when(
  condition: Reactive<unknown> | boolean,
  then: (() => Child) | Child,
  otherwise?: (() => Child) | Child,
): DocumentFragment {
  return fragmentOf((parent, host) => {
    const region = new Region(parent)
    const truthy = new Derivation(() => !!current(condition), true)
    const binding: CallbackBinding<boolean> = new CallbackBinding(region._start, truthy, isTrue =>
      within(binding, () => {
        const branch: unknown = isTrue ? then : otherwise
        region._show(
          toContent(flatten(isFunction(branch) ? branch() : branch), host, isTrue ? 1 : 2),
        )
      }),
    )
    binding._check()
  })
}
