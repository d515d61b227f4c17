/**
 * Where `resource` and `lazy` meet `renderPage` and `hydrate`. Each side imports only this file, so
 * an app that renders only in the browser ships nothing of the other two.
 */

/** How a load has ended. */
export interface Outcome {
  _value?: unknown
  _error?: unknown
}

/** One try at fetching something, such as a lazy component's code. */
export interface Attempt {
  /** Resolves when the try has ended, however it did. */
  _ended: Promise<unknown>
  _hasEnded?: boolean
}

/** Knows the loads of one page, across all the renders that it takes to complete that page. */
export interface PageLoads {
  /** How the load for this key and input has ended, if it has. A server starts it with `load`. */
  _outcome(key: string, input: unknown, load: (signal: AbortSignal) => unknown): Outcome | undefined
  /** The page's one attempt for a lazy component, so that a failure is shown and not tried again. */
  _attempt(begin: () => Attempt): Attempt
}

export const pageLoads: { _current?: PageLoads | undefined } = {}
