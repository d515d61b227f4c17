/**
 * Problem: signals-core calls users' code in the middle of ours. When our effect writes a raw signal,
 * that signal's subscribers run at once, with the effect's scope still current. The nodes that they
 * make would stop at the effect's next run, although they have nothing to do with it.
 *
 * Idea: signals-core has no hook for this, and none of our code is on the stack between the write and
 * the callback. So the methods through which it reaches users' code are wrapped, once a scope exists.
 *
 * Invariant: their effects, cleanups, computeds, `watched` and `unwatched` run in no scope of ours.
 * A program of raw signals alone behaves as it would without the wrappers.
 */

import { Computed, Effect, Signal } from "@preact/signals-core"
import { context, report } from "../scope/context.js"
import { type Edge, type GraphNode, ReaderNode } from "./signals.js"

/** c runs an effect, and d ends it. S adds a reader, and U takes one off. h runs a computed. */
type Method = "c" | "d" | "S" | "U" | "h"

function wrap(type: { prototype: object }, name: Method): void {
  const methods = type.prototype as Record<Method, (this: GraphNode, edge?: Edge) => unknown>
  const method = methods[name]
  methods[name] = function (edge) {
    const { _scope, _rawComputed } = context
    context._scope = undefined
    if (name === "h") context._rawComputed ??= this
    try {
      return method.call(this, edge)
    } catch (error) {
      // An `unwatched` that throws must not keep our reader from leaving its other sources.
      if (name === "U" && edge?.t instanceof ReaderNode) return report(error)
      throw error
    } finally {
      context._scope = _scope
      context._rawComputed = _rawComputed
    }
  }
}

let isWrapped = false

/** Has to be called before any scope is current. */
export function keepRawCallbacksApart(): void {
  if (isWrapped) return
  isWrapped = true
  wrap(Effect, "c")
  wrap(Effect, "d")
  wrap(Signal, "S")
  wrap(Signal, "U")
  wrap(Computed, "U")
  wrap(Computed, "h")
}
