/** Makes the children of a server's element those of a draft, and disturbs as little as it can. */

import { seam } from "../elements/document.js"
import { nextOf, parentOf, withNativeMembers } from "../elements/native-members.js"
import { arrange } from "../ranges/arrange.js"
import type { Moves } from "../ranges/keep-focus.js"
import { createRange, lastNodeOf, type Part, PLACE } from "../ranges/parts.js"
import type { Region } from "../ranges/region.js"
import type { Drafts } from "./drafts.js"

type Movable = ParentNode & { moveBefore?(node: Node, next: Node | null): void }

/** The nodes from `first` up to `end`, which is left out. */
export function siblingsFrom(first: ChildNode | null, end?: Node | null): ChildNode[] {
  const nodes: ChildNode[] = []
  for (let node = first; node && node !== end; node = nextOf(node)) nodes.push(node)
  return nodes
}

/**
 * The text of `from` has gone to `to`, but for its first `skipped` characters. This notes where the
 * ends of the user's selection are now. WebKit does not even follow a `splitText` by itself.
 */
function followText(moves: Moves, from: Node, to: Node, skipped = 0): void {
  const ends = moves._ends
  for (const index of [0, 2] as const) {
    if (ends?.[index] !== from || (ends[index + 1] as number) < skipped) continue
    ends[index] = to
    ;(ends[index + 1] as number) -= skipped
    moves._movedSelection = true
  }
}

/** The parser joins neighbouring text, so the server's node may hold that of the next ones too. */
function fitText(served: Text, data: string, moves: Moves): void {
  if (served.data === data) return
  if (served.data.startsWith(data))
    followText(moves, served, served.splitText(data.length), data.length)
  else served.data = data
}

/** The nodes that `parent` is to have: the server's wherever one will do, and else the draft's. */
function chooseNodes(parent: ParentNode, draft: Node, end: Node | null, drafts: Drafts): Node[] {
  /** The first of the server's nodes after the one that was chosen last. */
  let cursor = withNativeMembers(parent).firstChild

  /** Looks no further than the next claimed element, since that has its own place in the draft. */
  function seek(fits: (served: Node) => boolean): Node | undefined {
    for (let node = cursor; node && node !== end && !drafts._claimed.has(node); node = nextOf(node))
      if (fits(node)) return node
    return undefined
  }

  return siblingsFrom(draft.firstChild).map((node: Part) => {
    let served = drafts._shownAs.get(node)
    const data = node.nodeType === 3 && node.nodeValue
    if (data) {
      // Text at the cursor is corrected if need be. Text further on has to be the right one.
      served = seek(
        other =>
          other.nodeType === 3 && (other === cursor || (other as Text).data.startsWith(data)),
      )
      if (served) fitText(served as Text, data, drafts._moves)
    } else if (drafts._parsed.has(node)) {
      served = seek(other => withNativeMembers(node).isEqualNode(other))
    }
    if (!served) return node
    if (parentOf(served) === parent) cursor = nextOf(served)
    // The app may hold a text node that it passed in, so that one replaces the server's. A Region's
    // own text need not, since `finishDrafts` points the Region at the server's node.
    if (
      drafts._heldTexts.has(node) &&
      !(node[PLACE] as Region | undefined)?._texts?.includes(node as Text)
    ) {
      ;(served as Text).replaceWith(node)
      followText(drafts._moves, served, node)
      return node
    }
    drafts._shownAs.set(node, served)
    return served
  })
}

/** Puts the chosen children that `parent` has already in their order, with the fewest moves. */
function reorder(parent: ParentNode, children: Part[], end: Node | null): void {
  const start = createRange(parent, end)
  withNativeMembers(parent).prepend(start)
  arrange(start, children)
  lastNodeOf(start).remove()
  start.remove()
}

/** Children from `end` on are not the server's, and are left alone. */
export function settleChildren(
  parent: ParentNode,
  draft: DocumentFragment,
  end: Node | null,
  drafts: Drafts,
): void {
  const host: Movable = withNativeMembers(parent)
  const chosen = chooseNodes(parent, draft, end, drafts)
  const wanted = new Set(chosen)
  const present = siblingsFrom(host.firstChild, end)
  const staying = chosen.filter(node => parentOf(node) === parent) as Part[]
  if (present.filter(node => wanted.has(node)).some((node, index) => node !== staying[index]))
    reorder(parent, staying, end)
  let passed = 0
  for (const node of chosen) {
    const next = staying[passed] ?? end
    if (node === next) passed++
    // An element that the parser put elsewhere, as in a `tbody`, keeps its state through `moveBefore`.
    else if (host.moveBefore && host.isConnected && withNativeMembers(node).isConnected)
      host.moveBefore(node, next)
    else host.insertBefore(node, next)
  }
  for (const node of present) if (!wanted.has(node)) withNativeMembers(node).remove()
  // This drops the stand-ins, whose elements are in place now.
  draft.replaceChildren()
  seam._placed?.(parent)
}
