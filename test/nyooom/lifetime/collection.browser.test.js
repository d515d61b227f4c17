import * as signals from "@preact/signals-core"
import {
  component,
  computed,
  connected,
  effect,
  flush,
  from,
  fromEvent,
  html,
  observable,
  property,
  State,
  selector,
  text,
  when,
} from "nyooom"
import { expect, test } from "vitest"
import { collectGarbage, countAlive, Foreign, mount, range } from "../../support/helpers.js"

function longLivedSources() {
  const sources = {
    state: new State({ value: 0, user: { name: "a" } }),
    foreign: new Foreign(0),
    watched: false,
  }
  sources.signal = signals.signal(0, {
    watched: () => (sources.watched = true),
    unwatched: () => (sources.watched = false),
  })
  sources.isSelected = selector(sources.foreign)
  return sources
}

component("collected-box", ({ count }) => html.b(count), { props: { count: 0 }, shadow: true })

// Every closure here shares its context with `node`.
const widgets = {
  "direct bindings": ({ state, foreign, signal }) => {
    const node = html.p(
      { title: state, lang: foreign, click: () => node.remove() },
      signal,
      text(state),
    )
    return node
  },
  "map and computed": ({ state, foreign, signal }) => {
    const sum = computed(() => state.value + from(foreign).value + signal.value)
    const node = html.p(
      sum.map(value => html.b(value, { click: () => node.remove() })),
      { class: { a: sum } },
    )
    return node
  },
  "functions, branches and effects": ({ state, foreign, signal }) => {
    const node = html.p(
      () => state.value + signal.value,
      when(
        state.map(value => value >= 0),
        () => {
          effect(() => from(foreign).value && node)
          return html.b(property(state.values.user, "name"))
        },
      ),
      element => effect(() => (element.title = state.value)),
    )
    return node
  },
  "form controls": ({ state, foreign }) => {
    const node = html.form(
      html.input({ value: state, focus: true }),
      html.select({ value: foreign }, html.option(0)),
      { submit: () => node.remove() },
    )
    return node
  },
  "components and connected": ({ state, foreign }) => {
    const node = html.p(
      html.collectedBox({ count: state }),
      connected(() => effect(() => from(foreign).value && node)),
    )
    return node
  },
  "selector keys and fromEvent": ({ isSelected, foreign }) => {
    const node = html.p()
    node.append(
      html.b(
        { class: { selected: isSelected(node) } },
        fromEvent(foreign, "change", () => node.id),
      ),
    )
    return node
  },
  "local state with listeners and effects": ({ state }) => {
    const [local, own] = [observable(0), new State({ value: null })]
    const field = html.input()
    const node = html.p(
      field,
      local,
      state,
      fromEvent(field, "input", () => field.value),
      () => state.value + !own.value,
    )
    own.value = node
    own.valueChanged = () => node.remove()
    local.addEventListener("change", () => node.remove())
    effect(() => (node.title = local.value))
    return node
  },
}

/** In a function of its own, so that the test holds no node. */
function mountAndRemove(create, wrap = build => build()) {
  const references = []
  const container = mount(
    html.div(
      wrap(() =>
        html.div(
          range(1000).map(() => {
            const node = create()
            references.push(new WeakRef(node))
            return node
          }),
        ),
      ),
    ),
  )
  flush()
  return {
    references,
    container,
    remove: () => references.forEach(reference => void reference.deref().remove()),
  }
}

test.each(Object.entries(widgets))(
  "1,000 removed widgets with %s are collected",
  async (_, widget) => {
    const sources = longLivedSources()
    const { references, remove } = mountAndRemove(() => widget(sources))
    sources.state.value++
    flush()
    remove()
    // The browser holds the node that last had the focus.
    mount(html.input()).focus()
    await collectGarbage()
    expect([countAlive(references), sources.foreign.listeners.size, sources.watched]).toEqual([
      0,
      0,
      false,
    ])
  },
)

test("a state is left with no subscriber", async () => {
  const foreign = new Foreign(0)
  let runs = 0
  const state = from(foreign).map(() => ++runs)
  const { remove } = mountAndRemove(() => html.p(state))
  remove()
  await collectGarbage()
  foreign.value = 1
  flush()
  expect([runs, foreign.listeners.size]).toEqual([1, 0])
})

test("widgets removed by hand from a scope that lives on are collected", async () => {
  const sources = longLivedSources()
  const { references, remove } = mountAndRemove(
    () => widgets["map and computed"](sources),
    build => when(true, build),
  )
  remove()
  await collectGarbage()
  expect(countAlive(references)).toBe(0)
})

test("a bound node that only the document holds keeps updating after a collection", async () => {
  const sources = longLivedSources()
  const { state, foreign, signal, isSelected } = sources
  const seen = []
  mount(
    html.p(
      { title: state.map(value => value * 2), class: { on: isSelected(1) } },
      computed(() => state.map(String).value),
      from(foreign).map(String),
      () => signal.value,
      text(state),
      html.b(state),
      when(true, () => {
        effect(() => seen.push(state.value))
        return state.map(value => html.i(value, signal))
      }),
    ),
  )
  flush()
  await collectGarbage()
  state.value = foreign.value = signal.value = 1
  flush()
  const view = document.body.lastChild
  expect([view.title, view.className, view.textContent, seen]).toEqual([
    "2",
    "on",
    "1111111",
    [0, 1],
  ])
})

test("effects and listeners that nothing holds keep running", async () => {
  const { state, foreign, signal } = longLivedSources()
  const cell = observable(0)
  const seen = new Set()
  const note = name => value => value && seen.add(name)
  effect(() => note("state")(state.value))
  effect(() => note("signal")(signal.value))
  effect(() => void effect(() => note("nested")(cell.value)))
  effect(() => note("foreign")(from(foreign).value))
  cell.subscribe(note("cell"))
  cell.addEventListener("change", note("cell event"))
  cell.map(String).map(Number).addEventListener("change", note("map event"))
  selector(cell)(1).subscribe(note("selector"))
  property(state.values, "user").addEventListener("change", note("deep"))
  flush()
  await collectGarbage()
  cell.value = state.value = foreign.value = signal.value = state.values.user.name = 1
  flush()
  expect(seen.size).toBe(9)
})

test("a replaced array is not kept by the items that it shared", async () => {
  const state = new State({ list: [{}] })
  const references = range(20).map(() => {
    const list = [...state.values.list]
    state.values.list = list
    return new WeakRef(list)
  })
  await collectGarbage()
  expect([countAlive(references), state.values.list.length]).toEqual([1, 1])
})

test("keys that were looked up in vain, or removed, do not pile up", async () => {
  const { values } = new State({ cache: new Map() })
  const [wanted, seen] = ["wanted", []]
  const stop = signals.effect(() => void seen.push(values.cache.get(wanted)))
  const lookUp = count =>
    range(count).map(() => {
      const key = new Date()
      values.cache.has(key)
      return new WeakRef(key)
    })
  const missed = lookUp(5000)
  flush()
  const [removed] = lookUp(1)
  values.cache.set(removed.deref(), 1).delete(removed.deref())
  await collectGarbage()
  values.cache.set(wanted, 1)
  stop()
  expect([countAlive([...missed, removed]), seen.at(-1)]).toEqual([0, 1])
})
