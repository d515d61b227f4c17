/**
 * Problem: a computed keeps its error until a source changes. That is wrong for an error which says
 * nothing about the sources, above all a stack overflow in the first read of a very long chain.
 *
 * Idea: an overflow is known by how little stack is left where it is caught, whatever the engine calls
 * it. Such a failure is not kept. The outermost read then goes on from the computed that got stuck,
 * with the whole stack to itself, and tries again with that part of the chain cached.
 *
 * Invariant: a failure is kept only if running the computed again would give the same one.
 */

import type { Scope } from "../scope/context.js"
import type { DerivedNode } from "./signals.js"

/** What the graph knows of a computed: its function, its result, and the scope of its runs. */
export interface Computation extends Scope {
  _graph: DerivedNode
  _get(): unknown
  _equals(previous: unknown, next: unknown): boolean
  /** What the last run returned or, with `_failed`, what it threw. */
  _result: unknown
  _failed: boolean
  peek(): unknown
  /** Called after a run that made bindings, effects or cleanups. */
  _joinParent(): void
}

/** Counts the failures that may pass. A run during which this grew has met one. */
export let passingFailures = 0

/** The innermost computed that the stack ran out in. */
let stuck: Computation | undefined

const descend = (calls: number): number => calls && 1 + descend(calls - 1)

function isStackFull(): boolean {
  try {
    return !descend(1000)
  } catch {
    return true
  }
}

/** Decides whether a failed run is repeated. `before` is `passingFailures` as the run began. */
export function judgeFailure(computed: Computation, before: number): void {
  if (passingFailures === before) {
    if (isStackFull()) stuck = computed
    else if (!leavesNoWayBack(computed)) return
  }
  passingFailures++
  computed._graph._retryLater()
}

/**
 * Whether no change could make the computed run again: it failed before it had read anything, or at a
 * cycle through a raw computed, which throws before it records the dependency.
 */
const leavesNoWayBack = ({ _graph, _result }: Computation): boolean =>
  !_graph._hasSources() || (_result as Error)?.message === "Cycle detected"

/** Works out the computed that got stuck. Returns whether reading `outermost` now gets further. */
export function resume(outermost: Computation): boolean {
  const inner = stuck
  stuck = undefined
  if (!inner || inner === outermost) return false
  inner.peek()
  return true
}
