import { isFunction } from "../../../observable/checks.js"
import { toSource } from "../../../observable/interop/external.js"
import { isObservable } from "../../../observable/sources/contract.js"
import { flatten, isAttributes } from "../../elements/argument-kinds.js"
import { currentDocument, HTML_NAMESPACE } from "../../elements/document.js"
import { asGenerator, createElement } from "../../elements/generators.js"
import { attributeName, hyphenate, isHandlerKey } from "../../elements/names.js"
import { text } from "../../elements/text.js"
import type { Argument } from "../../types/generators.js"
import { switchOn } from "../flags.js"

/** HTML's attributes of several words without a hyphen, and the core's own keys of that kind. */
const ONE_WORD =
  /^(accesskey|[av]link|allow(fullscreen|transparency)|auto\w+|bgcolor|cell(padding|spacing)|charset|class(id|name)|closedby|code(base|type)|(col|row)span|commandfor|contenteditable|controlslist|crossorigin|datetime|dirname|disable(pictureinpicture|remoteplayback)|enctype|enterkeyhint|exportparts|fetchpriority|form(action|enctype|method|novalidate|target)|frameborder|(href|src)lang|image(sizes|srcset)|inputmode|(is|use)map|item(id|prop|ref|scope|type)|longdesc|margin(height|width)|(max|min)length|no(module|resize|shade|validate|wrap)|playsinline|popovertarget(action)?|readonly|referrerpolicy|shadowroot\w*|spellcheck|src(doc|set)|tabindex|valign|writingsuggestions)$/i

function toCoreKey(key: string, value: unknown): string {
  const isCoreKey = key.startsWith(".") || isHandlerKey(key) || attributeName(key) !== key
  // An event's name keeps its case.
  if (
    isCoreKey ||
    !/[a-z][A-Z]/.test(key) ||
    isFunction(isObservable(value) ? toSource(value).peek() : value)
  )
    return key
  return ONE_WORD.test(key) ? key : hyphenate(key)
}

function toCoreArgument(value: unknown): unknown {
  if (!isAttributes(value)) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [toCoreKey(key, item), switchOn(key, item)]),
  )
}

/** Makes an element of any name. `"HTML"`, `"HEAD"` and `"BODY"` also take the place of the page's. */
export function ELEMENT(name: string, ...values: Argument<HTMLElement>[]): HTMLElement {
  const tag = String(name).toLowerCase()
  const element = createElement(HTML_NAMESPACE, tag, flatten(values).map(toCoreArgument))
  const page = /^(HTML|HEAD|BODY)$/.test(name) ? element.ownerDocument : undefined
  const replaced = page?.querySelector(tag)
  if (replaced) replaced.replaceWith(element)
  else if (tag === "html") page?.append(element)
  return element as HTMLElement
}

export const createTagFunction = (name: string): ((...values: never[]) => Element) =>
  asGenerator((...values) => ELEMENT(name, ...values))

/** A text node of any value, live for an Observable. */
export const TEXT = (value: unknown): Text =>
  text(isObservable(value) ? (value as never) : String(value))

/** A comment. What would end it early in markup is escaped. */
export function COMMENT(value: unknown): Comment {
  const data = String(value).replace(/(^-?|--!?)>/g, "$1&gt;")
  return Object.assign(currentDocument().createComment(""), { data })
}
