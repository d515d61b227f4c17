import type { CSSRules } from "../../css/css.js"
import { writeBlock } from "../../css/writer.js"
import { textOrObservable } from "../live-text.js"
import { type Content, Element, Text } from "./nodes.js"

/** Adds rules to a style element, inside a media query or at its top level. */
export interface StyleScope {
  add(selector: string, declarations: CSSRules): this
  /** Adds keyframes, and returns their name. */
  anim(frames: CSSRules): string
  media(query: string): StyleScope
}

/** What `style()` returns. */
export type StyleElement = StyleScope & Element

let animations = 0
// Two copies of this library in one page, or a server and a browser, must not pick the same name.
let suffix: string | undefined

function defineScope<T extends object>(
  target: T,
  sheet: Element,
  wrap: (rules: object) => object,
): T & StyleScope {
  const addRule = (key: string, body: CSSRules): void => {
    sheet.children.push(new Text(textOrObservable(wrap({ [key]: [{}, body] }), writeBlock)))
  }
  return Object.assign(target, {
    add(...values: unknown[]) {
      const [selector, declarations] = values
      if (typeof selector === "string" && values.length > 1)
        addRule(selector, declarations as CSSRules)
      else Element.prototype.add.apply(sheet, values as Content[])
      return this
    },
    anim(frames: CSSRules) {
      suffix ??= Math.random().toString(36).slice(2, 8)
      const name = `anim-${++animations}-${suffix}`
      addRule(`@keyframes ${name}`, frames)
      return name
    },
    media: (query: string) =>
      defineScope({}, sheet, rules =>
        wrap({ [`@media ${query.replace(/^@media\s*/, "")}`]: rules }),
      ),
  }) as T & StyleScope
}

/** A `<style>` element to add rules to. */
export function style(): StyleElement {
  const sheet = new Element("style")
  return defineScope(sheet, sheet, rules => rules)
}
