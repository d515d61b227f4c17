/** What each key means. Generators, templates and the server all go by this table. */

import { attributeName } from "../elements/names.js"
import { remembered } from "../elements/remember.js"
import { SUSPECT } from "./safety.js"

export type KeyKind =
  /** A value of any number of class names. */
  | "class"
  /** An object of CSS properties, or their text. */
  | "style"
  | "dataset"
  /** Children. */
  | "shadowRoot"
  | "focus"
  /** A property, whose value is passed as it is. */
  | "property"
  /** The live state of a form control, on the elements that have it. */
  | "state"
  /** An attribute that limits what a control can show. */
  | "limit"
  /** An attribute that a clone does not get, or that makes its element load something. */
  | "uncloned"
  /** An attribute or a listener that could run code, or whose name may be invalid. */
  | "suspect"
  /** An attribute or a listener and nothing more, as most are. */
  | "plain"

const KINDS: [RegExp, KeyKind][] = [
  [/^class(Name)?$/, "class"],
  [/^style$/, "style"],
  [/^dataset$/, "dataset"],
  [/^shadowRoot$/, "shadowRoot"],
  [/^focus$/, "focus"],
  [/^\./, "property"],
  [/^(value|checked|selected|indeterminate|muted|open|group|modal|files)$/, "state"],
  [/^(min|max|step|multiple|name|type)$/, "limit"],
  [/^(nonce|src|srcset|poster)$/i, "uncloned"],
  [SUSPECT, "suspect"],
  [/^[a-z][\w-]*$/i, "plain"],
]

/** Attributes that take `true` and `false` as words, in HTML, SVG and MathML. */
const SPELLED =
  /^(aria-|data-|(draggable|spellcheck|contenteditable|writingsuggestions|preservealpha|stretchy|symmetric|largeop|movablelimits|accent(under)?|displaystyle)$)/i

export const describeKey = /* @__PURE__ */ remembered(key => {
  const kind = KINDS.find(([pattern]) => pattern.test(key))?.[1] ?? "suspect"
  const name = attributeName(key)
  return {
    _kind: kind,
    /**
     * The attribute's name, where text can be written to it with no further thought. A name with
     * capitals is left out, since HTML, SVG and MathML each treat those in their own way.
     */
    _plainName: (kind === "plain" || kind === "limit") && !/[A-Z]/.test(name) && name,
    _isSpelled: SPELLED.test(name),
  }
})

export const kindOfKey = (key: string): KeyKind => describeKey(key)._kind
