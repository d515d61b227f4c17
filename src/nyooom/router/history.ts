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
import { type NavigateOptions, optionOf, planArrival } from "./options.js"
import { keepPositions } from "./positions.js"
import { measure, scrollersAround } from "./scrolling.js"
import type { Views } from "./views.js"

/** Moves to `next` without asking. No options mean a write to a `query`. */
export type Go = (next: URL, options?: NavigateOptions) => void

const withoutHash = ({ href }: URL): unknown => href.split("#")[0]

/** Chromium leaves "user:password@" out of `location`, but refuses an entry that does not have it. */
const addressHere = (): URL => new URL(document.URL)

export function followHistory(
  place: Cell<URL>,
  addresses: Addresses,
  views: Views,
  guards: Guards,
  usesHash: boolean | undefined,
): Go {
  const listening = new AbortController()
  const { signal } = listening
  const entries = createEntries()
  const positions = keepPositions(remember, signal)
  /** The number of the entry that is shown. */
  let entry = entryHere() ?? 1 + Math.random()

  const hrefOf = (next: URL): string => new URL(addresses._write(next), addressHere()).href

  function remember(): void {
    // Deleted first, so that the positions which were used last are the ones that get saved.
    positions.delete(entry)
    positions.set(entry, measure(scrollersAround(views._starts())))
  }

  /** In hash mode "#content" is a fragment of this page, unless it names a route and no element. */
  function placeOf(address: URL): URL | undefined {
    const { hash } = address
    const next = addresses._read(address)
    const isFragment =
      usesHash &&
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
    const shown = place.peek()
    const pushes = options && !options.replace && next.href !== shown.href
    if (pushes) {
      remember()
      // After Back, a new entry discards those ahead. The random part keeps it from getting the
      // number of one of those, and with that its scroll position.
      entry += 1 + Math.random()
    }
    entries._write(entry, hrefOf(next), pushes, !options)
    show(next, options && planArrival(shown, next, options))
  }

  /** The browser has made an entry for a new fragment, after the current one or in its place. */
  function enterNew(next: URL): void {
    // After `location.replace` the entries ahead remain, so the number has to stay below theirs.
    entry += Math.random() / 1000
    entries._enter(entry)
    const write = (shown: URL): void => entries._write(entry, hrefOf(shown))
    function leave(): void {
      if (usesHash) {
        go(next, { replace: true })
      } else {
        // The browser scrolls to the fragment itself.
        write(next)
        stopArriving()
        show(next)
      }
    }
    // The browser's new entry cannot be removed. So it gets the current page's address while the
    // guards are asked, and keeps that if they refuse.
    guards._request(next, leave, () => write(place.peek()))
  }

  /** Back or Forward has led to the entry with the number `known`. */
  function enterKnown(next: URL, known: number): void {
    const shown = place.peek()
    const shownPosition = positions.get(entry)
    function enter(): void {
      const position = positions.get(known)
      entry = known
      entries._enter(known)
      show(next, {
        _position: position ?? [],
        _fragment: !position && next.hash,
        _focusesView: next.pathname !== shown.pathname,
      })
    }
    async function stay(): Promise<void> {
      await new Promise<void>(resolve => entries._travel(entries._lastConfirmed, resolve))
      // WebKit jumps to the fragments of the entries that it passes.
      if (place.peek() === shown) arrive(views, { _position: shownPosition })
    }
    guards._request(next, () => entries._travel(known, enter), stay)
  }

  function popstate(): void {
    if (entries._continueTravel) return void entries._continueTravel()
    const known = entryHere()
    const address = addressHere()
    // Going to the fragment that is current already leaves the browser in the same entry.
    if (known === entries._lastConfirmed && hrefOf(place.peek()) === address.href) return
    const next = (known ? addresses._read(address) : placeOf(address)) ?? toPlace(toPath(address))
    // Note the position of the entry that is left, unless the browser has already jumped to the new
    // fragment. In that case the last click, `scroll` or `navigate` event has noted it.
    if (address.href === withoutHash(address) || !findIndicated(address.hash)) remember()
    if (known) enterKnown(next, known)
    else enterNew(next)
  }

  /** Follows a link that leads into the app, and leaves any other to the browser. */
  function follow(address: URL, click: Event): void {
    const isFragment =
      withoutHash(address) === withoutHash(addressHere()) && address.href.includes("#")
    const isOurs = usesHash ? isFragment : address.origin === location.origin
    const next = isOurs && placeOf(address)
    if (!next) return
    const options = { scroll: optionOf(click, "scroll"), focus: optionOf(click, "focus") }
    remember()
    // A new fragment of this page is left to the browser, which also fires `hashchange`.
    // From "/a" to "/a#" does not count as new, since Firefox would make that entry with no event.
    const isPlain = options.scroll !== false && options.focus !== false
    if (isFragment && isPlain && !usesHash && address.hash !== location.hash) {
      entries._writeNow()
    } else {
      click.preventDefault()
      guards._request(next, () => go(next, options))
    }
  }

  addEventListener("popstate", popstate, { signal, capture: true })
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(type, stopArriving, { signal, capture: true })
  }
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
  entries._write(entry, document.URL)
  return go
}
