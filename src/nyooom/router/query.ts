import { describe, refuse } from "../../observable/checks.js"
import type { Observable, WritableObservable } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"

const areEqual = (these: string[], those: string[]): boolean =>
  JSON.stringify(these) === JSON.stringify(those)

/**
 * The place with new values for one parameter, where its first value stood. The others keep their
 * text, which `searchParams.set` would write anew: "flag" as "flag=", and "%E9" as "%EF%BF%BD".
 */
function withValues(place: URL, name: string, values: string[]): URL {
  const fresh = values.map(value => new URLSearchParams([[name, value]]))
  const pairs = place.search
    .slice(1)
    .split("&")
    .flatMap((pair): unknown =>
      new URLSearchParams(`&${pair}`).has(name) ? fresh.splice(0) : pair || [],
    )
    .concat(fresh)
  const next = new URL(place)
  next.search = pairs.length ? `?${pairs.join("&")}` : ""
  return next
}

/** All the values of one parameter. A write that changes them calls `replace`. */
export function queryValues(
  place: Observable<URL>,
  replace: (next: URL) => void,
  name: string,
): WritableObservable<string[]> {
  if (typeof name !== "string") refuse("query", `got ${describe(name)}. Pass a parameter's name.`)
  return new Computed(
    () => place.value.searchParams.getAll(name),
    values => {
      if (!Array.isArray(values)) refuse("queryAll", `got ${describe(values)}. Write an array.`)
      const now = place.peek()
      if (!areEqual(values, now.searchParams.getAll(name))) replace(withValues(now, name, values))
    },
    areEqual,
  )
}

/** The first of the values. "" stands for none. */
export const firstOf = (values: WritableObservable<string[]>): WritableObservable<string> =>
  new Computed(
    () => values.value[0] ?? "",
    value => {
      values.value = `${value ?? ""}` ? [`${value}`] : []
    },
  )
