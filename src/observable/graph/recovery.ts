/**
 * Problem: a computed keeps its error until a source changes. That is wrong for a stack overflow, which
 * says nothing about the sources. The first read of a chain of some thousand computeds ends in one.
 *
 * Idea: an overflow is known by how little stack is left where it is caught, whatever the engine calls
 * it. Such a failure is not kept. The outermost read then goes on from the computed that got stuck,
 * with the whole stack to itself, and tries again with that part of the chain cached.
 *
 * Invariant: an error is cached only if no overflow caused it and the computed has read a source.
 * Otherwise the next read runs it again.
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

/**
 * Counts the errors that were not cached. If this grows during a run, that run's error may stem from
 * one of those, and is not cached either.
 */
export let uncachedFailures = 0

/**
 * The outermost computed that failed with little stack left. Going on from one further in would not do:
 * a real error from there would pass through those around it, and look like an overflow once more.
 */
let stuck: Computation | undefined

const descend = (calls: number): number => calls && 1 + descend(calls - 1)

function isStackFull(): boolean {
  try {
    return !descend(1000)
  } catch {
    return true
  }
}

/** Decides whether a failed run is repeated. `before` is `uncachedFailures` as the run began. */
export function judgeFailure(computed: Computation, before: number): void {
  if (isStackFull()) stuck = computed
  // One that failed before it read anything would otherwise keep its error for good.
  else if (uncachedFailures === before && computed._graph._hasSources()) return
  uncachedFailures++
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
    try {
      inner.peek()
    } catch {
      // A real error is cached by now, and reaches the reader through the computeds in between.
    }
    readDerived.call(outermost._graph)
  }
  stuck = undefined
}
