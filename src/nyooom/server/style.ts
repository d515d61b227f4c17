import { findEscape, isPropertyName, split } from "../css/syntax.js"

interface Owner {
  getAttribute(name: string): string | null
  setAttribute(name: string, value: string): void
}

/** An element's `style`, kept in its attribute. Like a browser, it ignores what would not parse. */
export class ServerStyle {
  constructor(readonly _owner: Owner) {}

  get cssText(): string {
    return this._owner.getAttribute("style") ?? ""
  }

  set cssText(text: string) {
    this._write(this._parse(text))
  }

  getPropertyValue(name: string): string {
    return this._parse(this.cssText).get(name) ?? ""
  }

  setProperty(name: string, value: string, priority?: string): void {
    if (!isPropertyName(name) || findEscape(value)) return
    const declarations = this._parse(this.cssText)
    if (value) declarations.set(name, priority ? `${value} !${priority}` : value)
    else if (!declarations.delete(name)) return
    this._write(declarations)
  }

  _parse(text: string): Map<string, string> {
    const declarations = new Map<string, string>()
    for (const declaration of split(text, ";")) {
      const colon = declaration.indexOf(":")
      if (colon > 0)
        declarations.set(declaration.slice(0, colon).trim(), declaration.slice(colon + 1).trim())
    }
    return declarations
  }

  _write(declarations: Map<string, string>): void {
    const text = [...declarations].map(([name, value]) => `${name}: ${value};`).join(" ")
    this._owner.setAttribute("style", text)
  }
}
