/** Moves nodes among their siblings, and gives back the focus and selection that this can cost. */

import { parentOf, withNativeMembers } from "../elements/native-members.js"

type Movable = ParentNode & { moveBefore?(node: Node, next: Node | null): void }

/** The focus and the selection as they were before the first of several moves. */
export interface Moves {
  _focused: HTMLElement | null | undefined
  _selection: Selection | null | undefined
  _ends: [anchor: Node, anchorOffset: number, focus: Node, focusOffset: number] | null | undefined
  _movedSelection: boolean
}

export function beginMoves(document: Document | null): Moves {
  let focused = document?.activeElement
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement
  // A text field keeps a selection of its own, which setting the document's would take away.
  const selection = focused && "selectionEnd" in focused ? null : document?.getSelection()
  const { anchorNode, anchorOffset = 0, focusNode, focusOffset = 0 } = selection ?? {}
  return {
    _focused: focused as HTMLElement,
    _selection: selection,
    _ends: anchorNode && focusNode && [anchorNode, anchorOffset, focusNode, focusOffset],
    _movedSelection: false,
  }
}

/** Inserts or moves a node. Pass the result to the next call, and the last one to `endMoves`. */
export function put(into: Movable, node: Node, next: Node, earlier?: Moves): Moves | undefined {
  const parent = withNativeMembers(into)
  if (parentOf(node) !== into) {
    parent.insertBefore(node, next)
    return earlier
  }
  const moves = earlier ?? beginMoves(parent.ownerDocument)
  const ends = moves._ends
  moves._movedSelection ||=
    !!ends && withNativeMembers(node).contains(ends[0]) && withNativeMembers(node).contains(ends[2])
  if (parent.moveBefore) parent.moveBefore(node, next)
  else parent.insertBefore(node, next)
  return moves
}

export function endMoves({ _focused, _selection, _ends, _movedSelection }: Moves): void {
  if (_focused && (_focused.getRootNode() as Document).activeElement !== _focused) {
    _focused.focus({ preventScroll: true })
  }
  if (_ends && _movedSelection) _selection?.setBaseAndExtent(..._ends)
}
