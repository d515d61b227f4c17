import { isObject } from "../../../observable/checks.js"
import { unwrap } from "../../attributes/walk.js"
import type { CSSRules } from "../../css/css.js"
import { writeBlock } from "../../css/writer.js"
import { isAttributes } from "../../elements/argument-kinds.js"
import { text } from "../../elements/text.js"
import { textOrObservable } from "../live-text.js"
import { type Content, Element, Text } from "./nodes.js"

/** A rule, under the names that vd gives its parts. */
type Ruleset = {
  sel: string | readonly string[]
  decs: CSSRules
}

/** Adds rules to a style element, inside a media query or at its top level. */
export interface StyleScope {
  add(selector: string | readonly string[], declarations: CSSRules): this
  /** Adds keyframes, and returns the name that it has made up for them. */
  anim(frames: CSSRules): string
  /** Adds named keyframes, and returns a scope that takes more frames. */
  anim(name: string, frames?: CSSRules): StyleScope & { name: string }
  media(query: string): StyleScope
}

let animations = 0
// Two copies of this library in one page, or a server and a browser, must not pick the same name.
let suffix: string | undefined

/** A sheet, a media query or keyframes. */
class Scope {
  children: (Scope | Ruleset)[] = []
  /** A media query's condition. */
  declare params?: string
  /** The name of keyframes. */
  declare name: string

  add(selector: Ruleset["sel"] | Ruleset | Scope, declarations?: CSSRules): this {
    const isBlock = isObject(selector) && !Array.isArray(selector)
    const child = isBlock ? (selector as Ruleset) : { sel: selector as string, decs: declarations }
    // A mistake is thrown here, at the call that made it.
    writeBlock(unwrap(rulesOf(child)))
    this.children.push(child)
    return this
  }

  remove(child: unknown): this {
    this.children = this.children.filter(other => other !== child)
    return this
  }

  anim(frames: CSSRules): string
  anim(name: string, frames?: CSSRules): Scope
  anim(name: string | CSSRules, frames?: CSSRules): string | Scope {
    if (typeof name !== "string") {
      suffix ??= Math.random().toString(36).slice(2, 8)
      const madeUp = `anim-${++animations}-${suffix}`
      this.add(`@keyframes ${madeUp}`, name)
      return madeUp
    }
    const scope = Object.assign(new Scope(), { name })
    for (const [step, declarations] of Object.entries(frames ?? {})) scope.add(step, declarations)
    this.add(scope)
    return scope
  }

  media(query: string): Scope {
    const scope = Object.assign(new Scope(), { params: query.replace(/^@media\s*/, "") })
    this.add(scope)
    return scope
  }

  /** The CSS text, with current values. */
  serialize(): string {
    return writeBlock(unwrap(rulesOf(this)))
  }
}

/** A block as objects for the core's writer. */
function rulesOf(block: Scope | Ruleset): object[] {
  if (!(block instanceof Scope)) return [{ [`${block.sel}`]: [{}, block.decs] }]
  const inner = block.children.flatMap(rulesOf)
  if (block.name !== undefined) return [{ [`@keyframes ${block.name}`]: [{}, inner] }]
  return block.params === undefined
    ? inner
    : inner.map(rules => ({ [`@media ${block.params}`]: rules }))
}

class SheetText extends Text {
  constructor(readonly _owner: Style) {
    super()
  }

  override value(): string {
    return this._owner.sheet.serialize()
  }

  override toDOM(): globalThis.Text {
    return text(textOrObservable(rulesOf(this._owner.sheet), writeBlock))
  }
}

/** A `<style>` element to add rules to. */
export class Style extends Element implements StyleScope {
  sheet = new Scope()

  constructor() {
    super("style")
    this.children.push(new SheetText(this))
  }

  /** Adds a rule or, as any element does, children. */
  override add(selector: string | readonly string[], declarations: CSSRules): this
  override add(...nodes: Content[]): this
  override add(...values: unknown[]): this {
    const [first, second] = values
    const isRule =
      typeof first === "string" ? values.length > 1 : Array.isArray(first) && isAttributes(second)
    if (isRule || first instanceof Scope) this.sheet.add(first as string, second as CSSRules)
    else super.add(...(values as Content[]))
    return this
  }

  override remove(child: unknown): this {
    this.sheet.remove(child)
    return super.remove(child as Text)
  }

  anim(frames: CSSRules): string
  anim(name: string, frames?: CSSRules): Scope
  anim(name: unknown, frames?: CSSRules): string | Scope {
    return this.sheet.anim(name as string, frames)
  }

  media(query: string): Scope {
    return this.sheet.media(query)
  }
}

/** What `style()` returns. */
export type StyleElement = Style

/** The same as `new Style()`. */
export const style = (): StyleElement => new Style()
