/**
 * The seam to signals-core.
 *
 * Problem: raw signals and our Observables have to track each other, but signals-core's public API
 * cannot queue an effect for later, or hold one weakly.
 *
 * Idea: our nodes are nodes of their graph. They extend `Signal` and `Computed`, so their code records
 * the dependencies, marks readers at a write, and decides what has to run. Our nodes hold no values.
 * They have a version, and a reader runs again when a source's version is not the one that it saw.
 *
 * Invariant: only this file, `raw-callbacks.ts` and `development/edges.ts` use their internal members,
 * under the one-letter names that their build fixes. In test/observable/graph, signals-core.test.js
 * checks each assumption, and same-as-signals.test.js compares the behaviour.
 */

import { Computed, Signal } from "@preact/signals-core"

// An enum, since the build writes its numbers in place.
// biome-ignore lint/suspicious/noConstEnum: it is not exported
const enum Flag {
  Running = 1,
  /** Has passed a change on, and passes on no other until it is checked. */
  Notified = 2,
  /** A source may have changed since the last check. */
  Outdated = 4,
  HasError = 16,
  /** Is subscribed to its sources. */
  Tracking = 32,
  /** Our own flag: the last run overflowed the stack or threw before any read. The next read retries. */
  Retry = 1024,
}

/** One dependency. It is a link in its reader's list and, while watched, in its source's. */
export interface Edge {
  /** source */ S: GraphNode
  /** reader */ t: GraphNode
  /** the reader's previous source */ p: Edge | undefined
  /** the reader's next source */ n: Edge | undefined
  /** the source's next reader */ x: Edge | undefined
}

/** The members that signals-core gives a node, ours or a raw one. */
export interface GraphNode {
  /** Reading it makes the running reader depend on the node. Writing it marks the node's readers. */
  value: unknown
  /** version */ i: number
  /** the edge to the running reader, if that depends on it */ n: Edge | undefined
  /** the edge to the newest reader that is subscribed */ t: Edge | undefined
  /** readers only: the edge to the first source */ s: Edge | undefined
  /** readers only: their count of all writes, as it was at the last check */ g: number
  /** readers only: flags */ f: number
  /** Subscribes a reader, unless that is done. */ S(edge: Edge): void
  /** Takes a reader off. */ U(edge: Edge): void
  /** Brings the node up to date, before its version is compared. Gives false in a cycle. */ h(): boolean
  /** Hears that a source may have changed. */ N(): void
}

/**
 * The base class of our nodes that are built on `type`. It has their methods, but does not run their
 * constructor. That sets fields which we never use, and they would add a tenth to each row of a list.
 */
function nodeLike(type: { prototype: object }) {
  function Methods(): void {}
  Methods.prototype = type.prototype
  class Base extends (Methods as unknown as new () => GraphNode) {
    override i = 0
    /** The value, which we write only to make their setter mark the readers. */
    v: unknown = undefined

    get _version(): number {
      return this.i
    }

    set _version(version: number) {
      this.i = version
    }

    _isWatched(): boolean {
      return this.t !== undefined
    }
  }
  // Copies of their methods, so that our nodes do not pay for the wrappers in `raw-callbacks.ts`.
  Object.assign(Base.prototype, type.prototype)
  return Base
}

/**
 * The getter of `value`, to be called as a function. Until V8 has optimised it, a getter uses several
 * times as much stack, and a long chain of computeds would overflow sooner.
 */
export const readDerived = Object.getOwnPropertyDescriptor(Computed.prototype, "value")
  ?.get as () => void

let clock = 0

/** A version that no node has had. The steps are of two, since signals-core may add one. */
export const freshVersion = (): number => (clock += 2)

/** Something that can be read. */
export class SourceNode extends /* @__PURE__ */ nodeLike(Signal) {
  override n: Edge | undefined = undefined
  override t: Edge | undefined = undefined
  /** the batch in which it was last written */ l = 0

  /** Called when its last reader has left. */
  _unwatched?(): void

  /** Their name for the `unwatched` callback. */
  Z(): void {
    this._unwatched?.()
  }

  /** Returns whether there is a running reader, which now depends on it. */
  _track(): boolean {
    this.value
    return this.n !== undefined
  }

  /** Has each reader compare versions before it is next used. Outside a batch, raw effects run. */
  _markReaders(): void {
    // signals-core marks readers only in its setter, and only for a different value, so we write a
    // number never used before. The setter also adds 1 to the version, which we take off first.
    this.i--
    this.value = freshVersion()
  }

  /** A last chance to change, before a reader compares the version with the one that it saw. */
  _catchUp?(): void

  override h(): boolean {
    this._catchUp?.()
    return true
  }
}

/** Something that reads, and runs again when it is asked and a source has changed. */
export class ReaderNode extends /* @__PURE__ */ nodeLike(Computed) {
  override s: Edge | undefined = undefined
  override g = -1
  override f: number = Flag.Outdated

  /** `x` is the function that it runs. It is called as a method. */
  constructor(readonly x: () => void) {
    super()
  }

  override h(): boolean {
    if (this.f === Flag.Tracking) return true
    // We catch users' errors, so one that reached signals-core is an overflow in our own calls.
    if (this.f & (Flag.Retry | Flag.HasError)) {
      // The stack may have run out between making an edge and subscribing it. A later run would reuse
      // that edge and not subscribe it, so all are subscribed here.
      if (this.f & Flag.Tracking) for (let edge = this.s; edge; edge = edge.n) edge.S.S(edge)
      this._invalidate()
    }
    try {
      return super.h()
    } catch (error) {
      // An overflow in their code. Left as running, the node would seem a cycle ever after.
      this.f = (this.f & ~Flag.Running) | Flag.Retry
      throw error
    }
  }

  /** Runs if a source has changed. Returns whether that gave it a new version. */
  _update(): boolean {
    const version = this.i
    this.h()
    return this.i !== version
  }

  /** Forces a run at the next read. */
  _invalidate(): void {
    // They take version 0 for a node that has never run.
    this.i = 0
    this.g = -1
    this.f = (this.f & ~(Flag.Retry | Flag.HasError)) | Flag.Outdated
  }

  /** The same as `_invalidate`, for use during a run. */
  _retryLater(): void {
    this.f |= Flag.Retry
  }

  _isRunning(): boolean {
    return (this.f & Flag.Running) !== 0
  }

  _hasSources(): boolean {
    return this.s !== undefined
  }

  /** Whether it is subscribed, and has heard of a change since its last check. */
  _isStale(): boolean {
    const stale = Flag.Tracking | Flag.Outdated
    return (this.f & (stale | Flag.Running)) === stale
  }
}

/** A reader that is also read. It subscribes to its sources while it has a reader itself. */
export abstract class DerivedNode extends ReaderNode {
  override n: Edge | undefined = undefined
  override t: Edge | undefined = undefined

  /** Called when it gets its first reader. */
  abstract _watched(): void

  /** Their name for the `watched` callback. */
  W(): void {
    this._watched()
  }
}

/** The end of a chain. Nothing reads it, so it subscribes by itself, and a change has to wake it. */
export abstract class SinkNode extends ReaderNode {
  constructor(run: () => void, isSubscribed: boolean) {
    super(run)
    if (isSubscribed) this.f |= Flag.Tracking
  }

  abstract _wake(): void

  override N(): void {
    if (this.f & Flag.Notified) return
    this.f |= Flag.Notified | Flag.Outdated
    this._wake()
  }

  /**
   * If its function writes its own source and calls `flush`, that flush takes it off the queue but
   * cannot run it. This queues it again.
   */
  _wakeIfStale(): void {
    if (this._isStale()) this.N()
  }

  /** Gives up on the change that woke it, in such a way that the next one wakes it again. */
  _skip(): void {
    for (const node of upstreamOf(this)) if (node.f) node.f &= ~Flag.Notified
  }

  /** Does nothing during a run, whose list of sources is half done. Call it again afterwards. */
  _unsubscribe(): void {
    if (this._isRunning()) return
    const first = this.s
    this.s = undefined
    this.f = 0
    for (let edge = first; edge; edge = edge.n) edge.S.U(edge)
  }
}

/** A reader and all that it depends on, directly or not. */
export function upstreamOf(reader: GraphNode): Set<GraphNode> {
  const nodes = new Set([reader])
  for (const { s: sources } of nodes) {
    // While a reader runs, its list starts at the other end.
    for (let edge = sources; edge; edge = edge.n) nodes.add(edge.S)
    for (let edge = sources; edge; edge = edge.p) nodes.add(edge.S)
  }
  return nodes
}

/**
 * For a reader that has met a cycle at `computed`. An edge to that would put the cycle into the graph,
 * so the reader depends on the plain sources behind it, one of which may end the cycle.
 */
export function trackSourcesBehind(computed: GraphNode): void {
  for (const node of upstreamOf(computed)) if (node.f === undefined) node.value
}

/** Whether it is what a raw computed throws at a cycle, which it does before it records the dependency. */
export const isRawCycle = (error: unknown): boolean =>
  (error as Error)?.message === "Cycle detected"

/** Whether a computed or a raw effect is subscribed. Unlike a sink, those run outside a flush too. */
export function hasEagerReader(source: SourceNode): boolean {
  let edge = source.t
  while (edge?.t instanceof SinkNode) edge = edge.x
  return edge !== undefined
}
