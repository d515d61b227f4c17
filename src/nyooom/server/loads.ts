/** The loads of one request, which outlast the renders that start them. */

import { encode } from "../../format/tags.js"
import { refuse } from "../../observable/checks.js"
import { context, within } from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import type { Attempt, KeyedLoad, PageLoads, PageResult } from "../app/page-loads.js"
import { MARK } from "../hydrate/marks.js"

interface Load extends Attempt, PageResult {
  _key: string
  /** The result's text. Present once the load has succeeded. */
  _json?: string
}

export class RequestLoads implements PageLoads {
  _loads = new Map<string, Load>()
  _attempts = new Map<unknown, Attempt>()
  /** The loads and attempts that the newest render has asked for. No other is waited for or sent. */
  _used = new Set<Attempt>()
  /** For each load: aborts it if it is under way, and runs its cleanups. */
  _endings: (() => void)[] = []
  /** The error for a result that cannot be sent, which no further render would mend. */
  _mistake: Error | undefined

  _resultOf({ _key: key, _name: name, _run: run }: KeyedLoad): PageResult {
    if (name === undefined) {
      refuse(
        "resource",
        `the input for the key "${key}" cannot be written as JSON. Pass plain data.`,
      )
    }
    const load = this._loads.get(name) ?? this._start(name, key, run)
    this._used.add(load)
    return load
  }

  _start(name: string, key: string, run: (signal: AbortSignal) => unknown): Load {
    // The load sees the contexts around its resource, but its cleanups wait for the request's end.
    const scope = new PlainScope(context._scope)
    const abort = new AbortController()
    const load: Load = {
      _key: key,
      _ended: within(scope, async () => run(abort.signal))
        .then(
          result => this._keep(load, result),
          error => (load._failure = { _error: error }),
        )
        .then(() => (load._hasEnded = true)),
    }
    this._loads.set(name, load)
    this._endings.push(() => {
      if (!load._hasEnded) abort.abort()
      scope._stop()
    })
    return load
  }

  _keep(load: Load, result: unknown): void {
    try {
      load._json = encode(result, "result")._json
      // The server renders from what it sends, so both sides start from equal data.
      load._sent = JSON.parse(load._json)
    } catch (cause) {
      const problem = `${(cause as Error).message}`.replace(/ Store plain data.*/, "")
      this._mistake ??= new TypeError(
        `renderPage: the resource "${load._key}" cannot be sent: ${problem} Return plain data, or leave out the key.`,
        { cause },
      )
    }
  }

  _attempt(begin: () => Attempt): Attempt {
    const attempt = this._attempts.get(begin) ?? begin()
    this._attempts.set(begin, attempt)
    this._used.add(attempt)
    return attempt
  }

  /** What the newest render is waiting for. */
  _awaited(): Attempt[] {
    return [...this._used].filter(attempt => !attempt._hasEnded)
  }

  /** The script with the page's data, if there is any. A failed load is not sent, nor its message. */
  _script(): string {
    const results = [...this._loads]
      .filter(([, load]) => this._used.has(load) && load._json !== undefined)
      .map(([name, load]) => `${JSON.stringify(name)}:${load._json}`)
    const lazy = [...this._attempts.values()].filter(attempt => this._used.has(attempt)).length
    if (!results.length && !lazy) return ""
    // Without a `<`, no text can end the script or begin a comment in it.
    const json = `{"results":{${results}},"lazy":${lazy}}`.replaceAll("<", "\\u003c")
    return `<script type="application/json" ${MARK}="">${json}</script>`
  }

  _end(): void {
    for (const end of this._endings) end()
  }
}
