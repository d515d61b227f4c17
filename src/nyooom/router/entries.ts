/**
 * Writes history entries, and travels between them.
 *
 * Problem: the router moves at once, but the history may not. Browsers refuse changes that come too
 * fast, and `history.go` takes a while, during which a write would hit the wrong entry.
 *
 * Idea: only the newest address matters, so it waits in one slot until it can be written. Each entry
 * carries a number that is greater than those before it, which tells the way to any other.
 *
 * Invariant: with no write waiting and no travel under way, the browser is at the router's entry.
 */

/** Safari allows 100 changes in 10 seconds. 70 at once and then one every 400 ms make 95. */
const INTERVAL = 400
/** Typing in a field that is bound to a `query` must leave room for the next link. */
const QUERY_BURST = 20
/** Changes of any kind that may come at once. Other browsers allow more, so there we wait for a refusal. */
const SAFARI_BURST = 70

/** Milliseconds after which a step is taken again, since the user's own Back can cancel it. */
const STEP_LIMIT = 1000

/** The number of the browser's current entry. Undefined in one that the browser has just made. */
export const entryHere = (): number | undefined => history.state?.nyooomEntry

export interface Entries {
  /** The last entry that was written or entered, and so one that the history really has. */
  _lastConfirmed?: number | undefined
  /** Set while travelling. Call it at each `popstate`. */
  _continueTravel?: (() => void) | undefined
  /** Gives `href` to the current entry or a new one, now or as soon as the browser allows. */
  _write(entry: number, href: string, pushes?: boolean, isQuery?: boolean): void
  /** Writes what waits now, since the browser is about to make the next entry. */
  _writeNow(): void
  /** Takes `entry` as the current one, and forgets a write that was meant for the one before. */
  _enter(entry?: number): void
  /** Goes back or forward until the browser is at `entry`. */
  _travel(entry: number | undefined, arrived: () => void): void
}

export function createEntries(): Entries {
  let waiting: [entry: number, href: string, pushes: boolean | undefined] | undefined
  /** Set only while something is due: the waiting write, or another try at a step. */
  let timer: ReturnType<typeof setTimeout> | undefined
  /** A leaky bucket: each change adds an interval. Writes wait while this is a whole burst ahead. */
  let busyUntil = 0

  function setTimer(run?: () => void, delay = INTERVAL): void {
    clearTimeout(timer)
    timer = run && setTimeout(run, delay)
  }

  function commit(): void {
    if (!waiting || entries._continueTravel) return
    const [entry, href, pushes] = waiting
    const before: unknown = history.state
    try {
      if (pushes) history.pushState({ nyooomEntry: entry }, "", href)
      else history.replaceState({ ...(before as object), nyooomEntry: entry }, "", href)
    } catch {
      // Past its limit, one browser throws and another does nothing. The next line covers both.
    }
    // Each write makes a new state object. The address is no proof, since a browser may alter it.
    if (history.state !== before) entries._enter(entry)
    else setTimer(commit)
  }

  const entries: Entries = {
    _write(entry, href, pushes, isQuery) {
      // The entry that is being left gets its last address first, and its number again if a script
      // has wiped that, as those do that tidy the address with `replaceState(null, …)`.
      if (!entryHere()) waiting ??= [entries._lastConfirmed as number, document.URL, false]
      if (pushes && !waiting?.[2]) commit()
      waiting = [entry, href, pushes || waiting?.[2]]
      const now = performance.now()
      const burst = isQuery ? QUERY_BURST : /^Apple/.test(navigator.vendor) && SAFARI_BURST
      if (burst && busyUntil > now + burst * INTERVAL) {
        if (!timer) setTimer(commit)
      } else {
        if (burst) busyUntil = Math.max(busyUntil, now) + INTERVAL
        commit()
      }
    },

    _writeNow: commit,

    _enter(entry) {
      entries._lastConfirmed = entry
      entries._continueTravel = waiting = undefined
      setTimer()
    },

    // One step at a time, since the numbers give the direction but not the distance.
    _travel(entry, arrived) {
      entries._continueTravel = () => {
        const direction = Math.sign((entry as number) - (entryHere() as number))
        if (direction) {
          setTimer(entries._continueTravel, STEP_LIMIT)
          history.go(direction)
        } else {
          entries._continueTravel = undefined
          setTimer(waiting && commit, 0)
          arrived()
        }
      }
      entries._continueTravel()
    },
  }
  return entries
}
