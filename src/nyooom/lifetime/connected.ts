import { expectFunction, isFunction } from "../../observable/checks.js"
import { context, report, within } from "../../observable/scope/context.js"
import { clear, onCleanup, own, PlainScope } from "../../observable/scope/scope.js"
import { type PresenceWatch, watchPresence } from "./presence.js"

class Presence extends PlainScope implements PresenceWatch {
  _isInside = false

  constructor(
    readonly _element: Element,
    readonly _enter: (element: never) => unknown,
  ) {
    super(context._scope)
  }

  _onMaybeMoved(isInside: boolean): boolean {
    if (this._stopped || this._isInside === isInside) return !this._stopped
    this._isInside = isInside
    clear(this)
    try {
      const cleanup = isInside && within(this, () => this._enter(this._element as never))
      if (isFunction(cleanup)) own(this, cleanup)
    } catch (error) {
      clear(this)
      report(error, this)
    }
    // If `enter` stopped this scope, what it made after that still has to end.
    if (this._stopped) clear(this)
    return true
  }
}

/**
 * An argument for a generator. `enter` runs each time the element enters the document. The cleanup
 * that it may return runs when the element leaves, and effects made in it end then.
 */
export function connected<E extends Element = HTMLElement>(
  enter: (element: E) => unknown,
): (element: E) => void {
  expectFunction("connected", enter)
  return element => {
    const presence = new Presence(element, enter)
    // `watchPresence` holds it weakly. What keeps it is this cleanup, which the initialiser's scope
    // holds, and the element holds that scope.
    onCleanup(() => presence._stop())
    watchPresence(presence)
  }
}
