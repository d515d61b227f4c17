/**
 * The small part of the DOM's tree that generators use. Its state is `#private`, since a key such
 * as `".nodeType"` in parsed JSON must not be able to rewrite it.
 */

export abstract class ServerNode {
  #parent: ServerNode | null = null
  #previous: ServerNode | null = null
  #next: ServerNode | null = null
  #first: ServerNode | null = null
  #last: ServerNode | null = null

  abstract get nodeType(): number

  /** What an error message calls it. */
  get _label(): string {
    return "Node"
  }

  get parentNode(): ServerNode | null {
    return this.#parent
  }

  get previousSibling(): ServerNode | null {
    return this.#previous
  }

  get nextSibling(): ServerNode | null {
    return this.#next
  }

  get firstChild(): ServerNode | null {
    return this.#first
  }

  get lastChild(): ServerNode | null {
    return this.#last
  }

  get childNodes(): ServerNode[] {
    const nodes: ServerNode[] = []
    for (let node = this.#first; node; node = node.#next) nodes.push(node)
    return nodes
  }

  get textContent(): string {
    return this.childNodes.map(node => (node.nodeType === 8 ? "" : node.textContent)).join("")
  }

  set textContent(text: string | null) {
    while (this.#first) this.#first.remove()
    if (text != null && text !== "") this.appendChild(new ServerText(`${text}`))
  }

  hasChildNodes(): boolean {
    return this.#first !== null
  }

  contains(other: ServerNode | null): boolean {
    return other !== null && (other === this || this.contains(other.#parent))
  }

  insertBefore<N extends ServerNode>(node: N, next: ServerNode | null): N {
    if (!(#parent in node)) {
      throw new TypeError(
        "nyooom: a browser's node cannot be rendered to a string. Make it inside renderToString.",
      )
    }
    if (node.nodeType === 11) {
      while (node.#first) this.insertBefore(node.#first, next)
      return node
    }
    if (node === next) return node
    if (node.#parent) node.remove()
    const previous = next ? next.#previous : this.#last
    node.#parent = this
    node.#previous = previous
    node.#next = next
    if (previous) previous.#next = node
    else this.#first = node
    if (next) next.#previous = node
    else this.#last = node
    return node
  }

  appendChild<N extends ServerNode>(node: N): N {
    return this.insertBefore(node, null)
  }

  append(...items: (ServerNode | string)[]): void {
    this.#insertAll(items, null)
  }

  prepend(...items: (ServerNode | string)[]): void {
    this.#insertAll(items, this.#first)
  }

  before(...items: (ServerNode | string)[]): void {
    if (this.#parent) this.#parent.#insertAll(items, this)
  }

  after(...items: (ServerNode | string)[]): void {
    if (this.#parent) this.#parent.#insertAll(items, this.#next)
  }

  replaceChildren(...items: (ServerNode | string)[]): void {
    this.textContent = ""
    this.#insertAll(items, null)
  }

  remove(): void {
    const parent = this.#parent
    if (!parent) return
    if (this.#previous) this.#previous.#next = this.#next
    else parent.#first = this.#next
    if (this.#next) this.#next.#previous = this.#previous
    else parent.#last = this.#previous
    this.#parent = this.#previous = this.#next = null
  }

  addEventListener(): void {}

  removeEventListener(): void {}

  #insertAll(items: (ServerNode | string)[], next: ServerNode | null): void {
    for (const item of items) {
      this.insertBefore(typeof item === "object" ? item : new ServerText(`${item}`), next)
    }
  }
}

export class ServerFragment extends ServerNode {
  get nodeType(): number {
    return 11
  }
}

export class ServerText extends ServerNode {
  declare data: string

  constructor(data: string) {
    super()
    this.data = data
  }

  get nodeType(): number {
    return 3
  }

  get nodeValue(): string {
    return this.data
  }

  override get textContent(): string {
    return this.data
  }

  override set textContent(text: string | null) {
    this.data = `${text ?? ""}`
  }
}

/** The text of `unsafeHTML`, which is written as it is. */
export class ServerMarkup extends ServerText {}

export class ServerComment extends ServerNode {
  /** A comment without data is one end of a live range, and is not written. */
  declare data?: string

  get nodeType(): number {
    return 8
  }
}
