import { ServerFragment, ServerMarkup, ServerNode } from "./nodes.js"
import { ServerStyle } from "./style.js"
import { foreignAttributeName, htmlAttributeName, type Tag } from "./tags.js"

const NONE: string[] = []

export class ServerElement extends ServerNode {
  readonly #tag: Tag
  /** Names and values in turn. */
  #attributes = NONE
  #shadowRoot: ServerFragment | null = null

  constructor(tag: Tag) {
    super()
    this.#tag = tag
  }

  get _tag(): Tag {
    return this.#tag
  }

  get _attributes(): readonly string[] {
    return this.#attributes
  }

  get nodeType(): number {
    return 1
  }

  get localName(): string {
    return this.#tag._name
  }

  get tagName(): string {
    return this.#tag._isHTML ? this.localName.toUpperCase() : this.localName
  }

  get namespaceURI(): string {
    return this.#tag._namespace
  }

  get shadowRoot(): ServerFragment | null {
    return this.#shadowRoot
  }

  get style(): ServerStyle {
    return new ServerStyle(this)
  }

  set style(text: string) {
    this.style.cssText = `${text}`
  }

  get classList(): { add(...names: string[]): void; contains(name: string): boolean } {
    const present = (): string[] => this.getAttribute("class")?.match(/\S+/g) ?? []
    return {
      add: (...names) =>
        this.setAttribute("class", [...new Set([...present(), ...names])].join(" ")),
      contains: name => present().includes(name),
    }
  }

  /** Where the children go, which for a template is not the element. */
  get _content(): ServerNode {
    return this
  }

  set innerHTML(markup: string) {
    this._content.replaceChildren(new ServerMarkup(`${markup}`))
  }

  set innerText(text: string) {
    this.textContent = text
  }

  attachShadow(): ServerFragment {
    this.#shadowRoot = new ServerFragment()
    return this.#shadowRoot
  }

  getAttribute(name: string): string | null {
    const index = this.#attributes === NONE ? -1 : this.#indexOf(this.#normalize(name))
    return index < 0 ? null : (this.#attributes[index + 1] as string)
  }

  hasAttribute(name: string): boolean {
    return this.getAttribute(name) !== null
  }

  setAttribute(given: string, value: unknown): void {
    const name = this.#normalize(given)
    const index = this.#indexOf(name)
    if (index >= 0) this.#attributes[index + 1] = `${value}`
    else if (this.#attributes === NONE) this.#attributes = [name, `${value}`]
    else this.#attributes.push(name, `${value}`)
  }

  setAttributeNS(_: string, name: string, value: string): void {
    this.setAttribute(name, value)
  }

  removeAttribute(name: string): void {
    const index = this.#attributes === NONE ? -1 : this.#indexOf(this.#normalize(name))
    if (index >= 0) this.#attributes.splice(index, 2)
  }

  toggleAttribute(name: string, present: boolean): void {
    if (present) this.setAttribute(name, "")
    else this.removeAttribute(name)
  }

  #normalize(name: string): string {
    return this.#tag._isHTML ? htmlAttributeName(name) : foreignAttributeName(name)
  }

  #indexOf(name: string): number {
    const attributes = this.#attributes
    for (let index = 0; index < attributes.length; index += 2)
      if (attributes[index] === name) return index
    return -1
  }
}
