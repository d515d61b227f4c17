import { currentDocument } from "../elements/document.js"
import { arrange } from "./arrange.js"
import { createRange, mendRange, type Part, PLACE, type Place, removePart } from "./parts.js"

/** The range of a live child, and the parts that it shows now. */
export class Region implements Place {
  _start: Part
  _parts: Part[] = []
  /** The text nodes that the region made itself, and so may reuse. */
  _texts: Text[] = []

  constructor(parent: Node, next?: Node | null) {
    this._start = createRange(parent, next)
  }

  _show(content: (Part | string)[]): void {
    const parent = mendRange(this._start)
    const spare = this._texts
      .reverse()
      .filter(text => !text.parentNode || text.parentNode === parent)
    this._texts = []
    const parts = new Set<Part>()
    for (const item of content) {
      if (typeof item !== "string") {
        // A node that is given twice ends up in its last place, as with `append`.
        parts.delete(item)
        parts.add(item)
        continue
      }
      const text = spare.pop() ?? currentDocument().createTextNode(item)
      if (text.data !== item) text.data = item
      this._texts.push(text)
      parts.add(text)
    }
    for (const part of this._parts) {
      if (!parts.has(part) && part[PLACE] === this) {
        if (part.parentNode === parent) removePart(part)
        part[PLACE] = undefined
      }
    }
    this._adopt([...parts])
    arrange(this._start, this._parts)
  }

  _adopt(parts: Part[]): void {
    this._parts = parts
    for (const part of parts) part[PLACE] = this
  }

  _replace(previous: Part, next: Part): void {
    this._adopt(this._parts.map(part => (part === previous ? next : part)))
  }
}
