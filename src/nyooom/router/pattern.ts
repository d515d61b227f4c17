import { refuse } from "../../observable/checks.js"
import type { Observable } from "../../observable/sources/contract.js"

type NamesIn<Pattern> = Pattern extends `${string}/:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | NamesIn<`/${Tail}`>
    : Rest
  : never

/** An Observable for each `:name` of a pattern. */
export type RouteParameters<Pattern> = { readonly [Name in NamesIn<Pattern>]: Observable<string> }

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

export function compile(pattern: string): Matcher {
  const isValid =
    /^(\*|(?=\/)(\/(:\w+|[^/:*?#][^/*?#]*))*(\/\*?)?)$/.test(pattern) &&
    !/\/(:\w+)\/(.*\/)?\1(\/|$)/.test(pattern)
  if (typeof pattern !== "string" || !isValid) {
    refuse(
      "router",
      `"${pattern}" is not a pattern. Write "/issues/:id", "/settings/*" or "*", with each name once.`,
    )
  }
  const parts = segmentsOf(pattern)
  const isOpen = parts.at(-1) === "*" && !!parts.pop()
  return path => {
    const segments = segmentsOf(path).map(decode)
    const found = new Map<string, string>()
    const matches = parts.every((part, index) => {
      const segment = segments[index]
      return (
        segment && (part[0] === ":" ? found.set(part.slice(1), segment) : decode(part) === segment)
      )
    })
    return matches && (isOpen || segments.length === parts.length) ? found : undefined
  }
}
