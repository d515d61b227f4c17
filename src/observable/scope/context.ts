import { untracked as untrackedSignals } from "@preact/signals-core"

/** Reaches a target that may have been collected: a `WeakRef`, or the target itself. */
export interface Reference<T> {
  deref(): T | undefined
}

/** A list with the newest entry first, which is the order to stop in. */
export interface Owned {
  _entry: Reference<Scope> | (() => void)
  _next: Owned | undefined
}

/** Owns what is made while it is current. */
export interface Scope {
  _parent: Scope | undefined
  _owned: Owned | undefined
  /** Set where no node holds the scope, so that the effects in it must hold themselves. */
  _rooted?: boolean
  /** Present where the scope holds its watchers itself, as a row does. */
  readonly _roster?: {
    _add(member: object): Reference<object>
    _remove(reference: Reference<object>): void
  }
  /** Does the scope's pending update now, since that may discard what it owns. */
  _refresh?(): void
  _stop(): void
}

interface Context {
  _scope: Scope | undefined
  /** Collects the atoms that the running derivation reads. */
  _reads: Set<unknown> | undefined
  /** The scope of the server render in progress. Nothing subscribes while there is one. */
  _inert: Scope | undefined
}

export const context: Context = { _scope: undefined, _reads: undefined, _inert: undefined }

export function withContext<T>(
  scope: Scope | undefined,
  reads: Set<unknown> | undefined,
  run: () => T,
): T {
  const { _scope, _reads } = context
  context._scope = scope
  context._reads = reads
  try {
    return run()
  } finally {
    context._scope = _scope
    context._reads = _reads
  }
}

/** Runs `run` untracked, with `scope` as the owner of what it makes. */
export const within = <T>(scope: Scope | undefined, run: () => T): T =>
  withContext(scope, undefined, () => untrackedSignals(run))

/** Runs `run` and returns its result. What it reads is not tracked. */
export const untracked = <T>(run: () => T): T => within(context._scope, run)

/** Runs `run` outside the current scope, so that the nodes it makes outlive that scope. */
export const unowned = <T>(run: () => T): T => withContext(undefined, context._reads, run)

export function report(error: unknown): void {
  if (typeof reportError === "function") reportError(error)
  else console.error(error)
}

/** Runs a callback apart from whatever caused it: untracked, unowned, and unable to throw. */
export function isolate(run: () => void): void {
  try {
    within(undefined, run)
  } catch (error) {
    report(error)
  }
}
