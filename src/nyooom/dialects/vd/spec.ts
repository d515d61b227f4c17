import { describe, refuse } from "../../../observable/checks.js"

export interface Spec {
  _tag: string
  _classes: string[]
  _attributes: [name: string, value: string][]
}

/** Reads `div.a#b title="c"` or `<a href=#>` in one pass: no pattern here can backtrack. */
export function parseSpec(text: string): Spec {
  if (typeof text !== "string")
    refuse("dom", `the spec is ${describe(text)}. Pass a string, such as "div.card".`)
  let position = 0

  function take(pattern: RegExp): string {
    pattern.lastIndex = position
    const found = pattern.exec(text)?.[0] ?? ""
    position += found.length
    return found
  }

  function fail(expected: string): never {
    const near = text.slice(Math.max(position - 20, 0), position + 20)
    throw new SyntaxError(
      `dom: expected ${expected} at position ${position} of the spec, near ${JSON.stringify(near)}.`,
    )
  }

  function takeValue(isBracketed: boolean): string {
    const quote = take(/["']/y)
    if (!quote) return take(isBracketed ? /[^\s"'>]+/y : /[^\s"']+/y) || fail("a value")
    const value = take(quote === '"' ? /[^"]*/y : /[^']*/y)
    return take(/["']/y) ? value : fail(`a closing ${quote}`)
  }

  take(/\s*/y)
  const isBracketed = !!take(/</y)
  const spec: Spec = { _tag: take(/[a-z][\w:-]*/iy), _classes: [], _attributes: [] }
  if (!spec._tag && !/[.#]/.test(text.charAt(position))) fail("a tag name")
  spec._tag ||= "div"
  for (let sign = take(/[.#]/y); sign; sign = take(/[.#]/y)) {
    const name = take(/[^\s.#<>="']+/y) || fail(sign === "." ? "a class name" : "an id")
    if (sign === ".") spec._classes.push(name)
    else spec._attributes.push(["id", name])
  }
  while (take(/\s+/y)) {
    const name = take(/[^\s<>="'/]+/y)
    if (!name) break
    const value = take(/=/y) ? takeValue(isBracketed) : ""
    if (name === "class") spec._classes.push(value)
    else spec._attributes.push([name, value])
  }
  if (isBracketed && !take(/\/?>\s*/y)) fail("an attribute or >")
  if (position < text.length) fail(isBracketed ? "the end" : "a space, an attribute or the end")
  return spec
}
