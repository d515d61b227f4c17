/**
 * Problem: a computed keeps its error until a source changes. That is wrong for a stack overflow, which
 * says nothing about the sources. The first read of a chain of some thousand computeds ends in one.
 *
 * Idea: an overflow is known by how little stack is left where it is caught, whatever the engine calls
 * it. Such a failure is not kept. The outermost read then goes on from the computed that got stuck,
 * with the whole stack to itself, and tries again with that part of the chain cached.
 *
 * Invariant: a failure is kept only if there was room on the stack, and a source's change can end it.
 */

import type { Scope } from "../scope/context.js"
import { type ReaderNode, readDerived } from "./signals.js"

/** What the graph knows of a computed: its function, its result, and the scope of its runs. */
export interface Computation extends Scope {
  _graph: ReaderNode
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
    // One that failed before it read anything would otherwise keep its error for good.
    else if (computed._graph._hasSources()) return
  }
  passingFailures++
  computed._graph._retryLater()
}

/**
 * For the outermost read, once it has failed. Works out the computed that got stuck and reads
 * once more, for as long as that gets further. It gives up on a chain that each run makes anew.
 */
export function resume(outermost: Computation): void {
  for (let tries = 10; tries && stuck && stuck !== outermost && outermost._failed; tries--) {
    const inner = stuck
    stuck = undefined
    inner.peek()
    readDerived.call(outermost._graph)
  }
  stuck = undefined
}
