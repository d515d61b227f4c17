/** The options of a move, from `navigate` or from a link, and what they mean for scrolling and focus. */

import { describe, isObject, refuse } from "../../observable/checks.js"
import type { Arrival } from "./arrival.js"

/** The options of `navigate`. */
export interface NavigateOptions {
  /** Replaces the current history entry, and adds none. */
  replace?: boolean | undefined
  /** With `false`, the scroll position stays. With `true`, a change of the query goes to the top too. */
  scroll?: boolean | undefined
  /** With `false`, the focus stays. With `true`, a change of the query moves it too. */
  focus?: boolean | undefined
}

export function expectOptions(where: string, options: unknown): void {
  if (!isObject(options)) refuse(where, `got ${describe(options)}. Pass an object of options.`)
}

export function checkOptions(options: NavigateOptions): void {
  expectOptions("navigate", options)
  for (const name of ["scroll", "focus"] as const) {
    if (typeof (options[name] ?? true) !== "boolean") {
      refuse("navigate", `${name} is ${describe(options[name])}. Pass true or false.`)
    }
  }
}

/** What the nearest `data-scroll` or `data-focus` on or around a clicked link says. */
export function optionOf(click: Event, name: "scroll" | "focus"): boolean | undefined {
  for (const node of click.composedPath()) {
    const value = (node as HTMLElement).dataset?.[name]
    if (value === "true" || value === "false") return value === "true"
  }
  return undefined
}

/**
 * Undefined for a move that neither scrolls nor focuses, such as a change of the query alone. An
 * earlier arrival that still waits for its content then goes on.
 */
export function planArrival(
  from: URL,
  to: URL,
  { replace, scroll, focus }: NavigateOptions,
): Arrival | undefined {
  const isNewPage = to.pathname !== from.pathname
  const hasSameQuery = to.search === from.search
  // On plain pages, a link to the page itself loads it again, and so starts at the top.
  const goesToTop = scroll ?? (isNewPage || (hasSameQuery && !to.hash && !replace))
  // From "?page=1#list" to "?page=2#list", the fragment has only been carried along.
  const seeksFragment = goesToTop || (scroll !== false && (to.hash !== from.hash || hasSameQuery))
  const fragment = seeksFragment && to.hash
  if (!(isNewPage || goesToTop || fragment || focus)) return undefined
  return {
    _position: goesToTop && [],
    _fragment: fragment,
    _focusesFragment: focus !== false,
    _focusesView: focus ?? isNewPage,
  }
}
