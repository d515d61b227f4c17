import { findEscape, isPropertyName, scan, split, trim } from "../css/syntax.js"

interface Owner {
  getAttribute(name: string): string | null
  setAttribute(name: string, value: string): void
}

type Declaration = [name: string, value: string]

/** A name may come more than once, as a fallback for browsers that lack the later value. */
function parse(text: string): Declaration[] {
  return split(text, ";").flatMap((declaration): Declaration[] => {
    const colon = declaration.indexOf(":")
    // One that is left open would take in those that are written after it.
    if (colon < 1 || scan(declaration, () => {})) return []
    const name = trim(declaration.slice(0, colon))
    return isPropertyName(name.toLowerCase()) ? [[name, trim(declaration.slice(colon + 1))]] : []
  })
}

/** An element's `style`, kept in its attribute. Like a browser, it ignores what would not parse. */
export class ServerStyle {
  constructor(readonly _owner: Owner) {}

  get cssText(): string {
    return this._owner.getAttribute("style") ?? ""
  }

  set cssText(text: string) {
    this._write(parse(text))
  }

  getPropertyValue(name: string): string {
    return parse(this.cssText).findLast(([other]) => other === name)?.[1] ?? ""
  }

  setProperty(name: string, value: string, priority?: string): void {
    if (!isPropertyName(name) || findEscape(value)) return
    const all = parse(this.cssText)
    const position = all.findIndex(([other]) => other === name)
    const others = all.filter(([other]) => other !== name)
    if (!value && position < 0) return
    const text = priority ? `${trim(value)} !${priority}` : trim(value)
    if (text) others.splice(position < 0 ? others.length : position, 0, [name, text])
    this._write(others)
  }

  _write(declarations: Declaration[]): void {
    const text = declarations.map(([name, value]) => `${name}: ${value};`).join(" ")
    this._owner.setAttribute("style", text)
  }
}
