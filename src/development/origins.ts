/** Says where the binding or effect behind an error or a feedback loop was made. */

import { isObject } from "../observable/checks.js"
import { progress, ROUND_LIMIT } from "../observable/graph/scheduler.js"
import { describePlace, here } from "./places.js"
import { warn } from "./warn.js"

/** The stack at which each watcher or listener was made. */
const origins = new WeakMap<object, string>()
/** How often each has run in the last flush that ran it. */
const runs = new WeakMap<object, [flush: number, count: number]>()
/** The places of those that ran suspiciously often in the flush with the number `restlessIn`. */
let restless = new Set<string>()
let restlessIn = -1

export function noteOrigin(runner: object): void {
  origins.set(runner, here())
}

export function noteRun(runner: object): void {
  const [flush, before = 0] = runs.get(runner) ?? []
  const count = flush === progress._flush ? before + 1 : 1
  runs.set(runner, [progress._flush, count])
  if (count !== ROUND_LIMIT / 10) return
  if (restlessIn !== progress._flush) restless = new Set()
  restlessIn = progress._flush
  restless.add(describePlace(origins.get(runner)))
}

export function explainLoop(error: Error): void {
  if (restlessIn !== progress._flush) return
  error.message += ` It runs through what was made at ${[...restless].join(" and ")}.`
}

export function explainError(error: unknown, scope: object | undefined): void {
  const origin = scope && origins.get(scope)
  if (!origin) return
  const note = `\nin a binding or effect that was made at ${describePlace(origin)}`
  // The message stays as it is, since programs may compare it.
  if (error instanceof Error && !error.stack?.includes(note)) {
    Reflect.set(error, "stack", error.stack + note)
  }
  const text = isObject(error) ? (error as Error).message : String(error)
  warn(
    `a binding or effect that was made here has thrown "${text}". Mend it, or put a boundary around it.`,
    origin,
  )
}

export const originOf = (runner: object | undefined): string | undefined =>
  runner && origins.get(runner)
