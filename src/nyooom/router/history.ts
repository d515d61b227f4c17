/** Keeps a router's place and the browser's history in step. */

import { context } from "../../observable/scope/context.js"
import { own } from "../../observable/scope/scope.js"
import type { Cell } from "../../observable/sources/cell.js"
import type { Part } from "../ranges/parts.js"
import { type Addresses, toPath, toPlace } from "./addresses.js"
import { arrive, type Position, stopArriving } from "./arrival.js"

/** Safari allows 100 changes of history in 30 seconds. A burst of 20 and one in 400 ms stay below. */
const INTERVAL = 400
const BURST = 20

export type Go = (next: URL, replaces?: boolean) => void

/** The link that a plain click follows in this window, if any. */
function addressOf(event: MouseEvent): URL | undefined {
  const { defaultPrevented, button, metaKey, ctrlKey, shiftKey, altKey } = event
  const link = (event.composedPath() as Element[]).find(
    ({ localName }) => localName === "a" || localName === "area",
  )
  const isPlain = !(defaultPrevented || button || metaKey || ctrlKey || shiftKey || altKey)
  const selector =
    '[href]:not([download],[rel~=external i],[target]:not([target=""],[target=_self]))'
  if (!isPlain || !link?.matches(selector)) return undefined
  try {
    return new URL(link.getAttribute("href") as string, link.baseURI)
  } catch {
    return undefined
  }
}

/** `page` gives the range of the view that has changed. */
export function followHistory(
  place: Cell<URL>,
  addresses: Addresses,
  usesHash: boolean | undefined,
  page: () => Part | undefined,
): Go {
  const positions = new Map<unknown, Position>()
  let entry: unknown
  let timer: ReturnType<typeof setTimeout> | undefined
  /** When the changes made so far would be over, at one an interval. */
  let busyUntil = 0

  const hrefOf = (next: URL): string =>
    (usesHash ? location.pathname + location.search : "") + addresses._write(next)
  const remember = (): unknown => positions.set(entry, [scrollX, scrollY])

  /** The entry keeps its position too, for a return from another document. */
  function save(): void {
    remember()
    const state = { ...history.state, nyooom: [entry, positions.get(entry)] }
    history.replaceState(state, "", timer ? hrefOf(place.peek()) : undefined)
    cancel()
  }

  function cancel(): void {
    clearTimeout(timer)
    timer = undefined
  }

  function show(next: URL, position?: Position): void {
    const { pathname, search, hash } = place.peek()
    const isNewPage = next.pathname !== pathname
    const seeksFragment = next.hash && (next.hash !== hash || next.search === search)
    place._set(next)
    if (isNewPage || position || seeksFragment)
      arrive(position ?? next.hash, isNewPage ? page : undefined)
  }

  function enter(): void {
    const [known, position] = history.state?.nyooom ?? []
    // A new fragment has made this entry, and the browser may have scrolled already.
    if (known && entry) remember()
    cancel()
    entry = known ?? Math.random()
    const address = new URL(location.href)
    show(addresses._read(address) ?? toPlace(toPath(address)), positions.get(entry) ?? position)
    if (!known) history.replaceState({ ...history.state, nyooom: [entry] }, "")
  }

  const go: Go = (next, replaces = next.href === place.peek().href) => {
    const now = performance.now()
    if (!replaces) {
      save()
      entry = Math.random()
      history.pushState({ nyooom: [entry] }, "", hrefOf(next))
    } else if (!timer && busyUntil < now + BURST * INTERVAL) {
      history.replaceState(history.state, "", hrefOf(next))
      busyUntil = Math.max(busyUntil, now) + INTERVAL
    } else {
      timer ??= setTimeout(save, INTERVAL)
    }
    show(next)
  }

  function click(event: Event): void {
    const address = addressOf(event as MouseEvent)
    const next = address?.origin === location.origin && addresses._read(address)
    if (!next) return
    const isThisDocument = address.pathname + address.search === location.pathname + location.search
    // A fragment of this page is left to the browser, so that `:target` follows.
    if (usesHash ? !isThisDocument || !address.hash : isThisDocument && address.hash) {
      save()
    } else {
      event.preventDefault()
      go(next)
    }
  }

  const listening = new AbortController()
  const listeners = {
    click,
    popstate: enter,
    pagehide: save,
    wheel: stopArriving,
    pointerdown: stopArriving,
    keydown: stopArriving,
  }
  for (const [type, listener] of Object.entries(listeners)) {
    addEventListener(type, listener, { signal: listening.signal })
  }
  history.scrollRestoration = "manual"
  own(context._scope, () => {
    listening.abort()
    cancel()
    stopArriving()
    history.scrollRestoration = "auto"
  })
  enter()
  return go
}
