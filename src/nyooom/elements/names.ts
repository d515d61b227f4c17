import type { Reference, Scope } from "../../observable/scope/context.js"
import { lease } from "../../observable/scope/scope.js"
import { withNativeMembers } from "./native-members.js"

export const hyphenate = (name: string): string =>
  name.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`)

/** The attribute that a key stands for. HTML lowers the case of the rest itself. */
export function attributeName(key: string): string {
  if (/^aria[A-Z]/.test(key)) return `aria-${key.slice(4).toLowerCase()}`
  if (/^(data[A-Z]|httpEquiv$|acceptCharset$)/.test(key)) return hyphenate(key)
  return key === "htmlFor" ? "for" : key
}

/**
 * Whether a key could name an inline event handler. Browsers keep adding events and do not list
 * them all, so every `on…` counts, but for a few plain words and names with punctuation.
 */
export const isHandlerKey = (key: string): boolean =>
  /^on(?!(ce|e|ly|line|boarding)$)[a-z]+$/i.test(key)

export const isCustomElement = (element: Element): boolean =>
  withNativeMembers(element).localName.includes("-") ||
  withNativeMembers(element).hasAttribute("is")

/** On a custom element: the scope in which it was made. */
export const CUSTOM = Symbol()

export type Marked = Element & { [CUSTOM]?: { _outer?: Reference<Scope> } }

/** Marks a custom element, since testing for the mark is faster than `isCustomElement`. */
export const markCustom = <E extends Element>(element: E): E =>
  Object.assign(element, { [CUSTOM]: { _outer: lease() } })
