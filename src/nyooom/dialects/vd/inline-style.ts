/** Turns the text of a `style` attribute into declarations, and back. */

import type { Dictionary } from "../../../observable/checks.js"
import { split, trim } from "../../css/syntax.js"
import { writeDeclaration } from "../../css/writer.js"
import { isAttributes, isNothing } from "../../elements/argument-kinds.js"

/** A string, or else an unquoted URL, whose address is captured. That ends at its first `)`. */
const STRING_OR_URL =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\burl\(\s*(?![\s"'])((?:\\.|[^)\\])*)\)/gis

/** Replaces each unquoted URL that the core refuses, since it seems to open a string or the like. */
const replaceUnclearURLs = (text: string, replace: (address: string, url: string) => string) =>
  text.replace(STRING_OR_URL, (whole, address = "") =>
    /["'([\\]|\/\*/.test(address) ? replace(address, whole) : whole,
  )

export const quoteURLs = (text: string): string =>
  replaceUnclearURLs(text, address => {
    const escaped = trim(address).replace(/\\.|"/gs, found => (found === '"' ? '\\"' : found))
    return `url("${escaped}")`
  })

export function parseStyle(text: string): Dictionary {
  // Those URLs are taken out while the text is split. CSS never holds a NUL, so one marks each place.
  const urls: string[] = []
  const masked = replaceUnclearURLs(text.replaceAll("\0", "\ufffd"), (_, url) => {
    urls.push(url)
    return "\0"
  })
  const declarations = split(masked, ";")
    .map(each => each.replaceAll("\0", () => urls.shift() as string))
    .filter(each => each.includes(":"))
  return Object.fromEntries(
    declarations.map(each => [
      trim(each.slice(0, each.indexOf(":"))),
      trim(each.slice(each.indexOf(":") + 1)),
    ]),
  )
}

export function styleText(style: unknown): string {
  if (!isAttributes(style)) return isNothing(style) ? "" : `${style}`
  const declarations = Object.entries(style).map(([key, value]) =>
    writeDeclaration(key, typeof value === "string" ? quoteURLs(value) : value),
  )
  return declarations.join("").slice(0, -1)
}
