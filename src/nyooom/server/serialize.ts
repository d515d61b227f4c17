import type { ServerElement } from "./element.js"
import { type ServerComment, ServerMarkup, type ServerNode, ServerText } from "./nodes.js"
import type { Tag } from "./tags.js"

// The parser turns a bare carriage return into a line feed.
const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
}

const toEntity = (character: string): string => ENTITIES[character] as string

/** Whether nothing in a text needs an entity. For a short one, a loop is faster than a pattern. */
function isHarmless(text: string): boolean {
  if (text.length > 24) return !/[&<>"\r]/.test(text)
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    // Letters are above all of `>`, `<`, `&`, `"` and the carriage return.
    if (code <= 62 && (code === 62 || code === 60 || code === 38 || code === 34 || code === 13))
      return false
  }
  return true
}

const escapeText = (text: string): string =>
  isHarmless(text) ? text : text.replace(/[&<>\r]/g, toEntity)

const escapeValue = (text: string): string =>
  isHarmless(text) ? text : text.replace(/[&<>"\r]/g, toEntity)

/**
 * Raw text has no entities, so `<` is written as the element's own language would. That is needed
 * where it could end the element or keep it open, and everywhere if the parser may see markup.
 */
function escapeRaw(text: string, { _name }: Tag, mayBeMarkup: boolean): string {
  const lessThan = _name === "script" ? "\\u003c" : _name === "style" ? "\\3c " : "&lt;"
  const ending = _name === "script" ? "/script|!--" : `/${_name}`
  return text.replace(new RegExp(`<(?=${mayBeMarkup ? "[a-z/!?]" : ending})`, "gi"), lessThan)
}

/** For an element that can hold nothing but text. Neighbours are joined first: `</scr` + `ipt>`. */
function writeTextOnly(element: ServerElement, mayBeMarkup: boolean): string {
  const tag = element._tag
  const finish = (text: string): string =>
    tag._content === "raw" ? escapeRaw(text, tag, mayBeMarkup) : escapeText(text)
  let markup = ""
  let run = ""
  for (const node of element.childNodes) {
    if (node instanceof ServerMarkup) {
      markup += finish(run) + node.data
      run = ""
    } else if (node instanceof ServerText) {
      run += node.data
    }
  }
  return markup + finish(run)
}

/**
 * `+=` only links strings, and so keeps each small piece alive until the page is sent. A long list is
 * joined this many nodes at a time, which copies the pieces and lets them be collected cheaply.
 */
const CHUNK = 32

function writeChildren(parent: ServerNode, mayBeMarkup: boolean): string {
  let markup = ""
  let node = parent.firstChild
  for (let count = 0; node && count < CHUNK; count++, node = node.nextSibling) {
    markup += serialize(node, mayBeMarkup)
  }
  while (node) {
    const chunk: string[] = []
    for (; node && chunk.length < CHUNK; node = node.nextSibling)
      chunk.push(serialize(node, mayBeMarkup))
    markup += chunk.join("")
  }
  return markup
}

function writeStartTag({ _tag: tag, _firstAttribute: first }: ServerElement): string {
  if (!first) return tag._bare
  let markup = tag._open + first._key._first + escapeValue(first._value)
  for (let entry = first._next; entry; entry = entry._next)
    markup += entry._key._later + escapeValue(entry._value)
  return `${markup}">`
}

function writeElement(element: ServerElement, mayBeMarkup: boolean): string {
  const { _tag: tag, shadowRoot } = element
  const start = writeStartTag(element)
  if (tag._content === "void") return start
  const inside = mayBeMarkup || tag._confusesRawText
  let content =
    tag._content === "markup"
      ? writeChildren(element._content, inside)
      : writeTextOnly(element, mayBeMarkup)
  if (tag._dropsNewline && content.startsWith("\n")) content = `\n${content}`
  if (shadowRoot)
    content = `<template shadowrootmode="open">${writeChildren(shadowRoot, inside)}</template>${content}`
  return start + content + tag._close
}

/**
 * Markup that parses back into this node. `mayBeMarkup` is true inside SVG and the like, where the
 * parser may look for tags even in a script or a comment.
 */
export function serialize(node: ServerNode, mayBeMarkup = false): string {
  const { nodeType } = node
  if (nodeType === 1) return writeElement(node as ServerElement, mayBeMarkup)
  if (nodeType === 11) return writeChildren(node, mayBeMarkup)
  const { data } = node as ServerText | ServerComment
  if (data === undefined) return ""
  if (nodeType === 8) return `<!--${mayBeMarkup ? escapeText(data) : data}-->`
  return node instanceof ServerMarkup ? data : escapeText(data)
}
