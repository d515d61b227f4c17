import {
  type Child,
  flush,
  given,
  head,
  html,
  type Observable,
  type Resource,
  setStatus,
} from "nyooom"
import { useRouter } from "./router.js"

const { a, button, div, h1, p, section, span, title } = html

/** Names the tab and the history entry, for as long as the calling page is shown. */
export const setTitle = (name: Child) => head(title(name, " · Tracker"))

export const NavLink = (label: string, href: string, pattern = href) =>
  a(label, {
    href,
    ariaCurrent: useRouter()
      .isActive(pattern)
      .map(isActive => (isActive ? "page" : null)),
  })

export const Badge = (text: Observable<string>) => span({ class: ["badge", text] }, text)

export const Labels = (labels: Observable<string[]>) =>
  span({ class: "labels" }, () => labels.value.map(name => span({ class: "label" }, name)))

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error))

export const Problem = (message: Child, retry?: () => unknown) =>
  div(
    { class: "problem", role: "alert" },
    p(message),
    retry && button("Try again", { click: retry }),
  )

export const ErrorMessage = (error: Observable<unknown>, retry?: () => unknown) =>
  given(error, error => Problem(error.map(messageOf), retry))

export function LoadError(data: Resource<unknown>) {
  if (data.error.peek()) setStatus(503)
  return ErrorMessage(data.error, data.reload)
}

export function NotFound() {
  setStatus(404)
  setTitle("Nothing here")
  return section(h1("Nothing here"), p(a({ href: "/" }, "Back to the issues")))
}

/** Cross-fades to what `change` does, where the browser can. */
export function transition(change: () => void): void {
  if (!document.startViewTransition) return void change()
  const { ready } = document.startViewTransition(() => {
    change()
    flush()
  })
  // One that is overtaken by the next is skipped, which is no failure.
  ready.catch(() => {})
}
