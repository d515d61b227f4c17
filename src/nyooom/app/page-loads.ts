/**
 * Where `resource` and `lazy` meet `renderPage` and `hydrate`. Each side imports only this file, so
 * an app that renders only in the browser ships nothing of the other two.
 */

import type { fetchUsedCode } from "./fetch-used-code.js"

/** One try at fetching something, such as a lazy component's code. */
export interface Attempt {
  /** Resolves when the try has ended, however it did. */
  _ended: Promise<unknown>
  _hasEnded?: boolean
}

/** The load of a keyed resource, for one input. */
export interface KeyedLoad {
  _key: string
  /** The same for equal keys and inputs. Undefined if the input cannot be written as JSON. */
  _name: string | undefined
  _run(signal: AbortSignal): unknown
}

/** What a page knows of a keyed load. It is empty until that load has ended. */
export interface PageResult {
  /** The result as it is sent: parsed JSON with the stored format's tags. */
  _sent?: unknown
  /** Only a server knows of a failure. */
  _failure?: { _error: unknown }
}

/** Knows the loads of one page, across all the renders that it takes to complete that page. */
export interface PageLoads {
  /** In a browser: the results that came with the page, by the names of their loads. */
  _sent?: Record<string, unknown> | undefined
  /** On a server. It starts the load, if this is the first time that it is asked for. */
  _resultOf?(load: KeyedLoad): PageResult
  /**
   * The page's one attempt for a lazy component, so that a failure is shown and not tried again.
   * `begin` is also the key, as each lazy component has its own.
   */
  _attempt?(begin: () => Attempt): Attempt
}

export const pageLoads: {
  /** Present while `renderPage` or `hydrate` renders. */
  _current?: PageLoads | undefined
  /** `lazy` puts this here, so that an app without lazy components does not ship it. */
  _fetchUsedCode?: typeof fetchUsedCode
} = {}
