/**
 * The seam to signals-core.
 *
 * Problem: raw signals and our Observables have to track each other, but signals-core's public API
 * cannot queue an effect for later, or hold one weakly.
 *
 * Idea: our nodes are nodes of their graph. They inherit the methods of `Signal` and `Computed`, so
 * their code records the dependencies, marks readers at a write, and decides what has to run. Our
 * nodes hold no values. They have a version, and a reader runs again when a source's version is not
 * the one that it saw.
 *
 * Invariant: only this file and `raw-callbacks.ts` use their internal members, under the one-letter
 * names that their build fixes. test/observable/graph/signals-core.test.js checks each assumption,
 * and same-as-signals.test.js compares the behaviour.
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
  /** Our own flag: the last run failed in a way that may pass, so the next read runs it again. */
  Retry = 1024,
}

/** One dependency. It is a link in its reader's list and, while watched, in its source's. */
export interface Edge {
  /** source */ S: SourceNode & Partial<Pick<ReaderNode, "s" | "f">>
  /** reader */ t: ReaderNode
  /** the reader's previous source */ p: Edge | undefined
  /** the reader's next source */ n: Edge | undefined
  /** the source's next reader */ x: Edge | undefined
}

interface Inherited {
  /** Reading it makes the running reader depend on the node. Writing it marks the node's readers. */
  value: unknown
  /** Takes a reader off. */ U(edge: Edge): void
  /** Brings the node up to date. Gives false in a cycle. */ h(): boolean
  /** Hears that a source may have changed. */ N(): void
}

/** A base class with the methods of `type`. Its fields are left out, since we need only some. */
function nodeLike({ prototype }: { prototype: object }) {
  function Base(): void {}
  // Copies, so that our nodes do not pay for the wrappers in `raw-callbacks.ts`.
  Base.prototype = Object.create(prototype, Object.getOwnPropertyDescriptors(prototype))
  return class extends (Base as unknown as new () => Inherited) {
    /** version */ declare i: number
    /** the edge to the newest reader that is subscribed */ declare t: Edge | undefined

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
}

/** The getter of `value`. Until V8 has warmed up, a getter takes several times a call's stack. */
export const readDerived = Object.getOwnPropertyDescriptor(Computed.prototype, "value")
  ?.get as () => void

let clock = 0

/** A version that no node has had. The steps are of two, since signals-core may add one. */
export const freshVersion = (): number => (clock += 2)

/** Something that can be read. */
export class SourceNode extends /* @__PURE__ */ nodeLike(Signal) {
  /** value, which only serves to set their setter off */ declare v: number
  /** the edge to the running reader */ declare n: Edge | undefined
  /** the last batch that wrote to it */ declare l: number

  constructor() {
    super()
    this.i = this.v = this.l = 0
    this.n = this.t = undefined
  }

  /** Returns whether there is a running reader, which now depends on it. */
  _track(): boolean {
    this.value
    return this.n !== undefined
  }

  /** Has each reader compare versions before it is next used. Outside a batch, raw effects run. */
  _markReaders(): void {
    // Their setter adds one to the version, which we have chosen already.
    this.i--
    this.value = freshVersion()
  }

  /** signals-core calls this when the last subscribed reader has left. */
  Z(): void {
    this._unwatched?.()
  }

  _unwatched?(): void

  /** signals-core calls this before a reader compares the version with the one that it saw. */
  override h(): boolean {
    this._catchUp?.()
    return true
  }

  _catchUp?(): void
}

/** Something that reads, and runs again when it is asked and a source has changed. */
export abstract class ReaderNode extends /* @__PURE__ */ nodeLike(Computed) {
  /** value, which stays undefined */ declare v: undefined
  /** the edge to the first source */ declare s: Edge | undefined
  /** their count of all writes, as it was at the last check */ declare g: number
  /** flags */ declare f: number

  constructor(isSubscribed?: boolean) {
    super()
    // Version 0 forces a run.
    this.i = 0
    this.v = this.s = undefined
    this.g = -1
    this.f = isSubscribed ? Flag.Outdated | Flag.Tracking : Flag.Outdated
  }

  /** The run. Subclasses define it under this name: a call in between would use up stack. */
  abstract x(): void

  override h(): boolean {
    if (this.f === Flag.Tracking) return true
    // We catch users' errors, so one that reached signals-core is an overflow in our own calls.
    if (this.f & (Flag.Retry | Flag.HasError)) this._invalidate()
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

  /** Whether it is subscribed, and has heard of a change since its last check. */
  _isStale(): boolean {
    return (
      (this.f & (Flag.Tracking | Flag.Outdated | Flag.Running)) === (Flag.Tracking | Flag.Outdated)
    )
  }

  _hasSources(): boolean {
    return this.s !== undefined
  }

  /** The node itself and all that it depends on, directly or not. */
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

/** What a reader read directly in its last run: nodes of ours, and raw signals. */
export function sourcesOf(reader: ReaderNode): Edge["S"][] {
  const sources: Edge["S"][] = []
  for (let edge = reader.s; edge; edge = edge.n) sources.push(edge.S)
  return sources
}

/** Unlike `_version`, this works on a raw signal too. */
export const versionOf = (source: Edge["S"]): number => source.i

/** A reader that is also a source. It is subscribed to its own sources while it is watched. */
export abstract class DerivedNode extends ReaderNode {
  /** the edge to the running reader */ declare n: Edge | undefined

  constructor() {
    super()
    this.n = this.t = undefined
  }

  /** signals-core calls this when a first reader subscribes. */
  W(): void {
    this._watched()
  }

  abstract _watched(): void

  /**
   * For a reader that has met a cycle at this node. An edge to the node would put the cycle into the
   * graph, so the reader depends on the plain sources behind it, one of which may end the cycle.
   */
  _trackRoots(): void {
    for (const node of this._upstream()) if (node.f === undefined) node.value
  }
}

/** The end of a chain. Nothing reads it, so a change has to wake it. */
export abstract class SinkNode extends ReaderNode {
  abstract _wake(): void

  override N(): void {
    if (this.f & Flag.Notified) return
    this.f |= Flag.Notified | Flag.Outdated
    this._wake()
  }

  /** Wakes it again if a change arrived during its run, and a flush from in there passed it over. */
  _wakeIfStale(): void {
    if (this.f !== Flag.Tracking && this._isStale()) this.N()
  }

  /** Gives up on the change that woke it, in such a way that the next one wakes it again. */
  _skip(): void {
    for (const node of this._upstream()) if (node.f) node.f &= ~Flag.Notified
  }

  /** Does nothing during a run, whose list of sources is half done. Call it again afterwards. */
  _unsubscribe(): void {
    if (this.f & Flag.Running) return
    const first = this.s
    this.s = undefined
    this.f = 0
    for (let edge = first; edge; edge = edge.n) edge.S.U(edge)
  }
}

/** Whether a computed or a raw effect is subscribed. Unlike a sink, those run outside a flush too. */
export function hasEagerReader(source: SourceNode): boolean {
  let edge = source.t
  while (edge?.t instanceof SinkNode) edge = edge.x
  return edge !== undefined
}
