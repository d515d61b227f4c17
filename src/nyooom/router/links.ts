/** Finds the clicks for which the browser would load a link's address in this window. */

type Link = HTMLAnchorElement | SVGAElement

/** Inside a link, the browser gives a click to one of these or to a label, and not to the link. */
const TAKES_CLICK = "summary,[type=checkbox],[type=radio],[type=file]"
/** Only a load can highlight the text that a fragment such as "#:~:text=tea" names. */
const NEEDS_LOAD = "[download],[rel~=external i],[href*=':~:']"

function linkOf(event: MouseEvent): Link | undefined {
  const hasModifier = event.metaKey || event.ctrlKey || event.shiftKey || event.altKey
  const link = (event.composedPath() as (HTMLAnchorElement & HTMLLabelElement)[]).find(node =>
    node.localName === "label"
      ? node.control
      : /^(a|area|input|summary)$/.test(node.localName) && node.matches(`:any-link,${TAKES_CLICK}`),
  )
  if (!link?.href || event.defaultPrevented || event.button || hasModifier) return
  const target =
    link.getAttribute("target") ?? document.querySelector<HTMLBaseElement>("base[target]")?.target
  const isForBrowser = link.isContentEditable || link.matches(NEEDS_LOAD)
  return !isForBrowser && /^(_self)?$/i.test(target ?? "") ? link : undefined
}

/**
 * Calls `follow` after the page's own listeners, any of which may prevent the default. That is when
 * the click reaches the window, or else wherever a listener stops it.
 */
export function followLinks(
  follow: (address: URL, event: Event) => void,
  signal: AbortSignal,
): void {
  function decide(event: MouseEvent): void {
    const link = linkOf(event)
    if (!link) return
    // The `href` of an SVG link is an object, and may be relative.
    const href = (link as SVGAElement).href.baseVal ?? (link.href as string)
    if (URL.canParse(href, link.baseURI)) follow(new URL(href, link.baseURI), event)
  }

  /** Listens last on each node of the click's path, for this click only. */
  function expectStop(click: MouseEvent): void {
    if (!linkOf(click)) return
    // A timer cannot fire before the click is over.
    const options = { signal: AbortSignal.timeout(0) }
    const decideIfStopped = (): unknown => click.cancelBubble && decide(click)
    for (const node of click.composedPath()) {
      for (const capture of [true, false]) {
        node.addEventListener("click", decideIfStopped, { ...options, capture })
      }
    }
    // This method would skip our listeners too. For a user's click, a microtask runs as soon as the
    // page's listener returns, which is still in time to prevent the load.
    click.stopImmediatePropagation = () => {
      Event.prototype.stopImmediatePropagation.call(click)
      queueMicrotask(decideIfStopped)
    }
  }

  addEventListener("click", expectStop, { signal, capture: true })
  addEventListener("click", decide, { signal })
}
