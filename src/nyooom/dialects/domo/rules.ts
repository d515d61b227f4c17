import { refuse } from "../../../observable/checks.js"
import type { Observable, ObservableLike } from "../../../observable/sources/contract.js"
import type { CSSRules } from "../../css/css.js"
import { scan } from "../../css/syntax.js"
import { writeBlock } from "../../css/writer.js"
import { textOrObservable } from "../live-text.js"

/** Turns rule text back into objects, so that the core's writer can nest and check it. */
function parse(text: string): object[] {
  const objects: object[] = []
  let start = 0
  let bodyStart = 0
  function declare(end: number): void {
    const piece = text.slice(start, end).trim()
    const [, key = piece, value] = /^(@\S+|[^:]*)[:\s]([\s\S]*)/.exec(piece) ?? []
    if (piece && value === undefined)
      refuse("CSS", `"${piece}" is not a rule. Pass an object, or the result of CSS().`)
    if (piece) objects.push({ [key.trim()]: value?.trim() })
  }
  const problem = scan(text, (character, index, depth) => {
    if (depth) return
    if (character === "{") bodyStart = index
    if (character === "}")
      objects.push({
        [text.slice(start, bodyStart)]: [{}, parse(text.slice(bodyStart + 1, index))],
      })
    if (character === ";") declare(index)
    if (character === "}" || character === ";") start = index + 1
  })
  if (problem) refuse("CSS", `a nested rule has ${problem}. Pass the result of CSS().`)
  declare(text.length)
  return objects
}

const parseStrings = (part: unknown): unknown =>
  typeof part === "string" ? parse(part) : Array.isArray(part) ? part.map(parseStrings) : part

type Scalar = string | number | false | null | undefined
type StaticPart = Scalar | readonly StaticPart[] | { readonly [key: string]: StaticPart }
type LivePart = CSSRules | string | ObservableLike<string> | readonly LivePart[]

/** The text of a rule. With an Observable among its parts, it is an Observable of that text. */
export function CSS(selector: string, ...parts: StaticPart[]): string
export function CSS(selector: string, ...parts: LivePart[]): Observable<string>
export function CSS(selector: string, ...parts: unknown[]): string | Observable<string> {
  return textOrObservable(parts, plain => writeBlock({ [selector]: [{}, parseStrings(plain)] }))
}
