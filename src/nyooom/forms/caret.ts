/** Where the caret goes when the text of a focused field is written. */

/** Lets a state that knows its edits place the caret, where `moveCaret` can only guess from the texts. */
export const carets: {
  /** `target` is the field's Observable. Undefined leaves it to `moveCaret`. */
  _follow?(
    target: object | undefined,
    before: string,
    after: string,
    position: number,
  ): number | undefined
} = {}

const countLetters = (text: string): number => text.split(/[\p{L}\p{N}]/u).length - 1

/** Where a caret at `position` in `before` belongs in `after`. */
export function moveCaret(before: string, after: string, position: number): number {
  const [head, tail] = [before.slice(0, position), before.slice(position)]
  const growth = after.length - before.length
  // The change is all behind the caret, or else all ahead of it.
  if (tail && growth >= 0 && after.startsWith(head)) return position
  if (after.endsWith(tail)) return Math.max(position + growth, 0)
  // Both sides have changed, as when digits are grouped anew. It keeps as many letters ahead of it.
  const piecesEndingInALetter = after.split(/(?<=[\p{L}\p{N}])/u)
  return piecesEndingInALetter.slice(0, countLetters(head)).join("").length
}
