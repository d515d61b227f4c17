import { describe, expectFunction, isPlainObject, refuse } from "../../observable/checks.js"
import { isLive } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"
import type { Observable, WritableObservable } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { fragmentOf } from "../elements/fragment.js"
import { Branch } from "../ranges/branch.js"
import type { Part } from "../ranges/parts.js"
import { lastPresent } from "../ranges/when.js"
import type { Child } from "../types/children.js"
import { createAddresses, resolve, toAddress, toPath, toPlace } from "./addresses.js"
import { followHistory, type Go } from "./history.js"
import { compile, type RouteParameters } from "./pattern.js"

/** The options of `createRouter`. */
export interface RouterOptions {
  /** The path under which the app lives, such as `"/app"`. */
  base?: string
  /** Keeps the path after a `#`, for hosts that serve only files. */
  hash?: boolean
  /** Makes a router in memory that starts at this address, as on a server or in a test. */
  url?: string | URL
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
  /** One parameter of the query, `""` when it is absent. A write replaces the history entry. */
  query(name: string): WritableObservable<string>
  /** Goes to a path of this app, with query and hash. */
  navigate(to: string, options?: { replace?: boolean }): void
  /** The address for a link, with the base. */
  href(to: string): string
  isActive(pattern: string): Observable<boolean>
}

/** Makes a router. It follows plain links and the browser's history until its scope ends. */
export function createRouter({ base = "", hash, url }: RouterOptions = {}): Router {
  const addresses = createAddresses(base, hash)
  const isInMemory = url !== undefined || !isLive() || !globalThis.history
  const start = toAddress(url ?? (isInMemory ? "" : location.href))
  const place = new Cell(addresses._read(start) ?? toPlace(toPath(start)))
  const path = new Computed(() => place.value.pathname)
  /** The outermost view that has rendered for a path. */
  let page: [path: string, start: WeakRef<Part>] | undefined
  const go: Go = isInMemory
    ? next => place._set(next)
    : followHistory(place, addresses, hash, () => page?.[1].deref())

  function view(routes: Record<string, (parameters: never) => unknown>): DocumentFragment {
    if (!isPlainObject(routes)) refuse("view", `got ${describe(routes)}. Pass an object of routes.`)
    const table = Object.entries(routes).map(([pattern, render]) => {
      expectFunction(`view: the route "${pattern}"`, render)
      return { _match: compile(pattern), _render: render }
    })
    return fragmentOf((parent, host) => {
      const chosen = new Computed(() => table.find(route => route._match(path.value)))
      new Branch(parent, host, chosen, (route, region) => {
        if (page?.[0] !== path.value) page = [path.value, new WeakRef(region._start)]
        const parameters = [...(route?._match(path.value)?.keys() ?? [])].map(name => [
          name,
          lastPresent(() => (chosen.value === route ? route?._match(path.value)?.get(name) : null)),
        ])
        return route?._render(Object.fromEntries(parameters) as never)
      })
    })
  }

  function query(name: string): WritableObservable<string> {
    if (typeof name !== "string") refuse("query", `got ${describe(name)}. Pass a parameter's name.`)
    return new Computed(
      () => place.value.searchParams.get(name) ?? "",
      value => {
        const next = new URL(place.peek())
        if (`${value ?? ""}`) next.searchParams.set(name, value)
        else next.searchParams.delete(name)
        if (next.href !== place.peek().href) go(next, true)
      },
    )
  }

  return {
    view,
    path,
    query,
    navigate: (to, options) => go(resolve(to, place.peek()), options?.replace || undefined),
    href: to => addresses._write(resolve(to, place.peek())),
    isActive(pattern) {
      const match = compile(pattern)
      return path.map(now => !!match(now))
    },
  }
}
