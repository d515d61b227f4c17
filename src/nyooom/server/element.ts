import { ServerFragment, ServerMarkup, ServerNode } from "./nodes.js"
import { ServerStyle } from "./style.js"
import { type AttributeName, foreignAttributeName, htmlAttributeName, type Tag } from "./tags.js"

/** An entry in an element's list of attributes. Most have one or none, and an array costs more. */
export interface Attribute {
  readonly _key: AttributeName
  _value: string
  _next: Attribute | undefined
}

const CLASS = /* @__PURE__ */ htmlAttributeName("class")

export class ServerElement extends ServerNode {
  readonly #tag: Tag
  #attributes: Attribute | undefined
  #shadowRoot: ServerFragment | null = null

  constructor(tag: Tag) {
    super()
    this.#tag = tag
  }

  get _tag(): Tag {
    return this.#tag
  }

  get _firstAttribute(): Attribute | undefined {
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

  /** Generators set a class through this, so it skips the look-up of the name. */
  get className(): string {
    return this.#find(CLASS)?._value ?? ""
  }

  set className(value: string) {
    this.#set(CLASS, value)
  }

  getAttribute(name: string): string | null {
    return (this.#attributes && this.#find(this.#describe(name))?._value) ?? null
  }

  getAttributeNames(): string[] {
    const names: string[] = []
    for (let entry = this.#attributes; entry; entry = entry._next) names.push(entry._key._name)
    return names
  }

  hasAttribute(name: string): boolean {
    return this.getAttribute(name) !== null
  }

  setAttribute(name: string, value: unknown): void {
    this.#set(this.#describe(name), value)
  }

  setAttributeNS(_: string, name: string, value: string): void {
    this.setAttribute(name, value)
  }

  removeAttribute(name: string): void {
    const found = this.#attributes && this.#find(this.#describe(name))
    if (!found) return
    if (found === this.#attributes) this.#attributes = found._next
    for (let entry = this.#attributes; entry; entry = entry._next)
      if (entry._next === found) entry._next = found._next
  }

  toggleAttribute(name: string, present: boolean): void {
    if (present) this.setAttribute(name, "")
    else this.removeAttribute(name)
  }

  #describe(name: string): AttributeName {
    return this.#tag._isHTML ? htmlAttributeName(name) : foreignAttributeName(name)
  }

  #find({ _name: name }: AttributeName): Attribute | undefined {
    let entry = this.#attributes
    while (entry && entry._key._name !== name) entry = entry._next
    return entry
  }

  #set(key: AttributeName, given: unknown): void {
    const value = typeof given === "string" ? given : `${given}`
    let last: Attribute | undefined
    for (let entry = this.#attributes; entry; entry = entry._next) {
      if (entry._key._name === key._name) {
        entry._value = value
        return
      }
      last = entry
    }
    const added = { _key: key, _value: value, _next: undefined }
    if (last) last._next = added
    else this.#attributes = added
  }
}
