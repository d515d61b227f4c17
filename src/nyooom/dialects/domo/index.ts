import { seam } from "../../elements/document.js"
import { serverDocument } from "../../server/document.js"
import type { ElementGenerator } from "../../types/generators.js"
import { DOCUMENT } from "./document.js"
import { createTagFunction } from "./elements.js"
import { CSS } from "./rules.js"
import { TAGS, type TagElements } from "./tags.js"

type Domo = {
  readonly [Tag in keyof TagElements as Uppercase<Tag>]: ElementGenerator<TagElements[Tag]>
} & {
  readonly CSS: typeof CSS
  readonly DOCUMENT: typeof DOCUMENT
  /** Gives the global names back what they held before, and returns `domo`. */
  noConflict(): Domo
}

const functions = {
  ...Object.fromEntries(TAGS.map(tag => [tag, createTagFunction(tag.toLowerCase())])),
  CSS,
  DOCUMENT,
}

const replaced = new Map<string, PropertyDescriptor | undefined>()

/** A function for each HTML tag, in upper case. Loading this entry also makes them global. */
const domo = {
  ...functions,
  noConflict(): Domo {
    for (const [name, descriptor] of replaced) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor)
      else Reflect.deleteProperty(globalThis, name)
    }
    replaced.clear()
    return domo
  },
} as Domo

// The browser's `CSS.supports`, `CSS.escape` and the rest go on working under domo's function.
for (const [name, descriptor] of Object.entries(
  Object.getOwnPropertyDescriptors(globalThis.CSS ?? {}),
)) {
  if (!(name in CSS)) Object.defineProperty(CSS, name, descriptor)
}

for (const [name, value] of Object.entries({ ...functions, domo })) {
  replaced.set(name, Object.getOwnPropertyDescriptor(globalThis, name))
  // A page's own `var` cannot be redefined, only assigned.
  if (!Reflect.defineProperty(globalThis, name, { value, writable: true, configurable: true })) {
    Reflect.set(globalThis, name, value)
  }
}

seam._fallback = serverDocument

export default domo
