import { expectFunction } from "../checks.js"
import { hooks } from "../hooks.js"
import { context, isolate, type Owned, type Reference, type Scope } from "./context.js"

export function own(scope: Scope | undefined, entry: Owned["_entry"]): void {
  if (scope) scope._owned = { _entry: entry, _next: scope._owned }
}

/** During a server render, ends `entry` when that is over. */
export const endWithRender = (entry: Owned["_entry"]): void => own(context._render, entry)

/** Stops what a scope owns: inner scopes first, then its own cleanups, each newest first. */
export function clear(scope: Scope): void {
  const first = scope._owned
  scope._owned = undefined
  for (let owned = first; owned; owned = owned._next) {
    if (typeof owned._entry !== "function") owned._entry.deref()?._stop()
  }
  for (let owned = first; owned; owned = owned._next) {
    if (typeof owned._entry === "function") isolate(owned._entry)
  }
}

/** Brings a scope and those around it up to date, outermost first. */
export function refresh(scope: Scope): void {
  if (scope._parent) refresh(scope._parent)
  scope._refresh?.()
}

/** Whether nothing but its sources would keep an effect that is made now. */
export const isRooted = (): boolean => !context._scope || !!context._scope._rooted

/** Leads to the current scope until its output is discarded. It is for what may outlive that. */
export function lease(): Reference<Scope> | undefined {
  let scope = context._scope
  if (scope && !scope._lease) {
    const ending = {
      _stop() {
        if (scope) scope._lease = undefined
        scope = undefined
      },
    }
    scope._lease = { deref: () => scope }
    own(scope, { deref: () => ending })
  }
  return scope?._lease
}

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

/** A scope inside the current one, which ends with it. What is made in it has to keep it. */
export class InnerScope extends PlainScope {
  constructor() {
    super(context._scope)
    if (this._parent) own(this._parent, new WeakRef(this))
  }
}

/**
 * Runs `cleanup` when the output of the current render function, effect or initialiser is
 * discarded. Outside of those nothing is ever discarded, so it never runs.
 */
export function onCleanup(cleanup: () => void): void {
  expectFunction("onCleanup", cleanup)
  DEV: if (!context._scope) hooks._cleanupWithoutScope?.()
  own(context._scope, cleanup)
}
