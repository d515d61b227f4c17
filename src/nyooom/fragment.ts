import { populate } from "./children.js"
import { INSERT, type Insertable } from "./leaves.js"
import { createFragment } from "./parts.js"
import type { Child } from "./types/children.js"

/** Several children as one node. Those that are live stay live after it has been inserted. */
export const fragment = (...children: Child<DocumentFragment>[]): DocumentFragment =>
  populate(createFragment(), children)

/** A child that fills its place itself. A template runs it again for each clone. */
export class Insertion implements Insertable {
  [INSERT]: Insertable[typeof INSERT]

  constructor(insert: Insertable[typeof INSERT]) {
    this[INSERT] = insert
  }
}

export const fragmentOf = (insert: Insertable[typeof INSERT]): DocumentFragment =>
  populate(createFragment(), [new Insertion(insert)])
