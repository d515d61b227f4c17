import { describe, isObject, refuse } from "../../observable/checks.js"
import { partsFrom } from "../ranges/parts.js"
import type { UnsafeHTML } from "../types/children.js"
import { Insertable } from "./argument-kinds.js"
import { currentDocument, HTML_NAMESPACE } from "./document.js"

interface Policy {
  createHTML(markup: string): unknown
}

interface TrustedTypes {
  createPolicy(name: string, rules: Policy): Policy
  isHTML(value: unknown): boolean
}

const trustedTypes = (): TrustedTypes | undefined =>
  (globalThis as { trustedTypes?: TrustedTypes }).trustedTypes

let policy: Policy | undefined

function trust(markup: string): unknown {
  const plain: Policy = { createHTML: text => text }
  try {
    policy ??= trustedTypes()?.createPolicy("nyooom", plain) ?? plain
  } catch {
    // The page's CSP does not allow this policy, which leaves the decision to its default one.
    policy = plain
  }
  return policy.createHTML(markup)
}

class Markup extends Insertable {
  constructor(readonly _text: unknown) {
    super()
  }

  override _markup(): unknown {
    return typeof this._text === "string" ? trust(this._text) : this._text
  }

  _insert(parent: ParentNode, host: Node): void {
    const namespace = (host as Element).namespaceURI ?? HTML_NAMESPACE
    const isHTML = namespace === HTML_NAMESPACE
    // A template accepts any HTML, table rows too. Other markup needs its parent's namespace.
    const tag = isHTML ? "template" : (host as Element).localName
    const parser = currentDocument().createElementNS(namespace, tag) as HTMLTemplateElement
    parser.innerHTML = this._markup() as string
    for (const node of partsFrom((isHTML ? parser.content : parser).firstChild))
      parent.appendChild(node)
  }
}

/**
 * Marks text as markup to be parsed, for use as a child, `srcdoc`, `".innerHTML"` or `".outerHTML"`.
 * Whoever controls that text can run code in your page. It also takes a `TrustedHTML`.
 */
export function unsafeHTML(markup: string | { toJSON(): string }): UnsafeHTML {
  if (typeof markup !== "string" && !(isObject(markup) && trustedTypes()?.isHTML(markup))) {
    refuse("unsafeHTML", `got ${describe(markup)}. Pass a string or a TrustedHTML.`)
  }
  return new Markup(markup) as unknown as UnsafeHTML
}
