/** What each key means. Generators, templates and the server all go by this table. */

import { remembered } from "../elements/remember.js"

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
  /** An attribute or a listener, as most are. */
  | "other"

/** The keys that are a kind by themselves, under their own name. */
const OWN_KIND = /^(style|dataset|shadowRoot|focus)$/

const KINDS: [RegExp, KeyKind][] = [
  [/^class(Name)?$/, "class"],
  [/^\./, "property"],
  [/^(value|checked|selected|indeterminate|muted|open|group|modal|files)$/, "state"],
  [/^(min|max|step|multiple|name|type)$/, "limit"],
]

/** Attributes that take `true` and `false` as words, in HTML, SVG and MathML. */
export const SPELLED =
  /^(aria-|data-|(draggable|spellcheck|contenteditable|writingsuggestions|preservealpha|stretchy|symmetric|largeop|movablelimits|accent(under)?|displaystyle)$)/i

export const kindOfKey = /* @__PURE__ */ remembered(
  (key): KeyKind =>
    OWN_KIND.test(key)
      ? (key as KeyKind)
      : (KINDS.find(([pattern]) => pattern.test(key))?.[1] ?? "other"),
)
