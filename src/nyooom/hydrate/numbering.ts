/**
 * The problem: when the app calls `html.td()` in the browser, `hydrate` has to return the very `td`
 * that the same call made on the server. All that it knows is the tag, as the parent comes later.
 *
 * The idea: both sides count the elements that they make, and the server writes each one's address
 * in the markup. One count for the page would go wrong at the first extra row, so there is one for
 * each tag in each scope. The address `1/42/3` of a `td` reads: in the range that came with the
 * first fragment, in the row with the key 42, the fourth `td`.
 *
 * The invariant: an address depends on nothing that only one side does, such as effects. A wrong
 * guess costs no more than a needless change, since `hydrate` corrects every element that it takes.
 */

import { type Dictionary, isObject } from "../../observable/checks.js"
import { effectQueue } from "../../observable/graph/scheduler.js"
import { context, type Scope, untracked } from "../../observable/scope/context.js"
import { InnerScope } from "../../observable/scope/scope.js"
import { HTML_NAMESPACE } from "../elements/document.js"

/** What one scope has made so far. */
interface Tally {
  /** The start of its elements' addresses. It is empty or ends in a slash. */
  _path: string
  /** By tag for elements, and by name and `~` for inner scopes. */
  _counts: Map<string, number>
  _fragments: number
  /** Tag and number of the newest element, as `td3`. It names that element's function children. */
  _lastTag: string
}

/**
 * What a scope's part of an address is made from. A repeat of a name gets `~1`, `~2` and so on.
 *
 * - `42/` for a row: its key.
 * - `td3.1/` for a function child: the newest element, and which argument it is.
 * - `!/` for an effect or an initialiser. No server runs those, so they must not use up a name.
 * - `2/` for any other: how many fragments have been made so far.
 */
type Named = Scope & { _key?: unknown; _index?: unknown; _graph?: { _queue?: unknown } }

/** A short stand-in for a text, so that no user's text is ever part of an address. */
export function hash(text: string): string {
  let sum = 0
  for (let index = 0; index < text.length; index++)
    sum = (sum * 131 + text.charCodeAt(index)) % 1679609
  return sum.toString(36)
}

/** Rows go by key, or by their item's `id` or `key`. With neither, they go by their order. */
function nameOfRow(key: unknown): string {
  const own = isObject(key)
    ? untracked(() => (key as Dictionary).id ?? (key as Dictionary).key)
    : key
  return typeof own === "string" ? hash(own) : typeof own === "number" ? `${own}` : ""
}

function count({ _counts: counts }: Tally, name: string): number {
  const earlier = counts.get(name) ?? 0
  counts.set(name, earlier + 1)
  return earlier
}

const createTally = (path: string): Tally => ({
  _path: path,
  _counts: new Map(),
  _fragments: 0,
  _lastTag: "",
})

/** Gives the element for an address, which is `path + number`. The rest is as for `createElementNS`. */
type ElementAt = (
  path: string,
  number: number,
  namespace: string,
  tag: string,
  options?: ElementCreationOptions,
) => Element

/** A document for one render, whose scope is the current one. `base` makes its text and comments. */
export function numbered(
  base: Document,
  elementAt: ElementAt,
  createFragment: () => DocumentFragment,
): Document {
  // What is made outside the render's scope, as under `unowned`, is counted apart.
  const tallies = new Map<Scope | undefined, Tally>([
    [undefined, createTally("-/")],
    [context._scope, createTally("")],
  ])

  function tallyOf(scope: Named | undefined): Tally {
    let tally = tallies.get(scope)
    if (!tally) {
      const { _parent: parent, _key: key, _index: index, _graph: graph } = scope as Named
      const outer = tallyOf(parent)
      // `each`, `when` and their kin make one fragment whatever they show, so that count names them.
      let name = `${outer._fragments}`
      if (key !== undefined) name = nameOfRow(key)
      else if (typeof index === "number") name = `${outer._lastTag}.${index}`
      else if (graph?._queue === effectQueue || scope?.constructor === InnerScope) name = "!"
      const repeats = count(outer, `${name}~`)
      tally = createTally(`${outer._path}${name}${repeats || !name ? `~${repeats}` : ""}/`)
      tallies.set(scope, tally)
    }
    return tally
  }

  function createElementNS(
    namespace: string,
    tag: string,
    options?: ElementCreationOptions,
  ): Element {
    const tally = tallyOf(context._scope)
    const number = count(tally, tag)
    tally._lastTag = tag + number
    return elementAt(tally._path, number, namespace, tag, options)
  }

  return {
    createElement: (tag: string) => createElementNS(HTML_NAMESPACE, tag),
    createElementNS,
    createTextNode: (data: string) => base.createTextNode(data),
    createComment: (data: string) => base.createComment(data),
    createDocumentFragment() {
      tallyOf(context._scope)._fragments++
      return createFragment()
    },
  } as Document
}
