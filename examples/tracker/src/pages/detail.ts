import { boundary, given, html, type Observable, observable, resource, scoped, when } from "nyooom"
import { type Issue, RequestError, request } from "../api.js"
import {
  Badge,
  ErrorMessage,
  Labels,
  LoadError,
  NotFound,
  Problem,
  setTitle,
  transition,
} from "../parts.js"
import { useRouter } from "../router.js"

const { a, article, button, dialog, div, h1, h2, nav, p, section, span } = html

const Activity = (issue: Observable<Issue>) =>
  div({ class: "chart", role: "img", ariaLabel: "Comments a day" }, () =>
    issue.value.activity.map(count => span({ style: { height: 6 + count * 6 } })),
  )

const pathOf = (id: string) => `/issues/${encodeURIComponent(id)}`

/** "There is none" is a result and no failure, so that the server sends it with the page. */
async function loadIssue(id: string, { signal }: { signal: AbortSignal }): Promise<Issue | null> {
  try {
    return await request<Issue>(pathOf(id), { signal })
  } catch (error) {
    if (error instanceof RequestError && error.status === 404) return null
    throw error
  }
}

export function Detail(id: Observable<string>) {
  const router = useRouter()
  const issue = resource(id, loadIssue, { key: "issue" })
  setTitle(() => issue.value?.title ?? `Issue #${id.value}`)

  // This runs anew for each issue, so an answer for one that was left does nothing.
  function View(current: Observable<Issue>) {
    const [confirming, error] = [observable(false), observable<unknown>()]
    const send = (method: string, body: object | undefined, then: (result: Issue) => void) => {
      confirming.value = false
      error.value = undefined
      request<Issue>(pathOf(id.value), { method, body }).then(
        then,
        reason => (error.value = reason),
      )
    }
    const show = scoped((result: Issue) => (issue.value = result))
    const leave = scoped(() => router.navigate("/", { replace: true }))
    const toggle = () =>
      send("PATCH", { open: !current.value.open }, result => transition(() => show(result)))
    return article(
      h1(() => current.value.title),
      p(
        { class: "tags" },
        Badge(current.map(({ open }) => (open ? "open" : "closed"))),
        Badge(current.map(({ priority }) => priority)),
        Labels(current.map(({ labels }) => labels)),
      ),
      p({ class: "card text" }, () => current.value.body || "No description."),
      h2("Activity"),
      boundary(
        () => Activity(current),
        (_, retry) => Problem("The activity could not be shown.", retry),
      ),
      ErrorMessage(error),
      div(
        { class: "actions" },
        button({ id: "toggle", click: toggle }, () =>
          current.value.open ? "Close issue" : "Reopen",
        ),
        button({ id: "delete", class: "danger", click: () => (confirming.value = true) }, "Delete"),
      ),
      dialog(
        { modal: confirming, ariaLabelledBy: "question" },
        h2({ id: "question" }, "Delete this issue?"),
        p({ class: "soft" }, "This cannot be undone."),
        div(
          { class: "actions" },
          button("Cancel", { click: () => (confirming.value = false) }),
          button("Delete", { class: "danger", click: () => send("DELETE", undefined, leave) }),
        ),
      ),
    )
  }

  return section(
    nav(
      { class: "bar soft", ariaLabel: "Issue" },
      span(a({ href: "/" }, "Issues"), " / #", id),
      a({ rel: "next", href: id.map(now => `/issues/${Number(now) + 1}`) }, "Next issue"),
    ),
    LoadError(issue),
    given(issue, View, () => when(issue.loading, () => p({ class: "soft" }, "Loading…"))),
    when(() => issue.value === null, NotFound),
  )
}
