import { ServerElement } from "./element.js"
import { ServerComment, ServerMarkup, type ServerNode, ServerText } from "./nodes.js"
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

const escapeText = (text: string): string =>
  /[&<>\r]/.test(text) ? text.replace(/[&<>\r]/g, toEntity) : text

const escapeValue = (text: string): string =>
  /[&<>"\r]/.test(text) ? text.replace(/[&<>"\r]/g, toEntity) : text

/**
 * Raw text has no entities, so `<` is written as the element's own language would. That is needed
 * where it could end the element or keep it open, and everywhere if the parser may see markup.
 */
function escapeRaw(text: string, { _name }: Tag, isConfused: boolean): string {
  const lessThan = _name === "script" ? "\\u003c" : _name === "style" ? "\\3c " : "&lt;"
  const ending = _name === "script" ? "/script|!--" : `/${_name}`
  return text.replace(new RegExp(`<(?=${isConfused ? "[a-z/!?]" : ending})`, "gi"), lessThan)
}

/** For an element that can hold nothing but text. Neighbours are joined first: `</scr` + `ipt>`. */
function writeTextOnly(element: ServerElement, isConfused: boolean): string {
  const tag = element._tag
  const finish = (text: string): string =>
    tag._content === "raw" ? escapeRaw(text, tag, isConfused) : escapeText(text)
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

/** `+=` keeps every piece alive to the end. In a long list, `join` lets them be collected young. */
const CHUNK = 32

function writeChildren(parent: ServerNode, isConfused: boolean): string {
  let markup = ""
  let node = parent.firstChild
  for (let count = 0; node && count < CHUNK; count++, node = node.nextSibling) {
    markup += serialize(node, isConfused)
  }
  while (node) {
    const chunk: string[] = []
    for (; node && chunk.length < CHUNK; node = node.nextSibling)
      chunk.push(serialize(node, isConfused))
    markup += chunk.join("")
  }
  return markup
}

function writeElement(element: ServerElement, isConfused: boolean): string {
  const { _tag: tag, _attributes: attributes, shadowRoot } = element
  let start = tag._open
  for (let index = 0; index < attributes.length; index += 2) {
    start += ` ${attributes[index]}="${escapeValue(attributes[index + 1] as string)}"`
  }
  if (tag._content === "void") return `${start}>`
  const inside = isConfused || tag._confusesRawText
  let content =
    tag._content === "markup"
      ? writeChildren(element._content, inside)
      : writeTextOnly(element, isConfused)
  if (tag._dropsNewline && content.startsWith("\n")) content = `\n${content}`
  if (shadowRoot)
    content = `<template shadowrootmode="open">${writeChildren(shadowRoot, inside)}</template>${content}`
  return `${start}>${content}${tag._close}`
}

/** Markup that parses back into this node. */
export function serialize(node: ServerNode, isConfused = false): string {
  if (node instanceof ServerElement) return writeElement(node, isConfused)
  if (node instanceof ServerText)
    return node instanceof ServerMarkup ? node.data : escapeText(node.data)
  if (node instanceof ServerComment)
    return node.data === undefined ? "" : `<!--${isConfused ? escapeText(node.data) : node.data}-->`
  return writeChildren(node, isConfused)
}
