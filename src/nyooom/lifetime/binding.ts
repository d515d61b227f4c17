/**
 * A binding is kept alive by its DOM node. The sources and the scope hold it weakly, so a tree that is
 * dropped is collected with its bindings, and one that is only detached stays live. In a row, the list
 * holds it too, until the row ends.
 */

import { renderQueue } from "../../observable/graph/scheduler.js"
import { type Watched, Watcher } from "../../observable/graph/watcher.js"
import type { PlainScope } from "../../observable/scope/scope.js"

export const HELD = Symbol()

/** A node keeps its scopes alive. Most have one, and a Set would be the largest part of a row. */
export type Holder = Node & { [HELD]?: PlainScope | Set<PlainScope> | undefined }

export function hold(node: Holder, scope: PlainScope): void {
  const held = node[HELD]
  if (held instanceof Set) held.add(scope)
  else node[HELD] = held && !held._stopped ? new Set([held, scope]) : scope
}

/** Lets go of a scope, so that a long-lived node does not gather stopped ones. */
export function release(node: Holder, scope: PlainScope): void {
  const held = node[HELD]
  if (held instanceof Set) held.delete(scope)
  else if (held === scope) node[HELD] = undefined
}

export function heldBy(node: Holder): PlainScope[] {
  const held = node[HELD]
  return held instanceof Set ? [...held] : held ? [held] : []
}

/** A watcher that updates the DOM. It lives as long as its node. */
export abstract class Binding<T, N extends Node = Node> extends Watcher<T> {
  declare _node: N

  constructor(node: N, source: Watched<T>) {
    super(source, renderQueue)
    this._node = node
    hold(node, this)
  }

  override _stop(): void {
    super._stop()
    release(this._node, this)
  }
}

/** A binding whose work is a callback. It is for the rare cases, since it costs a closure. */
export class CallbackBinding<T> extends Binding<T> {
  constructor(
    node: Node,
    source: Watched<T>,
    readonly _apply: (value: T) => void,
  ) {
    super(node, source)
  }
}
