// A JSON API with its issues in memory. `/api/network` switches latency and failures on.
import { json } from "node:stream/consumers"
import { setTimeout } from "node:timers/promises"

const AREAS = ["Search", "Export", "Sign-in", "Billing", "Calendar"]
const TROUBLES = [
  "is slow on large accounts",
  "loses its filter after a reload",
  "shows the wrong time zone",
  "cannot be reached by keyboard",
  "needs an empty state",
  "overflows on small screens",
  "has no dark theme",
  "should remember the last choice",
]

const LABELS = [["bug"], ["design"], ["bug", "mobile"], ["design", "mobile"], ["docs"], []]

const createIssues = () =>
  Array.from({ length: 40 }, (_, index) => ({
    id: index + 1,
    title: `${AREAS[index % 5]} ${TROUBLES[index % 8]}`,
    body: `Seen in the ${AREAS[index % 5].toLowerCase()} view since the last release. It happens in every browser, and a reload does not help.`,
    priority: ["low", "high", "medium"][index % 3],
    labels: LABELS[index % 6],
    open: index % 7 !== 5,
    // One record is damaged, to show what a widget that throws does to its page.
    activity:
      index === 12 ? null : Array.from({ length: 14 }, (_, day) => ((day + 3) * (index + 5)) % 11),
  }))

export function createAPI() {
  let issues = createIssues()
  let nextId = issues.length + 1
  const network = { latency: 0, failing: false }

  function answer(method, { pathname, searchParams }, body) {
    const id = Number(pathname.match(/^\/api\/issues\/(\d+)$/)?.[1])
    const issue = issues.find(each => each.id === id)
    if (pathname === "/api/issues" && method === "GET") {
      const words = (searchParams.get("q") ?? "").toLowerCase()
      const wanted = searchParams.getAll("label")
      const matches = ({ title, labels }) =>
        title.toLowerCase().includes(words) && wanted.every(label => labels.includes(label))
      return [200, issues.filter(matches)]
    }
    if (pathname === "/api/issues" && method === "POST") {
      if (typeof body.title !== "string") return [400, { message: "An issue needs a title." }]
      issues.unshift({ labels: [], ...body, id: nextId++, open: true, activity: [1] })
      return [201, issues[0]]
    }
    if (!issue) return [404, { message: "There is no such issue." }]
    if (method === "PATCH") Object.assign(issue, body, { id })
    if (method === "DELETE") issues = issues.filter(other => other !== issue)
    return [200, issue]
  }

  async function handle(request) {
    const url = new URL(request.url, "http://localhost")
    const body = /^(POST|PATCH)$/.test(request.method) ? await json(request) : {}
    if (url.pathname === "/api/network") return [200, Object.assign(network, body)]
    const { latency, failing } = network
    await setTimeout(latency)
    return failing
      ? [503, { message: "The server is not available." }]
      : answer(request.method, url, body)
  }

  return async (request, response) => {
    const [status, result] = await handle(request).catch(({ message }) => [400, { message }])
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(result))
  }
}
