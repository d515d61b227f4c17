import { context } from "./context.js"
import { isRooted, own, PlainScope } from "./scope.js"

/** Adds something for all inside to find. What is made in it lives as it would without it. */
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
