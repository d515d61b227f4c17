import { isFunction } from "../../observable/checks.js"
import type { Watched } from "../../observable/graph/watcher.js"
import { within } from "../../observable/scope/context.js"
import { flatten, isList, isText } from "../elements/argument-kinds.js"
import { Binding, hold, release } from "../lifetime/binding.js"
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
 * Shows the value of an Observable or of a function. The only text of an element gets by without
 * a region until it needs one.
 */
export abstract class LiveChild extends Binding<unknown> {
  declare _region: Region | undefined
  /** Without a region: the text that it shows. To hold the node would cost a wrapper for it. */
  declare _written: string

  constructor(source: Watched<unknown>, where: Region | ParentNode) {
    super(where instanceof Region ? where._start : where, source)
    this._region = where instanceof Region ? where : undefined
    this._written = ""
  }

  abstract _toContent(leaves: unknown[]): (Part | string)[]
  abstract _nest(source: Watched<unknown>, region: Region): void

  /** For a function, which has to run before its place is known. */
  _moveTo(where: Region | ParentNode): void {
    if (!(where instanceof Region)) return
    release(this._node, this)
    this._region = where
    this._node = where._start
    hold(where._start, this)
  }

  _apply(value: unknown): void {
    // A function gives its leaves, since iterating a deep array has to be tracked.
    const leaves = isFunction(this._source) ? (value as unknown[]) : undefined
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
    } else if (parent.hasChildNodes()) {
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
      else this._nest(() => flatten(value), region)
    })
  }

  _createRegion(): Region {
    const text = this._written ? findText(this._node, this._written) : undefined
    const region = new Region(this._node, text)
    region._texts = text ? [text] : []
    region._adopt([...region._texts])
    return region
  }
}
