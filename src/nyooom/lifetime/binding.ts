import type { Readable } from "../../observable/graph/atom.js"
import { type Queue, renderQueue } from "../../observable/graph/scheduler.js"
import { Watcher } from "../../observable/graph/watcher.js"
import type { PlainScope } from "../../observable/scope/scope.js"

/** A scope that a node keeps alive, chained to the others of that node. */
export interface Held extends PlainScope {
  _nextHeld?: Held | undefined
}

export const HELD = Symbol()

export type Holder = Node & { [HELD]?: Held | undefined }

export function hold(node: Holder, scope: Held): void {
  let last = scope
  // Stopped scopes are dropped here, so that a long-lived node does not gather them.
  for (let held = node[HELD]; held; held = held._nextHeld) {
    if (!held._stopped) last = last._nextHeld = held
  }
  last._nextHeld = undefined
  node[HELD] = scope
}

/** A watcher that updates the DOM. Only its node holds it, so it lives exactly as long. */
export abstract class Binding<T, N extends Node = Node> extends Watcher<T> implements Held {
  declare _node: N
  declare _nextHeld: Held | undefined

  constructor(node: N, source: Readable<T>) {
    super(source)
    this._node = node
    hold(node, this)
  }

  override _queue(): Queue {
    return renderQueue
  }
}

/** A binding whose work is a callback. It is for the rare cases, since it costs a closure. */
export class CallbackBinding<T> extends Binding<T> {
  constructor(
    node: Node,
    source: Readable<T>,
    readonly _apply: (value: T) => void,
  ) {
    super(node, source)
  }
}
