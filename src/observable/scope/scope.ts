import { expectFunction } from "../checks.js"
import { context, isolate, type Owned, type Scope } from "./context.js"

export function own(scope: Scope | undefined, entry: Owned["_entry"]): void {
  if (scope) scope._owned = { _entry: entry, _next: scope._owned }
}

/** Stops what a scope owns: inner scopes first, then its own cleanups, each newest first. */
export function clear(scope: Scope): void {
  const first = scope._owned
  scope._owned = undefined
  for (let owned = first; owned; owned = owned._next) {
    if (typeof owned._entry !== "function") owned._entry.deref()?._stop()
  }
  for (let owned = first, next = first; owned; owned = next) {
    next = owned._next
    // A watcher that is its own link must not keep the others, since its node may live on.
    owned._next = undefined
    if (typeof owned._entry === "function") isolate(owned._entry)
  }
}

/** Brings a scope and those around it up to date, outermost first. */
export function refresh(scope: Scope | undefined): void {
  if (!scope) return
  refresh(scope._parent)
  scope._refresh?.()
}

/** Whether nothing but its sources would keep an effect that is made now. */
export const isRooted = (): boolean => !context._scope || !!context._scope._rooted

/** A scope with no behaviour of its own. */
export class PlainScope implements Scope {
  declare _parent: Scope | undefined
  declare _owned: Owned | undefined
  declare _stopped: boolean

  constructor(parent?: Scope) {
    this._parent = parent
    this._owned = undefined
    this._stopped = false
  }

  _stop(): void {
    this._stopped = true
    if (this._owned) clear(this)
    this._parent = undefined
  }
}

/**
 * Runs `cleanup` when the output of the current render function, effect or initialiser is
 * discarded. Outside of those nothing is ever discarded, so it never runs.
 */
export function onCleanup(cleanup: () => void): void {
  expectFunction("onCleanup", cleanup)
  own(context._scope, cleanup)
}
