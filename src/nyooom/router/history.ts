/**
 * Keeps a router's place in step with the browser. A move starts either in the app, by a link or
 * `navigate`, or in the browser, by Back, Forward or a new fragment. The browser tells of those only
 * afterwards, in `popstate`, so when a guard objects the router has to travel back.
 */

import { context } from "../../observable/scope/context.js"
import { own } from "../../observable/scope/scope.js"
import type { Cell } from "../../observable/sources/cell.js"
import { pageSeam } from "../head/page-seam.js"
import { type Addresses, toPath, toPlace } from "./addresses.js"
import { type Arrival, arrive, stopArriving } from "./arrival.js"
import { createEntries, entryHere } from "./entries.js"
import { findIndicated } from "./fragments.js"
import type { Guards } from "./guards.js"
import { followLinks } from "./links.js"
import { loadPositions, measure, savePositions, scrollersAround } from "./scrolling.js"
import type { Views } from "./views.js"

/** The options of `navigate`. */
export interface NavigateOptions {
  /** Replaces the current history entry, and adds none. */
  replace?: boolean | undefined
  /** With `false`, the scroll position stays. With `true`, a change of the query goes to the top too. */
  scroll?: boolean | undefined
  /** With `false`, the focus stays. */
  focus?: boolean | undefined
}

/** Moves to `next` without asking. No options mean a write to a `query`. */
export type Go = (next: URL, options?: NavigateOptions) => void

const withoutHash = ({ href }: URL | Location): unknown => href.split("#")[0]

/** What the nearest `data-scroll` or `data-focus` on or around a clicked link says. */
function optionOf(click: Event, name: string): boolean | undefined {
  const value = click
    .composedPath()
    .map(node => (node as HTMLElement).dataset?.[name])
    .find(value => value === "true" || value === "false")
  return value ? value === "true" : undefined
}

export function followHistory(
  place: Cell<URL>,
  addresses: Addresses,
  views: Views,
  guards: Guards,
): Go {
  const entries = createEntries()
  const positions = loadPositions()
  /** The number of the entry that is shown. The random part keeps it apart from those it replaced. */
  let entry = entryHere() ?? 1 + Math.random()

  const hrefOf = (next: URL): string => new URL(addresses._write(next), location.href).href
  const remember = (): unknown => positions.set(entry, measure(scrollersAround(views._starts())))

  /** In hash mode "#content" is a fragment of this page, unless it names a route and no element. */
  function placeOf(address: URL): URL | undefined {
    const { hash } = address
    const next = addresses._read(address)
    const isFragment =
      addresses._usesHash &&
      hash[1] !== "/" &&
      (findIndicated(hash) || !views._hasRoute((next as URL).pathname))
    return isFragment ? new URL(hash || "#", place.peek()) : next
  }

  function show(next: URL, arrival?: Arrival): void {
    if (arrival) {
      views._changed = undefined
      arrive(views, arrival)
    }
    place._set(next)
  }

  const go: Go = (next, options) => {
    const { href, pathname, search, hash } = place.peek()
    const { replace, scroll, focus } = options ?? { replace: true, scroll: false }
    const pushes = !replace && next.href !== href
    const isNewPage = next.pathname !== pathname
    const hasSameQuery = next.search === search
    // A link to the page itself would load it again, and so start at the top.
    const goesToTop = scroll ?? (isNewPage || (hasSameQuery && !next.hash && !replace))
    const seeksFragment = goesToTop || (scroll !== false && (next.hash !== hash || hasSameQuery))
    const arrival = {
      _position: goesToTop && [],
      _fragment: seeksFragment && next.hash,
      _focusesFragment: focus !== false,
      _focusesView: focus ?? isNewPage,
    }
    if (pushes) {
      remember()
      entry += 1 + Math.random()
    }
    entries._write(entry, hrefOf(next), pushes, !options)
    // A change of the query alone must not call off an arrival that still waits for its content.
    show(next, isNewPage || goesToTop || arrival._fragment || focus ? arrival : undefined)
  }

  /** Back, Forward or a new fragment has changed the address. */
  function popstate(): void {
    if (entries._step) return void entries._step()
    const known = entryHere()
    const address = new URL(location.href)
    // Going to the fragment that is current already leaves the browser in the same entry.
    if (known === entries._settled && hrefOf(place.peek()) === address.href) return
    const next = (known ? addresses._read(address) : placeOf(address)) ?? toPlace(toPath(address))
    // The browser may have jumped to a fragment by now. Then the position was noted before that.
    if (address.href === withoutHash(address) || !findIndicated(address.hash)) remember()
    const left = positions.get(entry)

    if (!known) {
      // The browser has made this entry, after the current one or in its place. A small step keeps
      // the order in both cases. It shows the current page until the guards have agreed.
      entry += Math.random() / 1000
      entries._enter(entry)
      const keep = (shown: URL): void => entries._write(entry, hrefOf(shown))
      guards._request(
        next,
        () => {
          if (addresses._usesHash) return go(next, { replace: true })
          keep(next)
          stopArriving()
          show(next)
        },
        () => keep(place.peek()),
      )
      return
    }

    guards._request(
      next,
      () =>
        entries._travel(known, () => {
          const position = positions.get(known)
          entry = known
          entries._enter(known)
          show(next, {
            _position: position ?? [],
            _fragment: !position && next.hash,
            _focusesView: next.pathname !== place.peek().pathname,
          })
        }),
      // WebKit jumps to the fragments of the entries that it passes.
      () =>
        new Promise<void>(resolve => entries._travel(entries._settled, resolve)).then(() =>
          arrive(views, { _position: left }),
        ),
    )
  }

  function follow(address: URL, click: Event): void {
    const isFragment = withoutHash(address) === withoutHash(location) && address.href.includes("#")
    const isOurs = addresses._usesHash ? isFragment : address.origin === location.origin
    const next = isOurs && placeOf(address)
    if (!next) return
    const options = { scroll: optionOf(click, "scroll"), focus: optionOf(click, "focus") }
    remember()
    // A new fragment of this page is left to the browser, which also fires `hashchange`.
    const isPlain = options.scroll !== false && options.focus !== false
    if (isFragment && isPlain && !addresses._usesHash && address.href !== location.href) {
      entries._finish()
    } else {
      click.preventDefault()
      guards._request(next, () => go(next, options))
    }
  }

  const listening = new AbortController()
  const { signal } = listening
  const save = (): void => {
    remember()
    savePositions(positions)
  }
  const listeners = {
    popstate,
    scroll: remember,
    pagehide: save,
    // A hidden tab may be discarded without a `pagehide`.
    visibilitychange: save,
    wheel: stopArriving,
    pointerdown: stopArriving,
    keydown: stopArriving,
  }
  for (const [type, listener] of Object.entries(listeners)) {
    addEventListener(type, listener, { signal, capture: true, passive: true })
  }
  // Where there is this event, it comes before a jump that no `scroll` event has preceded.
  const { navigation } = globalThis as { navigation?: EventTarget }
  navigation?.addEventListener(
    "navigate",
    event => (event as Event & { hashChange: boolean }).hashChange && remember(),
    { signal },
  )
  followLinks(follow, signal)
  history.scrollRestoration = "manual"
  own(context._scope, () => {
    listening.abort()
    entries._enter()
    stopArriving()
    history.scrollRestoration = "auto"
  })

  // A server's page has been there for a while, and the browser has gone to its fragment. Only the
  // position from before a reload is still missing, unless the user has scrolled meanwhile.
  const position = positions.get(entry)
  const isServed = pageSeam._isHydrating
  arrive(views, {
    _position: !(isServed && scrollY) && position,
    _fragment: !isServed && !position && place.peek().hash,
    _focusesFragment: true,
  })
  entries._write(entry, location.href)
  return go
}
