/** Just enough of CSS's grammar to tell where a piece of text begins and ends. */

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" }

/** JavaScript's `\s` and `trim()` take in more than this, such as the no-break space. */
const SPACE = " \t\n\r\f"

const HEX_ESCAPE = /([\da-f]{1,6})(\r\n|[ \t\n\r\f])?/iy

/**
 * An unquoted URL with a quote, bracket, backslash or comment in it. A browser ends it at the first
 * `)`, while `scan` would take that for part of a string or the like. Such a URL is refused.
 */
const AMBIGUOUS_URL = /[ \t\n\r\f]*(?!["' \t\n\r\f])[^)]*?(["'([\\]|\/\*)/y

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index
  return pattern.exec(text)
}

/**
 * Calls `visit` for each character outside strings, comments and escapes, with the number of
 * brackets around it. Returns what is left open, closed too often or unclear, if anything.
 */
export function scan(
  text: string,
  visit: (character: string, index: number, depth: number) => void,
): string | undefined {
  const expected: string[] = []
  let quote = ""
  // The last three characters, with escapes read, since one could spell `url`.
  let recent = ""
  for (let index = 0; index < text.length; index++) {
    let character = text.charAt(index)
    if (character === "\\") {
      if (++index === text.length) return "a backslash at its end"
      const [whole, digits] = matchAt(HEX_ESCAPE, text, index) ?? [text.charAt(index)]
      character = digits ? String.fromCharCode(Math.min(Number.parseInt(digits, 16), 255)) : whole
      index += whole.length - 1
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
      if (character === "(" && /url/i.test(recent) && matchAt(AMBIGUOUS_URL, text, index + 1)) {
        return "a URL that needs quotes"
      }
      visit(character, index, expected.length)
      const closer = CLOSERS[character]
      if (closer) expected.push(closer)
    }
    recent = recent.slice(-2) + character
  }
  if (quote) return "an open string"
  return expected.length ? `no closing ${expected.pop()}` : undefined
}

/**
 * Takes off the white space around it, but for a space that is escaped. A hexadecimal escape at the
 * end, as in `\31`, gets a closing space, so that text which is put after it cannot extend it.
 */
export function trim(text: string): string {
  let start = 0
  let end = text.length
  while (start < end && SPACE.includes(text.charAt(start))) start++
  while (start < end && SPACE.includes(text.charAt(end - 1))) end--
  const digits = /[\da-f]*$/i.exec(text.slice(Math.max(start, end - 6), end))?.[0].length ?? 0
  let backslashes = 0
  while (text[end - digits - backslashes - 1] === "\\") backslashes++
  const ending = backslashes % 2 ? (digits ? " " : text.charAt(end)) : ""
  return text.slice(start, end) + ending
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
  return [...pieces, text.slice(start)].map(trim)
}

/** What in a value or a selector could reach outside its place, if anything. */
export function findEscape(text: string): string | undefined {
  if (/<\/style/i.test(text)) return "</style"
  let found: string | undefined
  const unbalanced = scan(text, (character, _, depth) => {
    if (character === "{" || (character === ";" && !depth)) found ??= `a ${character}`
  })
  return found ?? unbalanced
}

export const isPropertyName = (name: string): boolean =>
  /^(--[\w\u0080-\uffff-]+|-?[a-z][a-z\d-]*)$/.test(name)
