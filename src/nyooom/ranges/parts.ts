/**
 * A part is one node, or a range: a start comment that stands for everything up to its end comment.
 * Live children and lists own parts, so one of them can hold another without knowing its nodes.
 */

import { currentDocument } from "../elements/document.js"
import { nextOf, withNativeMembers } from "../elements/native-members.js"

/** On the start comment of a range: its end comment. */
export const END = Symbol()
/** On a part: its `Place`. */
export const PLACE = Symbol()

/**
 * The region or row that last showed a part. Only that one may remove it, so a node that moves from
 * one live child to another stays, whichever of the two is updated first.
 */
export interface Place {
  /** Hears that `bind` has put another node in the place of a part. */
  _replace(previous: Part, next: Part): void
  /** Present where the place has a lifetime of its own, as a row has. */
  _stop?(): void
}

export type Part = ChildNode & { [END]?: ChildNode; [PLACE]?: Place | undefined }

export const lastNodeOf = (part: Part): ChildNode => part[END] ?? part

/** All nodes of a part, with the comments of a range. */
export function nodesOf(part: Part): ChildNode[] {
  const nodes = [part]
  const last = lastNodeOf(part)
  // With its end moved away, a range must not swallow its neighbours.
  if (last.parentNode !== part.parentNode) return nodes
  for (let node: Part | null = part; node !== last; ) {
    node = nextOf(node)
    if (!node) return [part]
    nodes.push(node)
  }
  return nodes
}

/** The parts from `first` to the end of its parent. */
export function partsFrom(first: Part | null): Part[] {
  const parts: Part[] = []
  for (let part = first; part; part = nextOf(lastNodeOf(part))) parts.push(part)
  return parts
}

export const createFragment = (): DocumentFragment => currentDocument().createDocumentFragment()

export const appendText = (parent: ParentNode, value: unknown): void =>
  withNativeMembers(parent).append(`${value}`)

/** Makes an empty range before `next`. Its ends are comments, since `normalize()` removes empty text. */
export function createRange(parent: Node, next: Node | null = null): Part {
  const start: Part = withNativeMembers(parent).insertBefore(
    currentDocument().createComment(""),
    next,
  )
  start[END] = withNativeMembers(parent).insertBefore(currentDocument().createComment(""), next)
  return start
}

export function removePart(part: Part): void {
  part[PLACE] = undefined
  if (!part[END]) {
    withNativeMembers(part).remove()
    return
  }
  // A range stays in one piece, since it may be live and come back.
  const shelter = createFragment()
  for (const node of nodesOf(part)) shelter.appendChild(node)
}

/** Reunites the two ends of a range after other code has moved or removed one. */
export function mendRange(start: Part): ParentNode {
  const end = lastNodeOf(start)
  if (!start.parentNode) {
    if (end.parentNode) end.before(start)
    else createFragment().append(start)
  }
  if (start.parentNode !== end.parentNode) start.after(end)
  return start.parentNode as ParentNode
}
