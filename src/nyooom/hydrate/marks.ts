/** What `renderPage` adds to the markup for `hydrate`. docs/server.md describes it. */

/**
 * The attribute with an element's address. Notes may follow, each after a space. On the script with
 * the page's data it is empty. So that rows look alike and compress well, a path has three forms:
 *
 * - `1/42/` goes on from the path of the parent.
 * - `+1/` is the path of the sibling before, with that much added to its last number.
 * - `/1/42/` is whole, for an element that was made outside its parent's scope.
 *
 * The notes are a custom element's attribute names, `open` for what began open, `=` with a hash of an
 * editable element's text, or else `!`, which only keeps an element from unchanged.ts.
 */
export const MARK = "data-ny"

/** The comment after a custom element's children, which sets them apart from those that it adds. */
export const END_OF_CHILDREN = "/"

/** The whole path for one of those three forms. */
export function expandPath(short: string, parents: string, siblings: string): string {
  if (short[0] === "+")
    return siblings.replace(/\d+(?=\/$)/, last => `${+last + +short.slice(1, -1)}`)
  return short[0] === "/" ? short.slice(1) : parents + short
}

/** The JSON in the script at the end of the body. */
export interface PageData {
  /** The results of keyed resources, by the names of their loads, with the stored format's tags. */
  results?: Record<string, unknown>
  /** How many lazy components the page uses. */
  lazy?: number
}
