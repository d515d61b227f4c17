/**
 * The graph is that of signals-core, so that raw signals are tracked in both directions. This is
 * the only file that uses its internal members, under the short names that its build fixes.
 * test/observable/graph/signals-core.test.js checks each assumption.
 */

import { Computed, Effect, Signal, signal } from "@preact/signals-core"

// An enum, since the build writes its numbers in place.
// biome-ignore lint/suspicious/noConstEnum: it is not exported
const enum Flag {
  Running = 1,
  Notified = 2,
  Outdated = 4,
  HasError = 16,
  Tracking = 32,
  /** Ours: the last run says more about the stack than about the sources. */
  Doubtful = 1024,
}

/** One dependency. It is a link in its reader's list and, while watched, in its source's. */
interface Edge {
  /** source */ S: SourceNode & Partial<Pick<ReaderNode, "s" | "f">>
  /** target */ t: ReaderNode
  /** previous source */ p: Edge | undefined
  /** next source */ n: Edge | undefined
  /** previous target */ e: Edge | undefined
  /** next target */ x: Edge | undefined
}

interface Inherited {
  /** Reading it makes whatever is running depend on the node. */
  readonly value: unknown
  /** unsubscribe */ U(edge: Edge): void
  /** refresh */ h(): boolean
  /** notify */ N(): void
}

/** A base class with the methods of `type` and none of its fields, of which we need only some. */
function methodsOf(type: { prototype: object }): new () => Inherited {
  function Base(): void {}
  Base.prototype = type.prototype
  return Base as unknown as new () => Inherited
}

const refresh = (Computed.prototype as unknown as Inherited).h

/** The getter of `value`. Until V8 has warmed up, a getter takes several times a call's stack. */
export const readDerived = Object.getOwnPropertyDescriptor(Computed.prototype, "value")
  ?.get as () => void

let clock = 0

/** Steps of two, since signals-core adds one by itself after a stack overflow. */
export const freshVersion = (): number => (clock += 2)

/** Something that can be read. It has a version in place of a value. */
export class SourceNode extends /* @__PURE__ */ methodsOf(Signal) {
  /** version */ i = 0
  /** the edge to the running reader */ n: Edge | undefined = undefined
  /** targets */ t: Edge | undefined = undefined

  get _version(): number {
    return this.i
  }

  set _version(version: number) {
    this.i = version
  }

  /** Returns whether a running reader now depends on it. */
  _track(): boolean {
    this.value
    return this.n !== undefined
  }

  _isWatched(): boolean {
    return this.t !== undefined
  }

  /** Newest reader first. No user code runs. */
  _notifyReaders(): void {
    for (let edge = this.t; edge; edge = edge.x) edge.t.N()
  }

  // These two differ from those of signals-core only in making no closure, which each row would pay for.

  /** subscribe */ S(edge: Edge): void {
    const first = this.t
    if (first === edge || edge.e) return
    edge.x = first
    this.t = edge
    if (first) first.e = edge
  }

  override U(edge: Edge): void {
    const { e: previous, x: next } = edge
    edge.e = edge.x = undefined
    if (next) next.e = previous
    if (previous) previous.x = next
    if (edge !== this.t) return
    this.t = next
    if (!next) this._idle()
  }

  /** Called when the last watcher has left. */
  _idle(): void {}
}

/** Something that reads, and runs again when it is asked and a source has changed. */
export abstract class ReaderNode extends /* @__PURE__ */ methodsOf(Computed) {
  /** version, where 0 forces a run */ i = 0
  /** value */ v = undefined
  /** sources */ s: Edge | undefined = undefined
  /** the global version at the last check */ g = -1
  /** flags */ f: number = Flag.Outdated

  /** function. Subclasses define it, since a call in between would halve the longest chain. */
  abstract x(): void

  get _version(): number {
    return this.i
  }

  set _version(version: number) {
    this.i = version
  }

  override h(): boolean {
    if (this.f === Flag.Tracking) return true
    // Users' errors never reach signals-core, so one that did is an overflow in our own calls.
    if (this.f & (Flag.Doubtful | Flag.HasError)) this._invalidate()
    try {
      return refresh.call(this)
    } catch (error) {
      // The stack has overflowed, and signals-core would take this for a cycle ever after.
      this.f = (this.f & ~Flag.Running) | Flag.Doubtful
      throw error
    }
  }

  /** Runs if it has to. Returns whether the version changed. */
  _update(): boolean {
    const version = this.i
    this.h()
    return this.i !== version
  }

  /** Forces a run at the next read. */
  _invalidate(): void {
    this.i = 0
    this.g = -1
    this.f = (this.f & ~(Flag.Doubtful | Flag.HasError)) | Flag.Outdated
  }

  /** An overflow, or a cycle through a raw computed, can pass without any source changing. */
  _noteFailure(error: unknown): boolean {
    const mayPass = /call stack|much recursion|^Cycle detected/.test((error as Error)?.message)
    if (mayPass) this.f |= Flag.Doubtful
    return mayPass
  }

  _isRunning(): boolean {
    return (this.f & Flag.Running) !== 0
  }

  /** Whether it is subscribed, and has heard of a change since its last check. */
  _isStale(): boolean {
    return (
      (this.f & (Flag.Tracking | Flag.Outdated | Flag.Running)) === (Flag.Tracking | Flag.Outdated)
    )
  }

  _hasSources(): boolean {
    return this.s !== undefined
  }

  /** All that it depends on, directly or not. */
  _upstream(): Set<Edge["S"]> {
    const nodes = new Set([this as unknown as Edge["S"]])
    for (const { s: sources } of nodes) {
      // While a reader runs, its list starts at the other end.
      for (let edge = sources; edge; edge = edge.n) nodes.add(edge.S)
      for (let edge = sources; edge; edge = edge.p) nodes.add(edge.S)
    }
    return nodes
  }
}

/** A reader that is also a source. It subscribes to its own sources while it is watched. */
export abstract class DerivedNode extends ReaderNode {
  n: Edge | undefined = undefined
  t: Edge | undefined = undefined

  /** watched */ W(): void {
    this._watched()
  }

  abstract _watched(): void

  _isWatched(): boolean {
    return this.t !== undefined
  }

  /** For a reader that has met a cycle. An edge to this node would close it in the graph too. */
  _trackRoots(): void {
    for (const node of this._upstream()) if (node.f === undefined) node.value
  }
}

/** The end of a chain. It is subscribed from the start, and is woken instead of run. */
export abstract class SinkNode extends ReaderNode {
  abstract _wake(): void

  _subscribe(): void {
    this.f |= Flag.Tracking
  }

  override N(): void {
    if (this.f & Flag.Notified) return
    this.f |= Flag.Notified | Flag.Outdated
    this._wake()
  }

  /** Lets the next change through, without running for this one. */
  _skip(): void {
    for (const node of this._upstream()) if (node.f) node.f &= ~Flag.Notified
  }

  /** Does nothing during a run, whose list of sources is half done. */
  _unsubscribe(): void {
    if (this.f & Flag.Running) return
    const first = this.s
    this.s = undefined
    this.f = 0
    for (let edge = first; edge; edge = edge.n) edge.S.U(edge)
  }
}

const pulse = /* @__PURE__ */ signal(0)

/** Tells signals-core that versions have changed, which also runs its effects outside a batch. */
export function endWrite(): void {
  pulse.value = freshVersion()
}

/** Returns a function that has `callback` called when the write or the batch under way ends. */
export function afterWrite(callback: () => void): () => void {
  // An effect with one source that has always changed.
  const effect = { f: 0, u: undefined, s: { i: 0, S: { i: 1 } }, c: callback }
  return () => (Effect.prototype as unknown as Inherited).N.call(effect)
}
