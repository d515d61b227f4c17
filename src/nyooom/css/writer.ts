import { describe, refuse } from "../../observable/checks.js"
import { propertyName, propertyValue } from "../attributes/declarations.js"
import {
  flatten,
  isAttributes,
  isNothing,
  isPrintable,
  isText,
} from "../elements/argument-kinds.js"
import { findEscape, isPropertyName, scan, split } from "./syntax.js"

/** At-rules that wrap the rules around them. All others, such as `@keyframes`, start afresh. */
const GROUPING = /^@(media|supports|container|layer|scope|starting-style)\b/i

function checked(what: string, text: string): string {
  const problem = findEscape(text)
  return problem
    ? refuse(
        "css",
        `${what} has ${problem}, and could leave its place. Quote it, or take that out.`,
      )
    : text
}

/** Replaces each `&`. A selector without one is a descendant. */
function nest(selector: string, parents: string[]): string[] {
  const pieces: string[] = []
  let start = 0
  let isInBrackets = false
  scan(selector, (character, index, depth) => {
    if (character !== "&") return
    isInBrackets ||= depth > 0
    pieces.push(selector.slice(start, index))
    start = index + 1
  })
  if (!pieces.length) return parents.map(parent => `${parent} ${selector}`)
  pieces.push(selector.slice(start))
  // `:not(&)` and `& + &` mean the whole list at once, which repeating the rule does not.
  const needsList = parents.length > 1 && (isInBrackets || pieces.length > 2)
  return (needsList ? [`:is(${parents})`] : parents).map(parent => pieces.join(parent))
}

/** One declaration, with its semicolon, or "" for a value that is nothing. */
export function writeDeclaration(key: string, value: unknown): string {
  const name = propertyName(key)
  const wrong = flatten(value).find(item => !isNothing(item) && !isText(item) && !isPrintable(item))
  if (wrong) refuse("css", `"${key}" is ${describe(wrong)}. Pass text, a number or an Observable.`)
  const text = checked(`the value of "${key}"`, propertyValue(name, value))
  if (!text) return ""
  if (key.startsWith("@")) return `${checked(`"${key}"`, key)} ${text};`
  if (!isPropertyName(name))
    refuse("css", `"${key}" is not a property name. Give a selector an object.`)
  return `${name}:${text};`
}

function writeRule(key: string, body: unknown, parents: string[]): string {
  const prelude = checked(`the selector "${key}"`, key).trim()
  if (prelude.startsWith("@")) {
    const isGroup = GROUPING.test(prelude)
    const inner = writeBlock(body, isGroup ? parents : [], !isGroup)
    return inner && `${prelude}{${inner}}`
  }
  const selectors = split(prelude, ",")
  return writeBlock(
    body,
    parents.length ? selectors.flatMap(each => nest(each, parents)) : selectors,
  )
}

/**
 * The flat text of objects that merge. Their declarations belong to `selectors`, or stand bare in
 * an at-rule such as `@font-face`. The values hold no Observables.
 */
export function writeBlock(body: unknown, selectors: string[] = [], isBare = false): string {
  const declarations = new Map<string, string>()
  let statements = ""
  let rules = ""
  for (const object of flatten(body)) {
    if (isNothing(object)) continue
    if (!isAttributes(object))
      refuse("css", `got ${describe(object)}. Pass objects of rules or declarations.`)
    for (const [key, value] of Object.entries(object)) {
      if (flatten(value).some(isAttributes)) {
        rules += writeRule(key, value, selectors)
      } else if (key.startsWith("@")) {
        statements += writeDeclaration(key, value)
      } else {
        // The later one goes last, where it also overrides a shorthand in between.
        declarations.delete(propertyName(key))
        declarations.set(propertyName(key), writeDeclaration(key, value))
      }
    }
  }
  const own = [...declarations.values()].join("")
  if (own && !selectors.length && !isBare) {
    refuse("css", `"${own.split(":")[0]}" is outside any rule. Put it under a selector.`)
  }
  return statements + (own && selectors.length ? `${selectors}{${own}}` : own) + rules
}
