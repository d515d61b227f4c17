import { boundary, effect, html, lazy, StoredState } from "nyooom"
import { Detail } from "./pages/detail.js"
import { List } from "./pages/list.js"
import { NewIssue } from "./pages/new-issue.js"
import { NavLink, Problem } from "./parts.js"
import { router } from "./router.js"
import { type Scheme, Theme } from "./theme.js"

const { a, div, h1, header, main, nav, p, section } = html

const Settings = lazy(
  () => import("./pages/settings.js"),
  () => section(p({ class: "soft" }, "Loading…")),
)

// Some browsers remember a failed import, so only a reload is sure to try it again.
const NotLoaded = () => Problem("The settings could not be loaded.", () => location.reload())

const NotFound = () => section(h1("Nothing here"), p(a({ href: "/" }, "Back to the issues")))

function App() {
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
      router.view({
        "/": List,
        "/issues/new": NewIssue,
        "/issues/:id": ({ id }) => Detail(id),
        "/settings/*": () => boundary(Settings, NotLoaded),
        "*": NotFound,
      }),
    ),
  )
}

const preferences = new StoredState({ theme: "system" as Scheme }, { prefix: "tracker:" })

document.body.append(Theme.provide(preferences.property("theme"), App))
