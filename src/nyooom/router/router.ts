import type { Reactive } from "../../observable/interop/current.js"
import { isLive } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"
import type { Observable, WritableObservable } from "../../observable/sources/contract.js"
import { pageSeam } from "../head/page-seam.js"
import type { Child } from "../types/children.js"
import { createAddresses, resolve, toAddress, toPath, toPlace } from "./addresses.js"
import { type Ask, createGuards } from "./guards.js"
import { followHistory, type Go } from "./history.js"
import { checkOptions, expectOptions, type NavigateOptions } from "./options.js"
import { compile, type RouteParameters } from "./pattern.js"
import { firstOf, queryValues } from "./query.js"
import { createViews } from "./views.js"

/** The options of `createRouter`. */
export interface RouterOptions {
  /** The path under which the app lives, such as `"/app"`. */
  base?: string
  /** Keeps the path after a `#`, for hosts that serve only files. */
  hash?: boolean
  /** Makes a router in memory that starts at this address, as on a server or in a test. */
  url?: string | URL | undefined
}

/** What `createRouter` returns. */
export interface Router {
  /** Shows the first route whose pattern matches. It stays while only parameters, query or hash change. */
  view<Patterns extends string>(
    routes: {
      readonly [Pattern in Patterns]: (parameters: RouteParameters<Pattern>) => Child
    },
  ): DocumentFragment
  /** The path, without the base. */
  readonly path: Observable<string>
  /** The path with query and hash, without the base. */
  readonly url: Observable<string>
  /** One parameter of the query, `""` when it is absent. A write replaces the history entry. */
  query(name: string): WritableObservable<string>
  /** All values of a parameter, as in `?tag=a&tag=b`. A write replaces the history entry. */
  queryAll(name: string): WritableObservable<string[]>
  /** Goes to a path of this app, with query and hash. */
  navigate(to: string, options?: NavigateOptions): void
  /** The address for a link, with the base. A relative one is tracked, like a read of `url`. */
  href(to: string): string
  /** Whether the path matches a pattern, as in `view`. */
  isActive(pattern: string): Observable<boolean>
  /**
   * While `isDirty` is true, a change of path waits for `ask` to give true, and closing the page gets
   * the browser's prompt. The guard ends with its scope, or when the result is called.
   */
  confirmLeave(isDirty: Reactive<unknown>, ask?: Ask): () => void
}

/** Makes a router. It follows plain links and the browser's history until its scope ends. */
export function createRouter(settings: RouterOptions = {}): Router {
  expectOptions("createRouter", settings)
  const { base = "", hash, url } = settings
  const addresses = createAddresses(base, hash)
  const isInMemory = url !== undefined || !isLive() || !globalThis.history
  // Before it hydrates, `hydrate` may run the app once to find its lazy components. That router is
  // in memory, but starts at the browser's address.
  const start = toAddress(url ?? (isInMemory && !pageSeam._isHydrating ? "" : location.href))
  const place = new Cell(addresses._read(start) ?? toPlace(toPath(start)))
  const path = place.map(({ pathname }) => pathname)
  const views = createViews(path)
  const guards = createGuards(place, isInMemory)
  const go: Go = isInMemory
    ? next => place._set(next)
    : followHistory(place, addresses, views, guards, hash)
  /**
   * The request that a server made this router for, which `navigate` redirects. It is noted now, since
   * a loader may call `navigate` after an `await`, when another request is rendering.
   */
  const madeFor = pageSeam._served
  const queryAll = (name: string): WritableObservable<string[]> => queryValues(place, go, name)

  return {
    view: views._add,
    path,
    url: place.map(toPath),
    query: name => firstOf(queryAll(name)),
    queryAll,
    confirmLeave: guards._add,
    navigate(to, given) {
      const next = resolve(to, place.peek())
      const options = given ?? {}
      checkOptions(options)
      const served = madeFor ?? pageSeam._served
      if (served) served._redirect = addresses._write(next)
      else guards._request(next, () => go(next, options))
    },
    href(to) {
      const from = (now: URL): string => addresses._write(resolve(to, now))
      // Reading through `map` reruns the caller only when this address changes, not at every move.
      return to?.[0] === "/" ? from(place.peek()) : place.map(from).value
    },
    isActive(pattern) {
      const match = compile(pattern)
      return path.map(now => !!match(now))
    },
  }
}
