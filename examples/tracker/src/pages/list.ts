import { computed, eachBy, html, type Observable, resource, when } from "nyooom"
import { type Issue, LABELS, request } from "../api.js"
import { Badge, Labels, LoadError, setTitle } from "../parts.js"
import { useRouter } from "../router.js"

const { a, div, h1, input, label, li, p, section, span, ul } = html

const Row = (issue: Observable<Issue>) =>
  li(
    { class: { closed: issue.map(({ open }) => !open) } },
    a(
      { href: issue.map(({ id }) => `/issues/${id}`) },
      span({ class: "number" }, () => `#${issue.value.id}`),
      span({ class: "title" }, () => issue.value.title),
      Labels(issue.map(({ labels }) => labels)),
      Badge(issue.map(({ open, priority }) => (open ? priority : "closed"))),
    ),
  )

export function List() {
  setTitle("Issues")
  const router = useRouter()
  const search = router.query("q")
  const labels = router.queryAll("label")
  const filter = computed(() => {
    const pairs = [["q", search.value], ...labels.value.map(name => ["label", name])]
    return `${new URLSearchParams(pairs)}`
  })
  const issues = resource(
    filter,
    (query, { signal }) => request<Issue[]>(`/issues?${query}`, { signal }),
    { key: "issues", debounce: 200, keepPrevious: true },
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
    div(
      { class: "filters", role: "group", ariaLabel: "Labels that an issue must have" },
      LABELS.map(name => label(input({ type: "checkbox", value: name, group: labels }), name)),
    ),
    p({ class: "soft status", role: "status" }, summary),
    LoadError(issues),
    when(
      () => issues.value?.length,
      () => ul({ class: "card issues", ariaBusy: issues.loading }, eachBy(issues, "id", Row)),
    ),
  )
}
