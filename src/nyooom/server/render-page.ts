/**
 * The problem: a page needs data that takes time, but a render has to be synchronous. The current
 * scope and document are shared by all requests, so no render may stop halfway and let another in.
 *
 * The idea: render, wait for the loads that this has started, and render again with their results,
 * until a render starts no more. Only the last one's nodes are written out.
 *
 * The invariant: between two renders, all that a request has is in this function's variables.
 */

import { describe, isObject, refuse } from "../../observable/checks.js"
import { report } from "../../observable/scope/context.js"
import { type Attempt, pageLoads } from "../app/page-loads.js"
import { renderStill } from "../app/render-still.js"
import type { PageWithStatus } from "../app/set-status.js"
import { seam } from "../elements/document.js"
import { pageSeam, SERVED_MARK } from "../head/page-seam.js"
import { withoutReplaced } from "../head/roles.js"
import type { Child } from "../types/children.js"
import { serverDocument } from "./document.js"
import { RequestLoads } from "./loads.js"
import { Marker } from "./mark.js"
import type { ServerNode } from "./nodes.js"
import { expectRender, renderRoot, serializeRoot } from "./render-to-string.js"
import { serialize } from "./serialize.js"

/** The options of `renderPage`. */
export interface RenderPageOptions {
  /** Aborts the loads, and rejects with its reason. */
  signal?: AbortSignal | undefined
  /** Milliseconds after which the loads are aborted and the page is given as it is. 10,000 by default. */
  timeout?: number | undefined
}

/** What `renderPage` resolves to. */
export interface RenderedPage {
  /** 200, 302 for a redirect, or what `setStatus` said. */
  status: number
  /** Where a `navigate` has led, with the base. `head` and `body` are then empty. */
  redirect: string | undefined
  /** The markup of what `head` was given. */
  head: string
  /** The markup for the element that `hydrate` will be given. */
  body: string
}

/** A chain of loads that is longer than this is taken for one that never ends. */
const LONGEST_CHAIN = 100
/** A timer with a longer delay fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1

function checkOptions(options: unknown): void {
  if (!isObject(options) || "aborted" in options)
    refuse("renderPage", `argument 2 is ${describe(options)}. Pass options, such as { signal }.`)
  const { signal, timeout } = options as RenderPageOptions
  if (signal != null && typeof signal.throwIfAborted !== "function")
    refuse("renderPage", `signal is ${describe(signal)}. Pass an AbortSignal.`)
  if (timeout !== undefined && !(typeof timeout === "number" && timeout >= 0)) {
    const given = typeof timeout === "number" ? timeout : describe(timeout)
    refuse("renderPage", `timeout is ${given}. Pass a number of milliseconds.`)
  }
}

function writeHead(page: PageWithStatus): string {
  const elements = withoutReplaced(page._head)
  for (const element of elements) element.setAttribute(SERVED_MARK, "")
  return elements.map(element => serialize(element as unknown as ServerNode)).join("")
}

function redirectOf({
  _redirect: redirect,
  _status: said = 0,
}: PageWithStatus): RenderedPage | undefined {
  if (redirect === undefined) return undefined
  return { status: said >= 300 && said < 400 ? said : 302, redirect, head: "", body: "" }
}

/** Renders once. Gives nothing if the page still waits for a load, unless this is the last chance. */
function renderOnce(
  render: () => Child,
  page: PageWithStatus,
  loads: RequestLoads,
  isLastChance: boolean,
): RenderedPage | undefined {
  const outer = [pageSeam._served, pageLoads._current] as const
  const errors: unknown[] = []
  page._status = undefined
  loads._used.clear()
  pageSeam._served = page
  pageLoads._current = loads

  function run(): RenderedPage | undefined {
    const marker = new Marker()
    seam._document = marker._document

    const root = renderRoot("renderPage", render)
    if (page._redirect !== undefined) return redirectOf(page)
    if (!isLastChance && loads._awaited().length) return undefined
    marker._mark(root)
    const body = serializeRoot(root) + loads._script()
    return { status: page._status ?? 200, redirect: undefined, head: writeHead(page), body }
  }

  try {
    const rendered = renderStill(serverDocument, run, error => errors.push(error))
    // An earlier render's errors would only be repeats, or come from data that was still missing.
    if (rendered) for (const error of errors) report(error)
    return rendered
  } finally {
    ;[pageSeam._served, pageLoads._current] = outer
  }
}

/**
 * Resolves when another render is worth its time: when all loads have ended, or `grace` milliseconds
 * after the first has, so that a slow load does not hold up what depends on a quick one.
 */
async function waitForLoads(
  awaited: Attempt[],
  grace: number,
  cutOff: Promise<unknown>,
): Promise<void> {
  const endings = awaited.map(attempt => attempt._ended)
  await Promise.race([...endings, cutOff])
  let timer: ReturnType<typeof setTimeout> | undefined
  const pause = new Promise(resolve => (timer = setTimeout(resolve, grace)))
  await Promise.race([Promise.all(endings), pause, cutOff])
  clearTimeout(timer)
}

/**
 * Renders a page for one request. It waits for each lazy component and each resource with a `key`,
 * and gives the markup with all that `hydrate` needs. `render` runs again whenever loads have ended.
 */
export async function renderPage(
  render: () => Child,
  options: RenderPageOptions = {},
): Promise<RenderedPage> {
  expectRender("renderPage", render)
  checkOptions(options)
  const { signal, timeout = 10_000 } = options
  const page: PageWithStatus = { _head: [] }
  const loads = new RequestLoads()
  let isLate = false
  let stopWaiting = (): void => {}
  const cutOff = new Promise<void>(resolve => {
    stopWaiting = () => {
      isLate = true
      resolve()
    }
  })
  const timer = setTimeout(stopWaiting, Math.min(timeout, LONGEST_TIMER))
  signal?.addEventListener("abort", stopWaiting)
  try {
    for (let chain = 0; chain <= LONGEST_CHAIN; ) {
      signal?.throwIfAborted()
      if (loads._mistake) throw loads._mistake
      const began = performance.now()
      // A load may have called `navigate` while it was waited for.
      const rendered = redirectOf(page) ?? renderOnce(render, page, loads, isLate)
      if (rendered) return rendered
      const awaited = loads._awaited()
      // While some loads are still under way, wait four times as long as the render took.
      await waitForLoads(awaited, Math.max(10, 4 * (performance.now() - began)), cutOff)
      if (awaited.every(attempt => attempt._hasEnded)) chain++
    }
    throw new Error(
      `renderPage: each of ${LONGEST_CHAIN} renders has asked for a new load. Give keyed resources an input that is the same at each render, and call lazy outside of components.`,
    )
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener("abort", stopWaiting)
    loads._end()
  }
}
