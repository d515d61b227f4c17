import { context } from "./context.js"
import { isRooted, own, PlainScope } from "./scope.js"

/**
 * A scope that its parent holds strongly, and that is rooted if the parent is. So what is made in it
 * is kept alive just as it would be without it. `owned` uses one to end things early, and providers
 * and boundaries to carry something for all inside to find.
 */
export class PassingScope extends PlainScope {
  _rooted = isRooted()

  constructor() {
    super(context._scope)
    own(this._parent, this)
  }

  deref(): this {
    return this
  }
}
