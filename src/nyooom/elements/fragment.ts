import { createFragment } from "../ranges/parts.js"
import type { Child } from "../types/children.js"
import { Insertable } from "./argument-kinds.js"
import { populate } from "./arguments.js"

/** Several children as one node. Those that are live stay live after it has been inserted. */
export const fragment = (...children: Child<DocumentFragment>[]): DocumentFragment =>
  populate(createFragment(), children)

type Insert = (parent: ParentNode, host: Node, ...inputs: unknown[]) => void

/** A child that fills its place itself. A template fills in its inputs anew for each clone. */
export class Insertion extends Insertable {
  constructor(
    readonly _fill: Insert,
    readonly _inputs: unknown[],
  ) {
    super()
  }

  _insert(parent: ParentNode, host: Node): void {
    this._fill(parent, host, ...this._inputs)
  }
}

export const fragmentOf = (insert: Insert, ...inputs: unknown[]): DocumentFragment =>
  populate(createFragment(), [new Insertion(insert, inputs)])
