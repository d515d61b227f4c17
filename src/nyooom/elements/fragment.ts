import { createFragment } from "../ranges/parts.js"
import type { Child } from "../types/children.js"
import { Insertable } from "./argument-kinds.js"
import { populate } from "./arguments.js"
import { seam } from "./document.js"
import { PARTS, partsOf } from "./fragment-parts.js"

function createFilled(children: unknown[]): DocumentFragment {
  const filled = populate(Object.assign(createFragment(), { [PARTS]: [] }), children)
  // The parts are noted now, since the user's own `append` would empty it without our knowing.
  if (!seam._record) partsOf(filled)
  return filled
}

/** Several children as one node. They stay live after it is inserted, and can be shown again. */
export const fragment = (...children: Child<DocumentFragment>[]): DocumentFragment =>
  createFilled(children)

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

/** A fragment that `insert` fills. Any of `inputs` may be a template's slot. */
export const fragmentOf = (insert: Insert, ...inputs: unknown[]): DocumentFragment =>
  createFilled([new Insertion(insert, inputs)])
