/**
 * The problem: `each` and `when` build their content in a fragment. To put a server's element in a
 * fragment would take it out of the page, which stops a video and reloads a frame.
 *
 * The idea: while hydrating, each fragment is a draft. It takes a comment as a stand-in for an
 * element of the server's, and all other nodes as they are. `settleChildren` later reads the draft,
 * and changes the page only where that differs.
 *
 * The invariant: once `finishDrafts` has run, no stand-in is left, in a tree or in a range's records.
 */

import { PARTS, type Remembering } from "../elements/fragment-parts.js"
import type { Moves } from "../ranges/keep-focus.js"
import { type Part, PLACE } from "../ranges/parts.js"
import { Region } from "../ranges/region.js"
import { hide } from "./hide.js"

/** What the drafts of one hydration share. */
export interface Drafts {
  /** Each element that was taken from the server's page, and its stand-in if it has needed one. */
  _claimed: Map<Node, Comment | undefined>
  /** For a node in a draft, the server's node that is shown in its place. */
  _shownAs: Map<Node, Node>
  /** Text nodes that were handed in as nodes. The app may hold those, so they must be shown. */
  _heldTexts: Set<Node>
  /** What `unsafeHTML` has parsed. Nobody holds those nodes, so the server's equal ones can stay. */
  _parsed: Set<Node>
  /** The selection, which is read once: in Chromium, a look at it can lay the page out again. */
  _moves: Moves
  /** Each draft, and the function that makes it a plain fragment again. */
  _fragments: Map<Remembering, () => void>
}

/** Makes a fragment whose three ways to insert a node put a stand-in in place of a claimed element. */
export function createDraft(page: Document, drafts: Drafts): DocumentFragment {
  const draft = page.createDocumentFragment()
  const { append, insertBefore } = draft

  function toDraft(node: Node): Node {
    if (!drafts._claimed.has(node)) {
      if (node.nodeType === 3 && !node.parentNode) drafts._heldTexts.add(node)
      return node
    }
    const standIn = drafts._claimed.get(node) ?? page.createComment("")
    drafts._claimed.set(node, standIn)
    drafts._shownAs.set(standIn, node)
    return standIn
  }

  const reveal = hide(draft, {
    append: (...nodes: Node[]) => append.apply(draft, nodes.map(toDraft)),
    insertBefore: (node: Node, next: Node | null) =>
      insertBefore.call(draft, toDraft(node), next) && node,
    appendChild: (node: Node) => draft.insertBefore(node, null),
  })
  drafts._fragments.set(draft, reveal)
  return draft
}

/** Makes the drafts plain fragments, and has them and all regions hold the nodes that are shown. */
export function finishDrafts({
  _claimed: claimed,
  _shownAs: shownAs,
  _fragments: fragments,
}: Drafts): void {
  const toShown = <N extends Node>(node: N): N => (shownAs.get(node) ?? node) as N
  for (const [fragment, reveal] of fragments) {
    reveal()
    if (fragment[PARTS]) fragment[PARTS] = (fragment[PARTS] as Part[]).map(toShown)
  }
  // A stand-in that still has a parent is outside the page, as in a branch that is hidden for now.
  for (const [element, standIn] of claimed) if (standIn?.parentNode) standIn.replaceWith(element)
  for (const region of new Set([...shownAs.keys()].map(node => (node as Part)[PLACE]))) {
    if (!(region instanceof Region)) continue
    region._adopt(region._parts.map(toShown))
    region._texts = region._texts.map(toShown)
  }
}
