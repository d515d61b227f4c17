/**
 * Strings that merge by character.
 *
 * The user assigns whole strings, so what was typed is found by comparing. That is only right if the
 * old string is compared with the characters that it was made of, and the text may have gone ahead:
 * an update can arrive before an edit is written, and during a composition none is shown.
 *
 * Invariant: a node's string is made of `_behind.get(node)`, or else of its text's characters.
 */

import * as Y from "yjs"
import type { Reversible } from "../../state/undo/reversible.js"
import { isItem, type Node, TEXT, topOf, UNBUILT } from "../document/node.js"
import type { Tree } from "../document/tree.js"
import { entryOf } from "../reading/entries.js"
import {
  type Character,
  change,
  charactersOf,
  newest,
  rootNameOf,
  type TextChange,
  textOf,
  textsOf,
} from "./characters.js"
import { difference } from "./difference.js"
import { fieldShowing, keepSelection } from "./focus.js"

/** The Yjs client that types a node's plain string into its text. It is the same on all devices. */
function seederOf(node: Node): number {
  let hash = 0
  for (const letter of rootNameOf(node) + node._value) {
    hash = (hash * 1000003 + (letter.codePointAt(0) as number)) % 4294967291
  }
  return hash
}

export class Texts {
  readonly _behind = new Map<Node, Character[]>()
  /** For nodes whose next write an undo step is waiting for: where to put its inverse. */
  readonly _awaited = new Map<Node, TextChange[]>()
  _isComposing = false

  constructor(
    readonly _tree: Tree,
    readonly _names: readonly string[],
  ) {}

  /** Yjs sends a text as UTF-8, which cannot hold half a surrogate pair. */
  _accepts(node: Node, value: unknown): value is string {
    // A member of a Set has itself as its name, and is no property.
    const merges =
      node._data === TEXT || (this._names.includes(node._name as string) && !isItem(node))
    return merges && typeof value === "string" && !/\p{Cs}/u.test(value)
  }

  /** For a field of a new item, which no other device can be making too. */
  _create(node: Node, value: string): void {
    textsOf(this._tree).set(node._id, new Y.Text(value))
    textOf(this._tree, node)
  }

  _clear(node: Node): void {
    const text = textOf(this._tree, node)
    text.delete(0, text.length)
    textsOf(this._tree).delete(node._id)
    this._behind.delete(node)
  }

  /** Two devices that both start from one string make the same update, so it counts only once. */
  _seed(node: Node, transaction: Y.Transaction): void {
    const seed = new Y.Doc()
    seed.clientID = seederOf(node)
    seed.getText(rootNameOf(node)).insert(0, node._value as string)
    Y.applyUpdate(this._tree._doc, Y.encodeStateAsUpdate(seed))
    // Applying an update marks the transaction around it as received.
    transaction.local = true
  }

  _write(node: Node, value: string, transaction: Y.Transaction): void {
    if (node._data !== TEXT && node._value && this._accepts(node, node._value))
      this._seed(node, transaction)
    const text = textOf(this._tree, node)
    const behind = this._behind.get(node)
    const awaited = this._awaited.get(node)
    // Nothing points at the characters of a new text, so it need not have an object for each yet.
    if (!text.length && !behind && !awaited) {
      text.insert(0, value)
      return
    }
    let shown = behind ?? charactersOf(text)
    const old = behind ? (node._value as string) : text.toString()
    const edit: TextChange = { _removed: [], _added: new Map() }
    const hunks = difference(old, value, fieldShowing(value)?.selectionEnd)
    for (const [index, count, letters] of hunks.reverse()) {
      const added = letters.split("").map(_letter => ({ _letter }))
      for (const removed of shown.slice(index, index + count)) edit._removed.push(removed)
      edit._added.set(shown[index - 1], added)
      if (behind) shown = shown.slice(0, index).concat(added, shown.slice(index + count))
    }
    const inverse = change(text, edit)
    awaited?.unshift(inverse)
    if (behind) this._behind.set(node, shown.map(newest))
  }

  /**
   * Notes which characters a node's string was made of before another's transaction, if an edit is
   * waiting or the focused field shows it. Call it before any edit is written.
   */
  _fallBehind(node: Node, transaction: Y.Transaction, hasEdits: boolean): void {
    const value = node._value
    const isText = entryOf(this._tree, node)?.[0] === TEXT
    if (!isText) this._behind.delete(node)
    if (!isText || typeof value !== "string" || this._behind.has(node)) return
    if (!hasEdits && !fieldShowing(value)) return
    const { beforeState, deleteSet } = transaction
    const seeder = node._data !== TEXT && seederOf(node)
    const shown = charactersOf(textOf(this._tree, node), ({ id: { client }, deleted }, clock) =>
      seeder
        ? client === seeder
        : clock < (beforeState.get(client) ?? 0) &&
          (!deleted || Y.isDeleted(deleteSet, Y.createID(client, clock))),
    )
    if (shown.length === value.length) this._behind.set(node, shown)
  }

  /** Has the next read show a node's text, unless the user is composing in it. */
  _catchUp(node: Node, isUndo?: boolean): void {
    const field = fieldShowing(node._value)
    const shown = this._behind.get(node)
    if (shown && field) {
      if (this._isComposing) {
        // Otherwise `load` could see a plain string turn into a text, and rewrite the field.
        node._data = TEXT
        return
      }
      keepSelection(field, textOf(this._tree, node), shown, isUndo)
    }
    this._behind.delete(node)
    if (node._data === TEXT) node._value = UNBUILT
  }

  /** Takes back changes by their characters. `run` makes a transaction that is then shown. */
  _reversible(node: Node, changes: TextChange[], run: (edit: () => void) => void): Reversible {
    const _revert = (): Reversible | undefined => {
      const inverses: TextChange[] = []
      run(() => {
        // In a removed item the change would go unseen, and show only if a peer brought that back.
        if (node._data !== TEXT || topOf(node) !== this._tree._root) return
        for (const each of changes) inverses.unshift(change(textOf(this._tree, node), each))
      })
      const hasChanged = inverses.some(each => each._removed.length || each._added.size)
      return hasChanged ? this._reversible(node, inverses, run) : undefined
    }
    return { _revert }
  }
}
