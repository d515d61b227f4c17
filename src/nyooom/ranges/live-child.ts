/**
 * Problem: a live child may come to hold anything, which takes a `Region` between two comments. But
 * most are the only text of their element, and in a long list those comments would be costly.
 *
 * Idea: such a child starts without a region and writes to its element's text node. It gets a region
 * when its value is no longer text, or when other code has changed the element's children.
 *
 * Invariant: it writes without a region only while its own text is all that the element holds.
 */

import { isFunction } from "../../observable/checks.js"
import type { Watched } from "../../observable/graph/watcher.js"
import { within } from "../../observable/scope/context.js"
import { flatten, isList, isText } from "../elements/argument-kinds.js"
import { withNativeMembers } from "../elements/native-members.js"
import { Binding, hold, release } from "../lifetime/binding.js"
import { findText } from "./lost-text.js"
import type { Part } from "./parts.js"
import { Region } from "./region.js"

/** Empty text needs a region to mark its place, since `normalize()` removes an empty node. */
const isNonEmptyText = (value: unknown): boolean => isText(value) && value !== ""

/** Shows the value of an Observable or of a function. */
export abstract class LiveChild extends Binding<unknown> {
  declare _region: Region | undefined
  /** Without a region: the text that it shows. Holding the node would make the browser keep a JS object for it. */
  declare _written: string

  constructor(source: Watched<unknown>, where: Region | ParentNode) {
    super(where instanceof Region ? where._start : where, source)
    this._region = where instanceof Region ? where : undefined
    this._written = ""
  }

  /** These two need the generators, which import this file. `LiveArgument` supplies them. */
  abstract _toContent(leaves: unknown[]): (Part | string)[]
  abstract _nest(source: Watched<unknown>, region: Region): void

  /** For a function, which has to run before its place is known. */
  _usePlace(where: Region | ParentNode): void {
    if (!(where instanceof Region)) return
    release(this._node, this)
    this._region = where
    this._node = where._start
    hold(where._start, this)
  }

  _apply(value: unknown): void {
    // A function's result comes flattened, since iterating a deep array has to be tracked.
    const leaves = isFunction(this._source) ? (value as unknown[]) : undefined
    const only = leaves?.length === 1 ? leaves[0] : value
    if (!this._region && isNonEmptyText(only) && this._writeText(`${only}`)) return
    if (!isText(only) || !this._writeEditable(`${only}`)) this._show(value, leaves)
  }

  /**
   * In an editable element, typing makes new nodes, and the state then gets their text. So the text
   * stands for all of the content, and is written only if it differs. Returns false for other elements.
   */
  _writeEditable(data: string): boolean {
    const element = withNativeMembers(this._node as HTMLElement)
    if (
      !element.isContentEditable &&
      !element.matches?.("[contenteditable]:not([contenteditable=false])")
    )
      return false
    // biome-ignore lint/performance/useDomNodeTextContent: an editor may store either
    if (element.textContent !== data && element.innerText !== data) element.textContent = data
    this._region = undefined
    this._written = data
    return true
  }

  /** Returns false unless its text is all that the element holds. */
  _writeText(data: string): boolean {
    const parent = withNativeMembers(this._node)
    if (this._written) {
      const text = parent.firstChild as Text | null
      if (text?.nodeValue !== this._written || text.nextSibling) return false
      if (data !== this._written) text.data = data
    } else {
      if (parent.hasChildNodes()) return false
      ;(parent as ParentNode).append(data)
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

  /** The new region takes over the nodes that show the text so far. */
  _createRegion(): Region {
    const parts = this._written ? findText(this._node, this._written) : []
    const region = new Region(this._node, parts[0])
    region._adopt(parts)
    region._texts = parts.filter(part => part.nodeType === 3) as Text[]
    return region
  }
}
