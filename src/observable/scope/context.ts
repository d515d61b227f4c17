import { untracked as untrackedSignals } from "@preact/signals-core"
import { hooks } from "../hooks.js"

/** Reaches a target that may have been collected. */
export interface Reference<T> {
  deref(): T | undefined
}

/** A list with the newest entry first, which is the order to stop in. */
export interface Owned {
  _entry: Reference<{ _stop(): void }> | (() => void)
  _next: Owned | undefined
}

/** Owns what is made while it is current. */
export interface Scope {
  readonly _parent: Scope | undefined
  _owned: Owned | undefined
  /** Leads to this scope until what it now owns is discarded. */
  _lease?: Reference<Scope>
  /** Set where no node holds the scope, so that the effects in it must hold themselves. */
  _rooted?: boolean
  /** Present where the scope's watchers may live as long as it does, as in a row. */
  readonly _roster?: { _add(owner: unknown, node: { _end(): void }): number; _link: unknown }
  /** Does the scope's pending update now, since that may discard what it owns. */
  _refresh?(): void
  /** Present on an error boundary. */
  _catch?(error: unknown): void
  /** Present on a context's provider: runs `run` with the same value provided. */
  _reenter?(run: () => void): void
  _stop(): void
}

export const context: {
  _scope: Scope | undefined
  /** The scope of the server render in progress. */
  _render: Scope | undefined
} = { _scope: undefined, _render: undefined }

/** False during a server render, where nothing subscribes and nothing runs later. */
export const isLive = (): boolean => !context._render

/** Runs `run` with `scope` as the owner of what it makes. */
export function withScope<T>(scope: Scope | undefined, run: () => T): T {
  const outer = context._scope
  context._scope = scope
  try {
    return run()
  } finally {
    context._scope = outer
  }
}

/** Runs `run` and returns its result. What it reads is not tracked. */
export const untracked: <T>(run: () => T) => T = untrackedSignals

/** Like `withScope`, and untracked. */
export const within = <T>(scope: Scope | undefined, run: () => T): T =>
  withScope(scope, () => untracked(run))

/** Runs `run` outside the current scope, so that the nodes it makes outlive that scope. */
export const unowned = <T>(run: () => T): T => withScope(undefined, run)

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
