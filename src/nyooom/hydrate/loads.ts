/** The browser's side of a served page's loads: the results that were sent, and the lazy code. */

import { decode } from "../../format/tags.js"
import type { Attempt, Outcome, PageLoads } from "../app/page-loads.js"
import { nameOfLoad, type PageData } from "./marks.js"

export class SentLoads implements PageLoads {
  _attempts = new Map<unknown, Attempt>()

  constructor(readonly _data: PageData) {}

  _outcome(key: string, input: unknown): Outcome | undefined {
    try {
      const sent = this._data.results?.[nameOfLoad(key, input)]
      // Each call decodes anew, so that no render sees what another has changed in a result.
      return sent === undefined ? undefined : { _value: decode(sent) }
    } catch {
      // The result is damaged, or the input has no JSON. The resource then loads as usual.
      return undefined
    }
  }

  _attempt(begin: () => Attempt): Attempt {
    const attempt = this._attempts.get(begin) ?? begin()
    this._attempts.set(begin, attempt)
    return attempt
  }
}
