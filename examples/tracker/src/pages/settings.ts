import { computed, given, html, type Observable, resource } from "nyooom"
import { request } from "../api.js"
import { LoadError, NavLink, setTitle, transition } from "../parts.js"
import { useRouter } from "../router.js"
import { type Scheme, Theme } from "../theme.js"

const { div, fieldset, h1, input, label, legend, nav, section } = html

function Appearance() {
  setTitle("Appearance")
  const theme = Theme.use()
  const choose = (value: Scheme) => () => transition(() => (theme.value = value))
  const Choice = (value: Scheme) =>
    label(
      input({
        type: "radio",
        name: "theme",
        value,
        checked: theme.map(now => now === value),
        change: choose(value),
      }),
      value,
    )
  return fieldset(
    { class: "card choices" },
    legend("Theme"),
    Choice("system"),
    Choice("light"),
    Choice("dark"),
  )
}

interface Conditions {
  latency: number
  failing: boolean
}

function Network() {
  setTitle("Network")
  const network = resource(({ signal }) => request<Conditions>("/network", { signal }), {
    key: "network",
  })

  function Switches(current: Observable<Conditions>) {
    function change(body: Partial<Conditions>) {
      network.value = { ...current.value, ...body }
      request("/network", { method: "PATCH", body }).catch(network.reload)
    }
    const slow = computed({
      get: () => current.value.latency > 0,
      set: on => change({ latency: on ? 1200 : 0 }),
    })
    const failing = computed({
      get: () => current.value.failing,
      set: failing => change({ failing }),
    })
    return fieldset(
      { class: "card choices" },
      legend("Make the server"),
      label(input({ type: "checkbox", name: "slow", checked: slow }), "answer slowly"),
      label(input({ type: "checkbox", name: "failing", checked: failing }), "fail every request"),
    )
  }

  return div(LoadError(network), given(network, Switches))
}

export default function Settings() {
  return section(
    h1("Settings"),
    nav(
      { class: "tabs", ariaLabel: "Settings" },
      NavLink("Appearance", "/settings"),
      NavLink("Network", "/settings/network"),
    ),
    useRouter().view({ "/settings/network": Network, "/settings/*": Appearance }),
  )
}
