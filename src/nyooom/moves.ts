type Movable = ParentNode & { moveBefore?(node: Node, next: Node | null): void }

/** Puts nodes into a parent, and gives back the focus and selection that a move there can cost. */
export class Mover {
  _focused: Element | null | undefined
  _selection: Selection | null | undefined
  _ends: [anchor: Node, anchorOffset: number, focus: Node, focusOffset: number] | undefined
  _hasMoved = false
  _movedSelection = false

  constructor(readonly _parent: Movable) {}

  _put(node: Node, next: Node): void {
    if (node.parentNode === this._parent) this._move(node, next)
    else this._parent.insertBefore(node, next)
  }

  _remember(): void {
    const document = this._parent.ownerDocument
    let focused = document?.activeElement
    while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement
    this._focused = focused
    // A text field keeps a selection of its own.
    this._selection = focused && "selectionEnd" in focused ? null : document?.getSelection()
    const { anchorNode, anchorOffset = 0, focusNode, focusOffset = 0 } = this._selection ?? {}
    if (anchorNode && focusNode) this._ends = [anchorNode, anchorOffset, focusNode, focusOffset]
  }

  _move(node: Node, next: Node): void {
    if (!this._hasMoved) this._remember()
    this._hasMoved = true
    const { _parent, _ends } = this
    this._movedSelection ||= !!_ends && node.contains(_ends[0]) && node.contains(_ends[2])
    if (_parent.moveBefore) _parent.moveBefore(node, next)
    else _parent.insertBefore(node, next)
  }

  _finish(): void {
    const focused = this._focused as HTMLElement | undefined
    if (focused && (focused.getRootNode() as Document).activeElement !== focused) {
      focused.focus({ preventScroll: true })
    }
    if (this._ends && this._movedSelection) this._selection?.setBaseAndExtent(...this._ends)
  }
}
