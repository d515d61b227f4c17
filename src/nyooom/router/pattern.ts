import { refuse } from "../../observable/checks.js"
import type { Observable } from "../../observable/sources/contract.js"

type NamesIn<Pattern> = Pattern extends `${string}/:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | NamesIn<`/${Tail}`>
    : Rest
  : never

type RestIn<Pattern> = Pattern extends `${string}*${infer Name}` ? Exclude<Name, ""> : never

/** An Observable for each `:name` of a pattern, and for a last `*name`. */
export type RouteParameters<Pattern> = {
  readonly [Name in NamesIn<Pattern> | RestIn<Pattern>]: Observable<string>
}

/** Text with a stray `%` is taken as it is. */
export function decode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

const segmentsOf = (path: string): string[] => path.split("/").filter(Boolean)

/** Gives the parameters of a path that matches. */
export type Matcher = (path: string) => Map<string, string> | undefined

/** "*", or segments that are each a `:name` or plain text, and then perhaps "/", "/*" or "/*name". */
const WELL_FORMED = /^(\*|(?=\/)(\/(:\w+|[^/:*?#][^/*?#]*))*(\/(\*\w*)?)?)$/
const REPEATED_NAME = /\/:(\w+)\b.*\/[:*]\1\b/

export function compile(pattern: string): Matcher {
  if (typeof pattern !== "string" || !WELL_FORMED.test(pattern) || REPEATED_NAME.test(pattern)) {
    refuse(
      "router",
      `"${pattern}" is not a pattern. Write "/issues/:id", "/files/*path" or "*", with each name once.`,
    )
  }
  const [fixed, restName] = pattern.split("*")
  const parts = segmentsOf(fixed as string)
  return path => {
    const segments = segmentsOf(path).map(decode)
    const found = new Map<string, string>()
    const matches = parts.every(part => {
      const segment = segments.shift()
      return (
        segment && (part[0] === ":" ? found.set(part.slice(1), segment) : decode(part) === segment)
      )
    })
    if (restName) found.set(restName, segments.join("/"))
    return matches && (restName !== undefined || !segments.length) ? found : undefined
  }
}
