/** Where the caret goes when the text of a focused field is written. */

/** Splits after each letter or digit. As a literal, this pattern would slow the start of every page. */
const splitAfterLetters = (text: string): string[] =>
  // biome-ignore lint/complexity/useRegexLiterals: the engine loads Unicode's tables as it parses one
  text.split(new RegExp("(?<=[\\p{L}\\p{N}])", "u"))

/** Where a caret at `position` in `before` belongs in `after`. */
export function moveCaret(before: string, after: string, position: number): number {
  const [head, tail] = [before.slice(0, position), before.slice(position)]
  const growth = after.length - before.length
  // The change is all behind the caret, or else all ahead of it.
  if (tail && growth >= 0 && after.startsWith(head)) return position
  if (after.endsWith(tail)) return Math.max(position + growth, 0)
  // Both sides have changed, as when digits are grouped anew. It keeps as many letters ahead of it.
  // The space makes sure of one piece more than there are letters.
  const letters = splitAfterLetters(`${head} `).length - 1
  return splitAfterLetters(after).slice(0, letters).join("").length
}
