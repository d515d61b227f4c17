import { currentDocument } from "../elements/document.js"
import { nextOf, parentOf } from "../elements/native-members.js"
import { arrange } from "./arrange.js"
import {
  createRange,
  lastNodeOf,
  mendRange,
  type Part,
  PLACE,
  type Place,
  removePart,
} from "./parts.js"

/** The range of a live child, and the parts that it shows now. */
export class Region implements Place {
  _start: Part
  _parts: Part[] = []
  /** The text nodes that the region made itself, and so may reuse. */
  _texts: Text[] = []
  /** What was written to those, joined. If they now read otherwise, other code has changed them. */
  _written = ""

  constructor(parent: Node, next?: Node | null) {
    this._start = createRange(parent, next)
  }

  /** Shows these parts and texts. What it shows already stays in the page. */
  _show(content: (Part | string)[]): void {
    const parent = mendRange(this._start)
    const ours = this._texts.map(text => (text.parentNode === parent ? text.data : ""))
    if (ours.join("") !== this._written) this._removeStrangers()
    const spare = this._texts
      .reverse()
      .filter(text => !text.parentNode || text.parentNode === parent)
    this._texts = []
    this._written = ""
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
      this._written += item
      parts.add(text)
    }
    for (const part of this._parts) {
      if (!parts.has(part) && part[PLACE] === this) {
        if (parentOf(part) === parent) removePart(part)
        part[PLACE] = undefined
      }
    }
    this._adopt([...parts])
    arrange(this._start, this._parts)
  }

  /** A translator or a highlighter has replaced our text. This removes the nodes that it put there. */
  _removeStrangers(): void {
    const end = lastNodeOf(this._start)
    for (let part: Part | null = nextOf(this._start); part && part !== end; ) {
      const next = nextOf(lastNodeOf(part))
      if (!part[PLACE]) removePart(part)
      part = next
    }
  }

  _adopt(parts: Part[]): void {
    this._parts = parts
    for (const part of parts) part[PLACE] = this
  }

  _replace(previous: Part, next: Part): void {
    this._adopt(this._parts.map(part => (part === previous ? next : part)))
  }
}
