import { describe, expectFunction, isFunction, refuse } from "../../observable/checks.js"
import { current, type Reactive } from "../../observable/interop/current.js"
import { context, isolate, report } from "../../observable/scope/context.js"
import { own } from "../../observable/scope/scope.js"
import { isObservable, type Observable } from "../../observable/sources/contract.js"
import { effect } from "../../observable/sources/effect.js"
import { toPath } from "./addresses.js"

export type Ask = (leaving: { to: string }) => boolean | PromiseLike<boolean>

export interface Guards {
  _add(isDirty: Reactive<unknown>, ask?: Ask): () => void
  /**
   * Calls `leave` if all guards let the user go to `next`: at once if none has to wait. When a guard
   * gives anything but true, `stay` is called to put the browser back, and `leave` waits for that and
   * for the answer. A later request makes the answer to this one void.
   */
  _request(next: URL, leave: () => void, stay?: () => unknown): void
}

const askByBrowser: Ask = () => confirm("Leave this page? Changes may not be saved.")

export function createGuards(place: Observable<URL>, isInMemory: boolean): Guards {
  /** Each gives true to let the user go, or a promise of that. Any other result is a refusal. */
  const guards = new Set<(to: string) => unknown>()
  /** Where the latest request leads. Cleared when the router ends, so that a late answer does nothing. */
  let newest: URL | undefined
  own(context._scope, () => {
    newest = undefined
  })

  return {
    _add(isDirty, ask = askByBrowser) {
      if (!isFunction(isDirty) && !isObservable(isDirty)) {
        refuse("confirmLeave", `got ${describe(isDirty)}. Pass an Observable or a function.`)
      }
      expectFunction("confirmLeave: argument 2", ask)
      const guard = (to: string): unknown => !current(isDirty) || ask({ to })
      const prompt = (event: Event): unknown => current(isDirty) && event.preventDefault()
      // The outer effect reads nothing and runs once. It ends both with the scope or by the result.
      return effect(() => {
        guards.add(guard)
        // A page with this listener may be kept out of the browser's back-forward cache.
        effect(() => {
          if (isInMemory || !current(isDirty)) return undefined
          addEventListener("beforeunload", prompt)
          return () => removeEventListener("beforeunload", prompt)
        })
        return () => guards.delete(guard)
      })
    },

    async _request(next, leave, stay) {
      newest = next
      let staying: unknown
      for (const guard of next.pathname === place.peek().pathname ? [] : guards) {
        // An error goes to the page and to no boundary, whose fallback would replace the draft.
        let answer: unknown
        isolate(() => {
          answer = guard(toPath(next))
        })
        if (answer === true) continue
        staying ??= stay?.()
        const isAllowed = (await Promise.resolve(answer).catch(report)) === true
        await staying
        if (!isAllowed || newest !== next) return
      }
      leave()
    },
  }
}
