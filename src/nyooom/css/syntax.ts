/** Just enough of CSS's grammar to tell where a piece of text begins and ends. */

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" }

/**
 * Calls `visit` for each character outside strings, comments and escapes, with the number of
 * brackets around it. Returns what is left open or closed too often, if anything.
 */
export function scan(
  text: string,
  visit: (character: string, index: number, depth: number) => void,
): string | undefined {
  const expected: string[] = []
  let quote = ""
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index)
    if (character === "\\") {
      if (++index === text.length) return "a backslash at its end"
    } else if (quote) {
      if (character === quote) quote = ""
      else if ("\n\r\f".includes(character)) return "a line break in a string"
    } else if (character === '"' || character === "'") {
      quote = character
    } else if (text.startsWith("/*", index)) {
      index = text.indexOf("*/", index + 2) + 1
      if (!index) return "an open comment"
    } else {
      if (")]}".includes(character) && expected.pop() !== character) return `a stray ${character}`
      visit(character, index, expected.length)
      const closer = CLOSERS[character]
      if (closer) expected.push(closer)
    }
  }
  if (quote) return "an open string"
  return expected.length ? `no closing ${expected.pop()}` : undefined
}

/** Splits at each `separator` that is outside strings and brackets. */
export function split(text: string, separator: string): string[] {
  const pieces: string[] = []
  let start = 0
  scan(text, (character, index, depth) => {
    if (character !== separator || depth) return
    pieces.push(text.slice(start, index))
    start = index + 1
  })
  return [...pieces, text.slice(start)].map(piece => piece.trim())
}

/** An unquoted URL ends at the first `)` whatever is in it, so it must not hide one from `scan`. */
const AMBIGUOUS_URL = /^\s*(?!["'\s])[^)]*?(["'([\\]|\/\*)/

/** What in a value or a selector could reach outside its place, if anything. */
export function findEscape(text: string): string | undefined {
  if (/<\/style/i.test(text)) return "</style"
  let found: string | undefined
  const unbalanced = scan(text, (character, index, depth) => {
    if (character === "{" || (character === ";" && !depth)) found ??= `a ${character}`
    // An escape could spell `url`.
    const mayBeURL =
      character === "(" && /url$|\\/i.test(text.slice(Math.max(index - 27, 0), index))
    if (mayBeURL && AMBIGUOUS_URL.test(text.slice(index + 1))) found ??= "a URL that needs quotes"
  })
  return found ?? unbalanced
}

export const isPropertyName = (name: string): boolean =>
  /^(--[\w\u0080-\uffff-]+|-?[a-z][a-z\d-]*)$/.test(name)
