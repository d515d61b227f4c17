import { describe, refuse } from "../../observable/checks.js"

/**
 * An address is what the browser shows: "/app/issues?q=a", or "#/issues?q=a" in hash mode. A place
 * is the same without the base, "/issues?q=a". It is kept as a URL, with an origin that means nothing.
 */
const ORIGIN = "http://app.invalid"

/** Leading slashes become one, since "//issues" would name a host. */
export const toPlace = (path: string): URL => new URL(`${ORIGIN}/${path.replace(/^[/\\]+/, "")}`)

export const toPath = ({ pathname, search, hash }: URL): string => pathname + search + hash

/** Also keeps a "#" with nothing after it. To the browser "/a#" is a fragment of "/a", and not "/a". */
const toExactPath = (url: URL): string => toPath(url) + (/^[^#]*#$/.test(url.href) ? "#" : "")

/** The place that `to` names, seen from another. */
export function resolve(to: string, from: URL): URL {
  // What parses with no base has a scheme. The parser also knows each way to write a host, as "/\a".
  const isRelative = typeof to === "string" && !URL.canParse(to) && URL.canParse(to, from)
  if (!isRelative || new URL(to, from).origin !== ORIGIN) {
    refuse(
      "router",
      `${typeof to === "string" ? `"${to}"` : describe(to)} is not a path of this app. Write one such as "/issues?q=a", with no scheme or host.`,
    )
  }
  return toPlace(toExactPath(new URL(to, from)))
}

/** Turns places into the page's addresses and back. */
export interface Addresses {
  _write(place: URL): string
  /** Undefined for an address outside the app. */
  _read(address: URL): URL | undefined
}

export function createAddresses(base: string, usesHash: boolean | undefined): Addresses {
  if (typeof base !== "string" || !/^(\/(?![/\\])[^?#]*)?$/.test(base)) {
    refuse("createRouter", `base is "${base}". Write a path such as "/app".`)
  }
  const prefix = toPlace(base).pathname.replace(/\/$/, "")
  return {
    _write: place => (usesHash ? "#" : prefix) + toExactPath(place),
    _read(address) {
      if (usesHash) return toPlace(address.hash.slice(1))
      const isInside = `${address.pathname}/`.startsWith(`${prefix}/`)
      return isInside ? toPlace(toExactPath(address).slice(prefix.length)) : undefined
    },
  }
}

/** A request's "//issues" is a path, although a URL parser would take it for a host. */
export const toAddress = (url: string | URL): URL =>
  new URL(`${url}`.replace(/^[/\\]+/, "/"), ORIGIN)
