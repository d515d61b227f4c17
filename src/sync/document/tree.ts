/**
 * The document as this device last read or wrote it, laid over the defaults.
 *
 * Yjs cannot move a nested type, and when two devices create one at the same place, one of them is
 * lost. So nothing is nested. Each value is a node with an id, and flat maps say what it holds and
 * where it stands. docs/sync-format.md has the layout.
 *
 * Invariant: outside a read or a write, the raw container of a node holds the values of the node's
 * children, in their order, except for the edits that the writer has yet to write.
 */

import type * as Y from "yjs"
import { isObject } from "../../observable/checks.js"
import type { Reason } from "../../state/shared/fault.js"
import { CLAIM, Node } from "./node.js"

/** The number of the document's layout, and the version of the browser's database. */
export const FORMAT = 1

export type Report = (reason: Reason, cause: unknown, node?: Node) => void

export class Tree {
  readonly _entries: Y.Map<unknown>
  readonly _moves: Y.Map<unknown>
  readonly _removals: Y.Map<unknown>
  readonly _nodes = new Map<string, Node>()
  readonly _root = this._node("")
  /** The nodes that each raw container stands for. It has several if it is in several places. */
  readonly _holders = new WeakMap<object, Node[]>()
  /** Items that are not shown where the document has them, since that would close a cycle. */
  readonly _detoured = new Set<Node>()
  /** Items that this device has removed, and whose content is still in the document. */
  readonly _bin = new Set<Node>()
  /** Items that others have moved into something in the bin, and that the user has so not seen there. */
  readonly _unseen = new Set<Node>()
  /** Primitives that were in the bin when a peer's undo brought them back. */
  readonly _returned = new Set<Node>()
  /** Nodes whose values the document cannot hold. Each has the reason, or "" once that is reported. */
  readonly _refused = new Map<Node, string>()
  /** Names of fields by their JSON. A few of them repeat in every item. */
  readonly _names = new Map<string, string>()
  /** The highest clock of any move. */
  _clock = 0

  constructor(
    readonly _doc: Y.Doc,
    readonly _report: Report,
  ) {
    this._entries = _doc.getMap("nyooom.entries")
    this._moves = _doc.getMap("nyooom.moves")
    this._removals = _doc.getMap("nyooom.removals")
  }

  _node(id: string): Node {
    let node = this._nodes.get(id)
    if (!node) {
      node = new Node(id)
      this._nodes.set(id, node)
    }
    return node
  }

  /** The node that a key of the document's maps is about. */
  _nodeFor(key: string): Node {
    const cut = key.indexOf(CLAIM)
    if (cut < 0) return this._node(key)
    const node = this._node(key.slice(0, cut))
    if (!node._claims?.includes(key)) node._claims = (node._claims ?? []).concat(key)
    return node
  }

  _nodesOf(value: unknown): Node[] {
    return this._holders.get(value as object) ?? []
  }

  /** Makes `value` the raw value of a node. */
  _bind(node: Node, value: unknown): void {
    const old = node._value
    this._refused.delete(node)
    if (isObject(old))
      this._holders.set(
        old,
        this._nodesOf(old).filter(other => other !== node),
      )
    if (node._kind && isObject(value)) this._holders.set(value, this._nodesOf(value).concat(node))
    node._value = value
  }
}
