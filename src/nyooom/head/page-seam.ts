/**
 * Where `renderPage` and `hydrate` meet `head` and the router. Each side imports only this file, so
 * an app that uses one does not ship the others.
 */

/** What one render of a page says besides its body. Each request has its own. */
export interface ServedPage {
  /** What `head` was given by the scopes that are still alive, oldest first. */
  _head: Element[]
  /** Where the last `navigate` led, with the base. */
  _redirect?: string
}

export const pageSeam: {
  /** Present while `renderPage` renders. */
  _served?: ServedPage | undefined
  /** True while `hydrate` renders. */
  _isHydrating?: boolean
} = {}

/** The attribute on each element that `renderPage` writes for `head`. */
export const SERVED_MARK = "data-nyooom-head"
