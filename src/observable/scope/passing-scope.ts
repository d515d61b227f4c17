import { context } from "./context.js"
import { isRooted, own, PlainScope } from "./scope.js"

/**
 * A scope that changes no lifetime: the one around it holds it, and what is made in it lives as it
 * would without it. Providers and boundaries are such, with something added for all inside to find.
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
