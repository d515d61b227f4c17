/**
 * Problem: when a branch or a row is discarded, the bindings and effects that were made for it have to
 * stop at once, and nobody has passed them around.
 *
 * Idea: while a render function runs, its scope is current, and whatever is made enters itself in that
 * scope's list. `clear` ends all in the list.
 *
 * Invariant: a scope ends a binding, but does not keep it alive. Its DOM node does, so a tree that is
 * dropped is collected even if its scope lives on. That is why the list holds references.
 */

import { expectFunction } from "../checks.js"
import { keepRawCallbacksApart } from "../graph/raw-callbacks.js"
import { hooks } from "../hooks.js"
import { context, isolate, type Owned, type Reference, type Scope } from "./context.js"

/** Has `entry` stopped, or called if it is a function, when the scope is next cleared. */
export function own(scope: Scope | undefined, entry: Owned["_entry"]): void {
  if (scope) scope._owned = { _entry: entry, _next: scope._owned }
}

/** During a server render, ends `entry` when that is over. */
export const endWithRender = (entry: Owned["_entry"]): void => own(context._render, entry)

/** Stops what a scope owns: inner scopes first, then its own cleanups, each newest first. */
export function clear(scope: Scope): void {
  const first = scope._owned
  scope._owned = undefined
  if (scope._lease) scope._lease = scope._lease._scope = undefined
  for (let owned = first; owned; owned = owned._next) {
    if (typeof owned._entry !== "function") owned._entry.deref()?._stop()
  }
  for (let owned = first; owned; owned = owned._next) {
    if (typeof owned._entry === "function") isolate(owned._entry)
  }
}

/** Brings a scope and those around it up to date, outermost first. That may stop the inner ones. */
export function updateOutsideIn(scope: Scope): void {
  if (scope._parent) updateOutsideIn(scope._parent)
  if (scope._graph?._isStale()) scope._check?.()
}

/** Whether nothing but its sources would keep an effect that is made now. */
export const isRooted = (): boolean => !context._scope || !!context._scope._rooted

class Lease {
  constructor(public _scope: Scope | undefined) {}

  deref(): Scope | undefined {
    return this._scope
  }
}

/**
 * Leads to the current scope until that is cleared. It is for what may outlive the run that made it,
 * such as a computed, which must then neither hold the scope nor add to its next run.
 */
export function lease(): Reference<Scope> | undefined {
  const scope = context._scope
  if (scope && !scope._lease) {
    scope._lease = new Lease(scope)
    // Callers skip `clear` when `_owned` is empty, so the lease needs an entry. `clear` cuts the lease
    // first, so that entry stops nothing.
    own(scope, scope._lease)
  }
  return scope?._lease
}

/** A scope with no behaviour of its own. */
export class PlainScope implements Scope {
  _owned: Owned | undefined = undefined
  _stopped = false

  constructor(public _parent: Scope | undefined = undefined) {
    if (!_parent) keepRawCallbacksApart()
  }

  _stop(): void {
    this._stopped = true
    if (this._owned) clear(this)
    this._parent = undefined
  }
}

/** A scope inside the current one, which ends with it. A DOM node has to hold it. */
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
