import type { Readable } from "../../observable/graph/atom.js"
import { Derivation } from "../../observable/graph/derivation.js"
import { within } from "../../observable/scope/context.js"
import { flatten, isList, isText } from "../elements/argument-kinds.js"
import { Binding } from "../lifetime/binding.js"
import { appendText, type Part, partsFrom } from "./parts.js"
import { Region } from "./region.js"

/** Empty text cannot mark a place, since `normalize()` removes it. */
const isWords = (value: unknown): boolean => isText(value) && value !== ""

/** Finds text that was written to `parent`, even if `normalize()` has merged it with other text. */
function findText(parent: Node, written: string): Text | undefined {
  const texts = partsFrom(parent.firstChild).filter(node => node.nodeType === 3) as Text[]
  const exact = texts.find(text => text.data === written)
  const merged = texts.find(text => text.data.includes(written))
  // A lone text node with other words in it was edited in place, as a translator does.
  if (exact || !merged) return exact ?? (parent.childNodes.length === 1 ? texts[0] : undefined)
  const text = merged.splitText(merged.data.indexOf(written))
  text.splitText(written.length)
  return text
}

/**
 * Shows the value of an Observable or of a function. The only text of an element, and a function
 * that seems static, get by without a region until they need one.
 */
export abstract class LiveChild extends Binding<unknown> {
  declare _region: Region | undefined
  /** Without a region: the text that it shows. To hold the node would cost a wrapper for it. */
  declare _written: string
  /** Without a region: a function's first result, and the node before it. */
  declare _parts?: Part[]
  declare _previous?: Node | null

  constructor(source: Readable<unknown>, where: Region | ParentNode) {
    super(where instanceof Region ? where._start : where, source)
    this._region = where instanceof Region ? where : undefined
    this._written = ""
  }

  abstract _toContent(leaves: unknown[]): (Part | string)[]
  abstract _nest(source: Readable<unknown>, region: Region): void

  /** Takes on the nodes that `append` adds for a function's first result. */
  _adopt(leaves: unknown[], append: () => void): void {
    const parent = this._node
    const previous = parent.lastChild
    this._seen = leaves
    this._previous = previous
    within(this, append)
    this._parts = partsFrom(previous ? previous.nextSibling : parent.firstChild)
    if (leaves.length === 1 && isWords(leaves[0])) this._written = `${leaves[0]}`
  }

  _apply(value: unknown): void {
    // A function's derivation has flattened its result already.
    const leaves = this._source?._private ? (value as unknown[]) : undefined
    const only = leaves?.length === 1 ? leaves[0] : value
    if (this._region || !isWords(only) || !this._writeText(`${only}`)) this._show(value, leaves)
  }

  /** Returns false unless its text is all that the element holds. */
  _writeText(data: string): boolean {
    const parent = this._node
    if (this._written) {
      const text = parent.firstChild as Text | null
      if (text?.nodeValue !== this._written || text.nextSibling) return false
      if (data !== this._written) text.data = data
    } else if (this._parts || parent.hasChildNodes()) {
      return false
    } else {
      appendText(parent as ParentNode, data)
    }
    this._written = data
    return true
  }

  _show(value: unknown, leaves: unknown[] | undefined): void {
    const region = this._region ?? this._createRegion()
    this._region = region
    within(this, () => {
      if (leaves || !isList(value)) region._show(this._toContent(leaves ?? [value]))
      // Iterating is tracked, since the list may be a deep array.
      else this._nest(new Derivation(() => flatten(value), true), region)
    })
  }

  _createRegion(): Region {
    const { _node: parent, _written: written, _previous: previous } = this
    const [first] = this._parts ?? []
    const isIntact = first?.parentNode === parent && first.nodeValue === written
    const text = written ? (isIntact ? (first as Text) : findText(parent, written)) : undefined
    const parts = text ? [text] : (this._parts ?? [])
    const afterPrevious = previous?.parentNode === parent ? previous.nextSibling : null
    const next =
      parts.find(part => part.parentNode === parent) ??
      (previous === null ? parent.firstChild : afterPrevious)
    const region = new Region(parent, next)
    region._adopt(parts)
    if (text) region._texts = [text]
    if (this._parts) this._parts = this._previous = undefined
    return region
  }
}
