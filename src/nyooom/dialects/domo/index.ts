import { seam } from "../../elements/document.js"
import { fragment } from "../../elements/fragment.js"
import { serverDocument } from "../../server/document.js"
import type { ElementGenerator } from "../../types/generators.js"
import { DOCUMENT } from "./document.js"
import { COMMENT, createTagFunction, ELEMENT, TEXT } from "./elements.js"
import { CSS } from "./rules.js"
import { TAGS, type TagElements } from "./tags.js"

const helpers = { COMMENT, CSS, DOCUMENT, ELEMENT, FRAGMENT: fragment, TEXT }

type Domo = {
  readonly [Tag in keyof TagElements as Tag | Uppercase<Tag>]: ElementGenerator<TagElements[Tag]> &
    (Tag extends "style" ? { on: typeof CSS } : unknown)
} & Readonly<typeof helpers> & {
    readonly domo: Domo
    /** Makes the upper-case names global or, with `false`, gives them back what they held before. */
    global(on?: boolean): Domo
    /** The same as `global(false)`. */
    noConflict(): Domo
  }

const tags = Object.fromEntries(TAGS.map(tag => [tag, createTagFunction(tag)]))
Object.assign(tags.STYLE as object, { on: CSS })

const replaced = new Map<string, PropertyDescriptor | undefined>()

function takeGlobalsAway(): void {
  for (const [name, descriptor] of replaced) {
    if (descriptor) Object.defineProperty(globalThis, name, descriptor)
    else Reflect.deleteProperty(globalThis, name)
  }
  replaced.clear()
}

function addGlobals(): void {
  for (const [name, value] of [...Object.entries(domo), ["domo", domo] as const]) {
    if (!/^([A-Z]|domo$)/.test(name)) continue
    if (!replaced.has(name)) replaced.set(name, Object.getOwnPropertyDescriptor(globalThis, name))
    // A page's own `var` cannot be redefined, only assigned.
    if (!Reflect.defineProperty(globalThis, name, { value, writable: true, configurable: true })) {
      Reflect.set(globalThis, name, value)
    }
  }
}

/** A function for each HTML tag. Loading this entry also makes the upper-case ones global. */
const domo = {
  ...tags,
  ...Object.fromEntries(TAGS.map(tag => [tag.toLowerCase(), tags[tag]])),
  ...helpers,
  global(on?: boolean): Domo {
    if (on === false) takeGlobalsAway()
    else addGlobals()
    return domo
  },
  noConflict: (): Domo => domo.global(false),
} as Domo

Object.defineProperties(domo, { domo: { value: domo }, default: { value: domo } })

// The browser's `CSS.supports`, `CSS.escape` and the rest go on working under domo's function.
for (const [name, descriptor] of Object.entries(
  Object.getOwnPropertyDescriptors(globalThis.CSS ?? {}),
)) {
  if (!(name in CSS)) Object.defineProperty(CSS, name, descriptor)
}

addGlobals()
seam._fallback = serverDocument

export default domo

/** @internal What `require` gives in Node. */
export { domo as "module.exports" }
