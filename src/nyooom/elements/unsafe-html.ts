/**
 * Markup as a child.
 *
 * The same text parses to other nodes in HTML than in SVG or MathML, so it is parsed for the element
 * that it goes into. In a fragment, such as a row of `each`, that element is not known yet. There it
 * is parsed as HTML, and again if it turns out to stand in SVG or MathML by the next flush.
 */

import { describe, isObject, refuse } from "../../observable/checks.js"
import { enqueue, type Job, renderQueue } from "../../observable/graph/scheduler.js"
import { isLive } from "../../observable/scope/context.js"
import { replace, toPart } from "../ranges/bind.js"
import { createFragment, type Part, partsFrom, removePart } from "../ranges/parts.js"
import type { UnsafeHTML } from "../types/children.js"
import { Insertable } from "./argument-kinds.js"
import { currentDocument, HTML_NAMESPACE, seam } from "./document.js"
import { parentOf, typeOf, withNativeMembers } from "./native-members.js"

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
  readonly _label = "UnsafeHTML"

  constructor(readonly _text: unknown) {
    super()
  }

  override _markup(): unknown {
    return typeof this._text === "string" ? trust(this._text) : this._text
  }

  /** The nodes of the markup, as children of `host`. */
  _parse(host: Node): Part[] {
    const { namespaceURI, localName } = withNativeMembers(host as Element)
    const isHTML = !isForeign(host)
    // A template accepts any HTML, table rows too. Other markup needs its parent's namespace.
    const parser = currentDocument().createElementNS(
      namespaceURI ?? HTML_NAMESPACE,
      isHTML ? "template" : localName,
    ) as HTMLTemplateElement
    parser.innerHTML = this._markup() as string
    const nodes = partsFrom((isHTML ? parser.content : parser).firstChild)
    seam._parsed?.(nodes)
    return nodes
  }

  _insert(parent: ParentNode, host: Node): void {
    const nodes = this._parse(host)
    for (const node of nodes) withNativeMembers(parent).appendChild(node)
    if (typeOf(host) === 1 || !nodes[0] || !isLive()) return
    provisional.set(this._parse.bind(this), nodes)
    seam._placed = parseAgain
    enqueue(renderQueue, settle)
  }
}

const isForeign = (node: Node): boolean =>
  (withNativeMembers(node as Element).namespaceURI ?? HTML_NAMESPACE) !== HTML_NAMESPACE

/** Markup that was made in a fragment: how to parse it again, and the nodes that it has for now. */
const provisional = new Map<(host: Node) => Part[], Part[]>()

/** Parses again what has come to stand in SVG or MathML. `parent` has just got children, if it is given. */
function parseAgain(parent?: Node): void {
  if (parent && !isForeign(parent)) return
  for (const [parse, [first, ...rest]] of provisional) {
    const host = parentOf(first as Part)
    if (!host || typeOf(host) !== 1) continue
    provisional.delete(parse)
    if (!isForeign(host)) continue
    const nodes = createFragment()
    for (const node of parse(host)) nodes.appendChild(node)
    replace(first as Part, toPart(nodes))
    rest.forEach(removePart)
  }
}

const settle: Job = {
  _run() {
    parseAgain()
    provisional.clear()
    seam._placed = undefined
  },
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
