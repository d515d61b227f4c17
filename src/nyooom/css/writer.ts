import { describe, refuse } from "../../observable/checks.js"
import { propertyName, propertyValue } from "../attributes/declarations.js"
import {
  flatten,
  isAttributes,
  isNothing,
  isPrintable,
  isText,
} from "../elements/argument-kinds.js"
import { findEscape, isPropertyName, scan, split, trim } from "./syntax.js"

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
  return (needsList ? [`:is(${parents})`] : parents).map(parent =>
    pieces.reduce(
      (before, piece) => before + (fitsAfter(before, parent) ? parent : `:is(${parent})`) + piece,
    ),
  )
}

/** Whether writing `parent` out after `before` means what `&` does there. With the parent `p`, `.x&` is not `.xp`. */
function fitsAfter(before: string, parent: string): boolean {
  if (!before || /[(,]$/.test(trim(before))) return true
  let isCompound = true
  scan(parent, (character, _, depth) => {
    isCompound &&= !!depth || !" \t\n\r\f>+~".includes(character)
  })
  const startsCompound = /[ \t\n\r\f>+~]$/.test(before) && trim(before) !== before
  return isCompound && (startsCompound || /[>+~]$/.test(before) || /^[.#[:]/.test(parent))
}

/** Descriptors of at-rules whose numbers are no lengths. They are written as a custom property is, without `px`. */
const COUNT = /^(base-palette|pad|range|additive-symbols)$/

/** In `@property`, `inherits` is a word, `syntax` is quoted, and an initial number may need no `px`. */
function describeProperty(body: unknown): unknown {
  const { syntax, inherits, initialValue, ...rest } = Object.assign({}, ...flatten(body))
  const initial = initialValue ?? rest["initial-value"]
  const isBare =
    typeof initial === "number" && (!/length/.test(syntax) || /number|integer/.test(syntax))
  return {
    ...rest,
    syntax: /^[<*\w]/.test(syntax ?? "") ? JSON.stringify(syntax) : syntax,
    inherits: typeof inherits === "boolean" ? `${inherits}` : inherits,
    initialValue: isBare ? `${initial}` : initial,
  }
}

/** One declaration, with its semicolon, or "" for a value that is nothing. */
export function writeDeclaration(key: string, value: unknown): string {
  const name = propertyName(key)
  const wrong = flatten(value).find(item => !isNothing(item) && !isText(item) && !isPrintable(item))
  if (wrong) refuse("css", `"${key}" is ${describe(wrong)}. Pass text, a number or an Observable.`)
  const text = checked(
    `the value of "${key}"`,
    propertyValue(COUNT.test(name) ? "--" : name, value),
  )
  if (!text) return ""
  if (key.startsWith("@")) return `${checked(`"${key}"`, key)} ${text};`
  if (!isPropertyName(name))
    refuse("css", `"${key}" is not a property name. Give a selector an object.`)
  return `${name}:${text};`
}

function writeRule(key: string, body: unknown, parents: string[]): string {
  const prelude = trim(checked(`the selector "${key}"`, key))
  if (prelude.startsWith("@")) {
    const isGroup = GROUPING.test(prelude)
    const content = /^@property\b/i.test(prelude) ? describeProperty(body) : body
    const inner = writeBlock(content, isGroup ? parents : [], !isGroup)
    return inner && `${prelude}{${inner}}`
  }
  const selectors = split(prelude, ",")
  if (!parents.length) return writeBlock(body, selectors)
  // Checked again, since two harmless pieces can join to one that is not, as `/` and `*` do.
  const nested = selectors.flatMap(each => nest(each, parents))
  return writeBlock(
    body,
    nested.map(each => checked(`the selector "${key}"`, each)),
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
