import { eachBy, html, type Observable, resource, when } from "nyooom"
import { type Issue, request } from "../api.js"
import { Badge, LoadError } from "../parts.js"
import { router } from "../router.js"

const { a, div, h1, input, li, p, section, span, ul } = html

const Row = (issue: Observable<Issue>) =>
  li(
    { class: { closed: issue.map(({ open }) => !open) } },
    a(
      { href: issue.map(({ id }) => `/issues/${id}`) },
      span({ class: "number" }, () => `#${issue.value.id}`),
      span({ class: "title" }, () => issue.value.title),
      Badge(issue.map(({ open, priority }) => (open ? priority : "closed"))),
    ),
  )

export function List() {
  const search = router.query("q")
  const issues = resource(
    search,
    (q, { signal }) => request<Issue[]>(`/issues?${new URLSearchParams({ q })}`, { signal }),
    { debounce: 200, keepPrevious: true },
  )
  const summary = () =>
    issues.loading.value ? "Loading…" : issues.value && `${issues.value.length} found`
  return section(
    div(
      { class: "bar" },
      h1("Issues"),
      a({ class: "button primary", href: "/issues/new" }, "New issue"),
    ),
    input({
      type: "search",
      value: search,
      ariaLabel: "Search issues",
      placeholder: "Search issues",
    }),
    p({ class: "soft status", role: "status" }, summary),
    LoadError(issues),
    when(
      () => issues.value?.length,
      () => ul({ class: "card issues", ariaBusy: issues.loading }, eachBy(issues, "id", Row)),
    ),
  )
}
