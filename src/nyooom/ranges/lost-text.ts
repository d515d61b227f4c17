import { nextOf, typeOf, withNativeMembers } from "../elements/native-members.js"
import { type Part, partsFrom } from "./parts.js"

/**
 * The children of `parent` that now stand for text which was written to it. `normalize()` may have
 * merged it with other text, a highlighter wrapped it, or a translator replaced it.
 */
export function findText(parent: Node, written: string): Part[] {
  const children = partsFrom(withNativeMembers(parent).firstChild)
  const exact = children.find(node => node.nodeValue === written)
  if (exact) return [exact]
  let start = children
    .map(node => node.textContent)
    .join("")
    .indexOf(written)
  if (start < 0) {
    // The text was replaced. Chromium's translator puts its version in `font` elements.
    const isLoneText = children.length === 1 && typeOf(children[0] as Node) === 3
    return children.filter(node => isLoneText || node.nodeName === "FONT")
  }
  // From here on, `start` and `end` are the offsets of our text, counted from the start of `node`.
  const found: Part[] = []
  let end = start + written.length
  for (let node = children[0] ?? null; node && end > 0; node = nextOf(node)) {
    // Text is split where ours begins and ends. An element counts if it is all ours.
    const cut = start > 0 ? start : end
    if (typeOf(node) === 3 && cut < (node as Text).length) (node as Text).splitText(cut)
    const { length } = `${node.textContent}`
    if (length && start <= 0 && length <= end) found.push(node)
    start -= length
    end -= length
  }
  return found
}
