import { boundary, createRouter, effect, html, lazy, StoredState } from "nyooom"
import { Detail } from "./pages/detail.js"
import { List } from "./pages/list.js"
import { NewIssue } from "./pages/new-issue.js"
import { NavLink, NotFound, Problem } from "./parts.js"
import { Routing, useRouter } from "./router.js"
import { type Scheme, Theme } from "./theme.js"

const { a, div, header, main, nav, p, section } = html

const Settings = lazy(
  () => import("./pages/settings.js"),
  () => section(p({ class: "soft" }, "Loading…")),
)

// Some browsers remember a failed import, so only a reload is sure to try it again.
const NotLoaded = () => Problem("The settings could not be loaded.", () => location.reload())

function Layout() {
  const theme = Theme.use()
  effect(() => (document.documentElement.dataset.theme = theme.value))
  return div(
    header(
      a({ class: "brand", href: "/" }, "Tracker"),
      nav(
        { ariaLabel: "Main" },
        NavLink("Issues", "/"),
        NavLink("Settings", "/settings", "/settings/*"),
      ),
    ),
    main(
      useRouter().view({
        "/": List,
        "/issues": () => void useRouter().navigate("/", { replace: true }),
        "/issues/new": NewIssue,
        "/issues/:id": ({ id }) => Detail(id),
        "/settings/*": () => boundary(Settings, NotLoaded),
        "*": NotFound,
      }),
    ),
  )
}

/** A server passes the address of its request. In the browser, the router follows the page's own. */
export function App(url?: string) {
  const preferences = new StoredState({ theme: "system" as Scheme }, { prefix: "tracker:" })
  return Routing.provide(createRouter({ url }), () =>
    Theme.provide(preferences.property("theme"), Layout),
  )
}
