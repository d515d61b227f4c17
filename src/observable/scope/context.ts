/** Which scope is current, and the ways to run a function in another one. Scopes are in `scope.ts`. */

import { untracked as untrackedSignals } from "@preact/signals-core"
import type { GraphNode } from "../graph/signals.js"
import { hooks } from "../hooks.js"

/** Leads to a target that may have ended or been collected, as a `WeakRef` does. */
export interface Reference<T> {
  deref(): T | undefined
}

/** What a scope has to end: things to stop, and cleanups. The newest entry comes first. */
export interface Owned {
  _entry: Reference<{ _stop(): void }> | (() => void)
  _next: Owned | undefined
}

/** Owns what is made while it is current. */
export interface Scope {
  readonly _parent: Scope | undefined
  _owned: Owned | undefined
  /** See `lease`. */
  _lease?: (Reference<Scope> & { _scope: Scope | undefined }) | undefined
  /** True if no DOM node holds this scope or one around it. Its effects' sources must then hold them. */
  _rooted?: boolean
  /** Present on a row, whose watchers its list holds. See `Roster`. */
  readonly _roster?: { _link: unknown }
  /** These two are present on a scope that runs again when a source changes. */
  readonly _graph?: { _isStale(): boolean }
  _check?(): void
  /** Present on an error boundary. */
  _catch?(error: unknown): void
  /** Present on a context's provider: runs `run` with the same value provided. */
  _reenter?(run: () => void): void
  _stop(): void
}

/** What is going on further up the stack. */
export const context = {
  _scope: undefined as Scope | undefined,
  /** The scope of the server render in progress. */
  _render: undefined as Scope | undefined,
  /** Whether one of our computeds is running. */
  _isComputing: false,
  /** The outermost raw computed that is running. */
  _rawComputed: undefined as GraphNode | undefined,
}

/** False during a server render, where nothing subscribes and nothing runs later. */
export const isLive = (): boolean => !context._render

/** Runs `run` with `scope` as the owner of what it makes. `argument` spares the caller a closure. */
export function withScope<T, A extends object>(
  scope: Scope | undefined,
  run: (argument: A) => T,
  argument?: A,
): T {
  const outer = context._scope
  context._scope = scope
  try {
    return argument ? run(argument) : (run as () => T)()
  } finally {
    context._scope = outer
  }
}

/** Runs `run` and returns its result. What it reads is not tracked. */
export const untracked: <T>(run: () => T) => T = untrackedSignals

/** Like `withScope`, and untracked. */
export const within = <T>(scope: Scope | undefined, run: () => T): T =>
  withScope(scope, untracked<T>, run)

/** Runs `run` outside the current scope, so that the nodes it makes outlive that scope. */
export const unowned = <T>(run: () => T): T => withScope(undefined, run)

/** The nearest error boundary at or around `scope`. */
export function boundaryOf(scope: Scope | undefined): Scope | undefined {
  return !scope || scope._catch ? scope : boundaryOf(scope._parent)
}

/** Hands an error to the nearest boundary around `scope`, or else to the page. */
export function report(error: unknown, scope?: Scope): void {
  const boundary = boundaryOf(scope)
  DEV: if (!boundary) hooks._uncaught?.(error, scope)
  if (boundary) boundary._catch?.(error)
  else if (typeof reportError === "function") reportError(error)
  else console.error(error)
}

/**
 * Runs a callback apart from whatever caused it: untracked, unowned, and unable to throw. An error goes
 * to the boundary of `scope`.
 */
export function isolate(run: () => void, scope?: Scope): void {
  try {
    within(undefined, run)
  } catch (error) {
    report(error, scope)
  }
}
