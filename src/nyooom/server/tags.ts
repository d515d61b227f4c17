/** What HTML's parser does with each name. */

import { HTML_NAMESPACE } from "../elements/document.js"
import { remembered } from "../elements/remember.js"

export const VOID_TAG =
  /^(area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/

export interface Tag {
  readonly _name: string
  readonly _namespace: string
  readonly _isHTML: boolean
  readonly _isCustom: boolean
  readonly _open: string
  readonly _close: string
  /** How its content is parsed: not at all, as text without entities, as text, or as markup. */
  readonly _content: "void" | "raw" | "text" | "markup"
  /** The parser drops a line break that comes first. */
  readonly _dropsNewline: boolean
  /** Inside it, the parser may not treat `script` and `style` as raw text. */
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
    _close: `</${name}>`,
    _content: (isVoid ?? (isHTML && VOID_TAG.test(name))) ? "void" : content,
    _dropsNewline: isHTML && /^(pre|textarea|listing)$/.test(name),
    _confusesRawText: !isHTML || /^(select|noscript|frameset|svg|math)$/.test(name),
  }
}

export const htmlTag = /* @__PURE__ */ remembered(name => describeTag(HTML_NAMESPACE, name))

export const foreignAttributeName = /* @__PURE__ */ remembered(name => {
  if (!/^[^\0- "'<>/=\x7f]+$/.test(name))
    throw new TypeError(`"${name}" is not a valid attribute name.`)
  return name
})

export const htmlAttributeName = /* @__PURE__ */ remembered(name =>
  lowerCase(foreignAttributeName(name)),
)
