/**
 * An index means nothing once another device has typed before it. But the caret, a composition and
 * an undo step all have to point at places in a text. So they point at characters: one object for
 * each code unit that the text has ever held, which keeps its place even after it is deleted.
 */

import * as Y from "yjs"
import type { Node } from "../document/node.js"
import type { Tree } from "../document/tree.js"

export interface Character {
  _letter: string
  /** What undo or redo has put in its place, after it was deleted. */
  _successor?: Character
}

/** A change to a text. Each addition goes behind a character, or at the start for `undefined`. */
export interface TextChange {
  _removed: Character[]
  _added: Map<Character | undefined, Character[]>
}

export const textsOf = (tree: Tree): Y.Map<unknown> => tree._doc.getMap("nyooom.texts")

/** A text that two devices may both start is a root type, since those are merged by name. */
export const rootNameOf = (node: Node): string => `nyooom.text ${node._id}`

/** Leads from a text that has changed to its node, in each tree on its document. */
export const textIds = new WeakMap<object, string>()

export function textOf(tree: Tree, node: Node): Y.Text {
  const nested = textsOf(tree).get(node._id)
  const text = nested instanceof Y.Text ? nested : tree._doc.getText(rootNameOf(node))
  textIds.set(text, node._id)
  return text
}

const known = new WeakMap<Y.Text, Map<number, Character[]>>()

/** The characters that one Yjs client has put in a text, by their clocks. */
function charactersBy(text: Y.Text, client: number): Character[] {
  const clients = known.get(text) ?? new Map<number, Character[]>()
  const characters = clients.get(client) ?? []
  known.set(text, clients.set(client, characters))
  return characters
}

/** Visits all characters in order, the deleted ones too. `index` is where each is or would be. */
export function scan(
  text: Y.Text,
  visit: (character: Character, item: Y.Item, index: number, clock: number) => void,
): void {
  let index = 0
  for (const item of Y.getTypeChildren(text)) {
    const letters = (item.content as Y.ContentString).str
    const characters = charactersBy(text, item.id.client)
    // A peer may have put in formats and embeds, which a string cannot show.
    for (let offset = 0; (letters || item.deleted) && offset < item.length; offset++) {
      const clock = item.id.clock + offset
      characters[clock] ??= { _letter: letters?.[offset] ?? "" }
      visit(characters[clock], item, item.deleted ? index : index + offset, clock)
    }
    if (!item.deleted && item.countable) index += item.length
  }
}

export function charactersOf(
  text: Y.Text,
  counts: (item: Y.Item, clock: number) => boolean = item => !item.deleted,
): Character[] {
  const found: Character[] = []
  scan(text, (character, item, _, clock) => counts(item, clock) && found.push(character))
  return found
}

export function newest(character: Character): Character {
  let last = character
  while (last._successor) last = last._successor
  return last
}

/** Makes what can still be made of a change, and returns the change that takes that back. */
export function change(text: Y.Text, { _removed, _added }: TextChange): TextChange {
  const doomed = new Set(_removed.map(newest))
  const additions = new Map([..._added].map(([after, added]) => [after && newest(after), added]))
  const inverse: TextChange = { _removed: [], _added: new Map() }
  const steps: [index: number, count: number, added?: Character[]][] = [
    [0, 0, additions.get(undefined)],
  ]
  let lastKept: Character | undefined
  scan(text, (character, { deleted }, index) => {
    if (!deleted && doomed.has(character)) {
      const last = steps.at(-1) as [number, number]
      if (last[0] + last[1] === index) last[1]++
      else steps.push([index, 1])
      inverse._added.get(lastKept)?.push(character) ?? inverse._added.set(lastKept, [character])
    } else if (!deleted) {
      lastKept = character
    }
    if (additions.has(character)) steps.push([index + +!deleted, 0, additions.get(character)])
  })
  const { store, clientID } = text.doc as Y.Doc
  for (const [index, count, added = []] of steps.reverse()) {
    let clock = Y.getState(store, clientID)
    // In this order a replacement stays before what others have typed behind the replaced part.
    text.insert(index, added.map(({ _letter }) => _letter).join(""))
    text.delete(index + added.length, count)
    for (const original of added) {
      const copy = { _letter: original._letter }
      charactersBy(text, clientID)[clock++] = newest(original)._successor = copy
      inverse._removed.push(copy)
    }
  }
  return inverse
}
