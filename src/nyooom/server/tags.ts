/**
 * What HTML's parser does with each name. The markup around a name is put together once, here, since
 * the time to write a page grows with the number of pieces that it is joined from.
 */

import { HTML_NAMESPACE } from "../elements/document.js"
import { remembered } from "../elements/remember.js"

export const VOID_TAG =
  /^(area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/

export interface Tag {
  readonly _name: string
  readonly _namespace: string
  readonly _isHTML: boolean
  readonly _isCustom: boolean
  /** The start tag up to its attributes: `<p`. */
  readonly _open: string
  /** The start tag of an element without any: `<p>`. */
  readonly _bare: string
  readonly _close: string
  /** How its content is parsed: not at all, as text without entities, as text, or as markup. */
  readonly _content: "void" | "raw" | "text" | "markup"
  /** The parser drops a line break that comes first. */
  readonly _dropsNewline: boolean
  /** Inside it, the parser may read the text of a `script` or a `style` as markup, as in SVG. */
  readonly _confusesRawText: boolean
}

const lowerCase = (name: string): string => name.replace(/[A-Z]/g, letter => letter.toLowerCase())

function contentOf(name: string): Tag["_content"] {
  if (/^(script|style|xmp|iframe|noembed|noframes)$/.test(name)) return "raw"
  return /^(textarea|title)$/.test(name) ? "text" : "markup"
}

export function describeTag(namespace: string, given: string, isVoid?: boolean): Tag {
  if (!/^[a-z][\w.:\u00b7-\uffff-]*$/i.test(given))
    throw new TypeError(`"${given}" is not a valid tag name.`)
  const isHTML = namespace === HTML_NAMESPACE
  const name = isHTML ? lowerCase(given) : given
  const content = isHTML ? contentOf(name) : "markup"
  return {
    _name: name,
    _namespace: namespace,
    _isHTML: isHTML,
    _isCustom: name.includes("-"),
    _open: `<${name}`,
    _bare: `<${name}>`,
    _close: `</${name}>`,
    _content: (isVoid ?? (isHTML && VOID_TAG.test(name))) ? "void" : content,
    _dropsNewline: isHTML && /^(pre|textarea|listing)$/.test(name),
    _confusesRawText: !isHTML || /^(select|noscript|frameset|svg|math)$/.test(name),
  }
}

export const htmlTag = /* @__PURE__ */ remembered(name => describeTag(HTML_NAMESPACE, name))

/** An attribute's name, with the markup that leads up to its value. */
export interface AttributeName {
  readonly _name: string
  /** For an element's first attribute: ` id="`. */
  readonly _first: string
  /** For a later one, where it also ends the value before: `" id="`. */
  readonly _later: string
}

function describeAttribute(given: string, name: string): AttributeName {
  if (!/^[^\0- "'<>/=\x7f]+$/.test(given))
    throw new TypeError(`"${given}" is not a valid attribute name.`)
  return { _name: name, _first: ` ${name}="`, _later: `" ${name}="` }
}

export const foreignAttributeName = /* @__PURE__ */ remembered(name =>
  describeAttribute(name, name),
)

export const htmlAttributeName = /* @__PURE__ */ remembered(name =>
  describeAttribute(name, lowerCase(name)),
)
