import {
  boundary,
  component,
  connected,
  createContext,
  each,
  eachBy,
  effect,
  flush,
  fragment,
  html,
  hydrate,
  lazy,
  observable,
  resource,
  text,
  unsafeHTML,
  when,
} from "nyooom"
import { renderToString } from "nyooom/server"
import { describe, expect, test, vi } from "vitest"
import {
  collectGarbage,
  countAlive,
  markup,
  mount,
  range,
  recordMutations,
  takeErrors,
} from "../../support/helpers.js"
import { elementsIn, outline, serve, watchDepartures } from "../../support/hydration.js"

const { b, button, div, h1, input, li, p, ul } = html

function expectFresh(container, render) {
  const fresh = mount(div(render()))
  flush()
  expect(outline(container)).toEqual(outline(fresh))
  fresh.remove()
}

/** Serves one version of an app and hydrates another. Gives the server's elements that left. */
async function hydrateAs(App, onServer, inBrowser, act = () => {}) {
  const container = await serve(() => App(onServer))
  const served = elementsIn(container)
  act(container)
  const departures = watchDepartures(container)
  const stop = await hydrate(container, () => App(inBrowser))
  return { container, served, stop, departed: departures() }
}

test("generators return the server's elements, live until the app is stopped", async () => {
  const [count, seen] = [observable(0), []]
  let made
  const App = () => {
    effect(() => void seen.push(count.value))
    made = button(
      { click: () => count.value++ },
      connected(() => seen.push("in")),
      "Count: ",
      count,
    )
    return made
  }
  const { container, served, stop } = await hydrateAs(App)
  expect(made).toBe(served[0])
  made.click()
  flush()
  stop()
  made.click()
  flush()
  expect([markup(container), seen]).toEqual(["<button>Count: 1</button>", [0, "in", 1]])
})

test("a page that is right already has only its marks taken off", async () => {
  const App = () =>
    div(
      { class: "a", title: observable("t") },
      p(observable("live")),
      html.img({ alt: "", ".src": "data:," }),
      html.iframe({ srcdoc: unsafeHTML("<b>") }),
    )
  const container = await serve(App)
  const mutations = recordMutations(container)
  await hydrate(container, App)
  // For the time of the render, a comment marks the end of the server's nodes.
  const changes = mutations().map(
    record => record.attributeName ?? (record.addedNodes[0] ?? record.removedNodes[0]).nodeName,
  )
  expect(changes.filter(name => name !== "data-ny")).toEqual(["#comment", "#comment"])
})

test("what the app itself appends to the container stays", async () => {
  const container = await serve(() => p("page"))
  await hydrate(container, () => {
    effect(() => container.append(html.aside("overlay")))
    return p("page")
  })
  expect(markup(container)).toBe("<p>page</p><aside>overlay</aside>")
})

test.each([
  ["an effect", () => void effect(() => html.main())],
  ["an initialiser", () => div(_ => void html.main())],
])("elements made in %s, which no server runs, displace none", async (_, makeOne) => {
  const Theme = createContext()
  const App = () => [makeOne(), Theme.provide("dark", () => html.main(html.video()))]
  const { container, departed } = await hydrateAs(App)
  expect(departed).toEqual([])
  expectFresh(container, App)
})

test.each([
  ["a null in a dataset", state => div({ dataset: { state, kept: "" } }), "open", null],
  [
    "a live null in a dataset",
    state => div({ dataset: { state: observable(state) } }),
    "open",
    null,
  ],
  ["a live dataset", dataset => div({ dataset: observable(dataset) }), { state: "open" }, null],
  ["a textarea with no value", value => html.textarea({ value }, "Hello"), undefined, undefined],
  ["an output with no value", value => html.output({ value }, "3"), null, null],
  ["a customised textarea", words => html.textarea({ is: "auto-grow" }, words), "Hi", "Hi"],
  ["a form with a field named muted", name => html.form(input({ name })), "muted", "muted"],
  ["a noscript of text", words => html.noscript(words), "a & b", "a & b"],
])("%s ends as in a fresh render", async (_, App, onServer, inBrowser) => {
  expectFresh((await hydrateAs(App, onServer, inBrowser)).container, () => App(inBrowser))
})

test("a flush during the render leaves nothing stale", async () => {
  function App() {
    const [isBold, rows] = [observable(true), observable([1, 2])]
    const view = [when(isBold, b, html.i), each(rows, row => p(row))]
    isBold.value = false
    rows.value = [2, 3]
    flush()
    return view
  }
  expectFresh((await hydrateAs(App)).container, App)
})

describe("a difference disturbs only its own part", () => {
  const Row = id => li(b(id), input())
  const rows = ids => ids.map(id => ({ id }))
  test.each([
    ["a row in front", ids => ul(each(ids, Row)), [1, 2], [0, 1, 2], 0],
    ["a row less", ids => ul(each(ids, Row)), ["a", "b", "c"], ["b", "c"], 1],
    ["the first row last", ids => ul(each(ids, Row)), range(9), [...range(9).slice(1), 0], 1],
    ["items with an id", ids => ul(each(rows(ids), ({ id }) => Row(id))), [1, 2], [0, 1, 2], 0],
    ["keys", ids => ul(eachBy(rows(ids), "id", item => Row(item.value.id))), ["x"], ["w", "x"], 0],
    [
      "a branch before another",
      on =>
        div(
          when(on, () => b("x")),
          when(true, () => b("y")),
        ),
      false,
      true,
      0,
    ],
    [
      "a function before another",
      on =>
        div(
          () => on && b("x"),
          () => b("y"),
        ),
      false,
      true,
      0,
    ],
    ["an element of another kind", on => div(on && h1("x"), p("y")), false, true, 0],
  ])("%s", async (_, App, onServer, inBrowser, departures) => {
    const container = await serve(() => App(onServer))
    const texts = new Map(
      [...container.querySelectorAll("b, p")].map(one => [one, one.textContent]),
    )
    const departed = watchDepartures(container)
    await hydrate(container, () => App(inBrowser))
    expect(departed()).toHaveLength(departures)
    for (const [element, before] of texts) expect(element.textContent).toBe(before)
    expectFresh(container, () => App(inBrowser))
  })
})

describe("markup that is not as it was sent ends as a right page", () => {
  const title = observable("Title")
  function App() {
    const data = resource(() => "loaded", { key: "data" })
    return div(
      { class: "app" },
      h1(title),
      ul(each(["a", "b"], name => li(name, input({ name })))),
      p(data),
    )
  }
  test.each([
    ["no marks", () => renderToString(App)],
    ["nothing", () => ""],
    ["white space and comments", body => `\n <!-- hello -->${body.replaceAll("><li", ">\n<li")}\n`],
    [
      "an extension's nodes",
      body => body.replaceAll("<input", '<x-icon></x-icon><input data-filled="1"'),
    ],
    ["a translation", body => body.replace("Title", "<font>Titel</font>")],
    ["a wrapper", body => `<center>${body}</center>`],
    ["half of it", body => body.slice(0, body.length / 2)],
    ["all twice", body => body + body],
    ["other tags", body => body.replaceAll("ul", "ol")],
    ["one mark for all", body => body.replace(/data-ny="[^"]+"/g, 'data-ny="0"')],
    ["strange marks", body => body.replace(/data-ny="[^"]+"/g, 'data-ny="/__proto__/ = x"')],
    ["damaged data", body => body.replace('"results"', '"results')],
    ["data of another shape", body => body.replace(/{"results.*}/, '{"results":7,"lazy":"many"}')],
    ["an unknown tag in the data", body => body.replace(':"loaded"', ':{"$nyooom":"what"}')],
  ])("%s", async (_, change) => {
    const container = await serve(App, change)
    const stop = await hydrate(container, App)
    await expect
      .poll(() => markup(container))
      .toBe(
        '<div class="app"><h1>Title</h1><ul><li>a<input name="a"></li><li>b<input name="b"></li></ul><p>loaded</p></div>',
      )
    stop()
  })
})

test.each([
  [
    "rows with no tbody",
    () => html.table(each([1, 2], id => html.tr(html.td(input({ name: id }))))),
  ],
  ["cells with no row", () => html.table(html.col(), html.td(input()))],
  ["a div in a p", () => p("a", div(input()), "b")],
  ["a link in a link", () => html.a(div(html.a(input())))],
  ["a div in a table", () => html.table(div(input()))],
  ["a template", () => div(html.template(p("a", b(observable("b")))), input())],
  [
    "a form whose fields hide its members",
    () =>
      html.form(
        { id: "f" },
        observable("a"),
        [
          "firstChild",
          "getAttribute",
          "remove",
          "localName",
          "nodeType",
          "insertBefore",
          "shadowRoot",
          "nextElementSibling",
        ].map(name => input({ name })),
      ),
  ],
  ["an iterator", () => div(new Set([input(), "a"]).values(), [{ class: "x" }])],
])("%s keeps its field, with the focus and the text", async (_, App) => {
  const container = await serve(App)
  const field = container.querySelector("input")
  field.focus()
  field.value = "typed"
  await hydrate(container, App)
  expect([document.activeElement === field, field.value]).toEqual([true, "typed"])
  expect(container.innerHTML).toBe(div(App()).innerHTML)
})

test("nodes that the app holds are the ones in the page", async () => {
  let held
  const shown = observable(true)
  const App = () => {
    held = { words: text("b"), group: fragment(b("one"), "two") }
    return div("a", held.words, when(shown, held.group))
  }
  const { container, served } = await hydrateAs(App)
  held.words.data = "B"
  for (const value of [false, true]) {
    shown.value = value
    flush()
  }
  expect([markup(container), served[1].isConnected]).toEqual(["<div>aB<b>one</b>two</div>", true])
})

test("elements that are put together by hand end in the right place", async () => {
  const App = () => {
    const list = ul()
    list.append(
      li("a"),
      each(["b"], name => li(name)),
    )
    return list
  }
  const { container } = await hydrateAs(App)
  expect(markup(container)).toBe("<ul><li>a</li><li>b</li></ul>")
})

test("a shadow root that only the server has hides nothing", async () => {
  const { served } = await hydrateAs(
    on => div({ shadowRoot: on ? b("server") : null }, p("light")),
    true,
    false,
  )
  expect([served[0].shadowRoot.textContent, served[0].firstChild.checkVisibility()]).toEqual([
    "",
    true,
  ])
})

describe("entries", () => {
  test("one stays with its row when the list differs", async () => {
    const notes = { a: observable(""), b: observable("") }
    const App = names => each(names, name => input({ value: notes[name] }))
    await hydrateAs(App, ["b"], ["a", "b"], container => (container.firstChild.value = "typed"))
    expect([notes.a.value, notes.b.value]).toEqual(["", "typed"])
  })

  test("one does not go to a field that has become another", async () => {
    const value = observable("own")
    const { served } = await hydrateAs(
      type => input({ type, value }),
      "password",
      "text",
      container => (container.firstChild.value = "secret"),
    )
    expect([value.value, served[0].value]).toEqual(["own", "own"])
  })

  test("a setter has its say, and the field follows later writes", async () => {
    const value = observable("")
    const App = () => input({ value, input: () => (value.value = value.value.toUpperCase()) })
    const { served } = await hydrateAs(
      App,
      0,
      0,
      container => (container.firstChild.value = "oslo"),
    )
    expect(served[0].value).toBe("OSLO")
    value.value = "Bergen"
    flush()
    expect(served[0].value).toBe("Bergen")
  })

  test("files, several choices, a closed details and an opened dialog arrive", async () => {
    const [files, sizes, open, modal] = [[], [], true, false].map(value => observable(value))
    const App = () => [
      input({ type: "file", files }),
      html.select(
        { multiple: true, value: sizes },
        ["s", "m", "l"].map(size => html.option(size)),
      ),
      html.details({ open }),
      html.dialog({ modal }),
    ]
    const { container } = await hydrateAs(
      App,
      0,
      0,
      ({ children: [picker, select, details, dialog] }) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([], "a.txt"))
        picker.files = transfer.files
        select[0].selected = select[2].selected = true
        details.open = false
        dialog.showModal()
      },
    )
    expect([files.value.map(file => file.name), sizes.value, open.value, modal.value]).toEqual([
      ["a.txt"],
      ["s", "l"],
      false,
      true,
    ])
    expect(container.lastChild.matches(":modal")).toBe(true)
  })

  test.each([
    ["a child", words => words],
    ["a property", words => ({ ".textContent": words })],
  ])("text in an editable element stays, where it is %s", async (_, toArgument) => {
    const words = observable("a")
    const App = () =>
      div(
        { contenteditable: true, input: event => (words.value = event.target.textContent) },
        toArgument(words),
      )
    const { served } = await hydrateAs(App, 0, 0, container =>
      container.firstChild.firstChild.appendData("b"),
    )
    expect([words.value, served[0].textContent]).toEqual(["ab", "ab"])
    words.value = "c"
    flush()
    expect(served[0].textContent).toBe("c")
  })

  test("an editable element with markup counts as edited only if it was", async () => {
    const content = unsafeHTML('<p title="a>b">x &amp;&nbsp;&#233;&#x1F600;<!-- c -->\r\n1 < 2</p>')
    const heard = vi.fn()
    const App = () => div({ contenteditable: true, ".innerHTML": content, input: heard })
    await hydrateAs(App)
    expect(heard).not.toHaveBeenCalled()
    const { served } = await hydrateAs(App, 0, 0, container =>
      container.querySelector("p").append("!"),
    )
    expect([heard.mock.calls.length, served[0].textContent.at(-1)]).toEqual([1, "!"])
  })

  test("events are like the browser's own: input leaves a shadow root, and toggle has a state", async () => {
    const heard = []
    const App = () => [
      div({ shadowRoot: input(), input: () => heard.push("input") }),
      html.details({ toggle: event => event.isTrusted || heard.push(event.newState) }),
    ]
    await hydrateAs(App, 0, 0, ({ children: [host, details] }) => {
      host.shadowRoot.firstChild.value = "typed"
      details.open = true
    })
    expect(heard).toEqual(["input", "open"])
  })

  test("the user's focus wins over the app's", async () => {
    const { served } = await hydrateAs(
      () => [input({ focus: true }), input()],
      0,
      0,
      container => container.lastChild.focus(),
    )
    expect(document.activeElement).toBe(served[1])
  })
})

describe("custom elements", () => {
  test("a component keeps what it has rendered, after the server's children", async () => {
    const render = vi.fn(props => b(props.label))
    component("kept-card", render, { props: { label: "" } })
    const label = observable("one")
    const { container, departed } = await hydrateAs(() =>
      html.keptCard({ label }, "Text ", label, p()),
    )
    label.value = "two"
    flush()
    expect([markup(container), departed, render.mock.calls.length]).toEqual([
      '<kept-card label="two">Text two<p></p><b>two</b></kept-card>',
      [],
      1,
    ])
  })

  test("a component gets its context and the props that markup cannot hold", async () => {
    const Place = createContext("nowhere")
    component("placed-card", () => Place.use(), { shadow: true })
    component("listing-card", props => props.items.value.join(), { props: { items: [] } })
    const { served } = await hydrateAs(() => [
      Place.provide("Oslo", html.placedCard),
      html.listingCard({ items: [1, 2] }),
    ])
    expect([served[0].shadowRoot.textContent, served[1].textContent]).toEqual(["Oslo", "1,2"])
  })

  test("another library's element keeps its own attributes and children", async () => {
    customElements.define(
      "foreign-badge",
      class extends HTMLElement {
        connectedCallback() {
          this.role = "status"
          this.textContent = "own"
        }
      },
    )
    const { container } = await hydrateAs(
      on => html.foreignBadge(on && { title: "server" }),
      true,
      false,
    )
    expect(markup(container)).toBe('<foreign-badge role="status">own</foreign-badge>')
  })
})

describe("loads", () => {
  test("a source that the render itself sets starts from the sent result too", async () => {
    const load = vi.fn(async id => id * 2)
    function App() {
      const id = observable(null)
      const doubled = resource(id, load, { key: "doubled" })
      id.value = 4
      return p(doubled)
    }
    const { container } = await hydrateAs(App)
    expect([markup(container), load.mock.calls.length]).toEqual(["<p>8</p>", 1])
  })

  test("a keyed resource starts from the sent result, once", async () => {
    const sent = { when: new Date(5), tags: new Set(["a"]), big: 1n, none: undefined }
    const load = vi.fn(async () => sent)
    const [id, shown, seen] = [observable(1), observable(true), []]
    function Item() {
      const item = resource(id, load, { key: "item" })
      seen.push([item.value, item.loading.value])
    }
    const container = await serve(() => when(shown, Item))
    seen.length = 0
    await hydrate(container, () => when(shown, Item))
    expect([seen, load.mock.calls.length]).toEqual([[[sent, false]], 1])
    for (const value of [false, true]) {
      shown.value = value
      flush()
    }
    expect([seen[1], load.mock.calls.length]).toEqual([[undefined, true], 2])
  })

  test.each([
    ["that failed", { key: "a" }, 1, () => Promise.reject(new Error("no"))],
    ["with another input", { key: "a" }, 2, () => "server"],
    ["without a key", {}, 1, () => "server"],
  ])("a resource %s loads in the browser", async (_, options, input, onServer) => {
    const App = ([input, load]) => p(resource(() => input, load, options))
    const { container } = await hydrateAs(App, [1, onServer], [input, () => "browser"])
    await expect.poll(() => container.textContent).toBe("browser")
  })

  test("the server's page stays until lazy code has come, also code that this asks for", async () => {
    const [name, effects] = [observable(""), vi.fn()]
    function createApp(wait) {
      const Inner = lazy(() => wait().then(() => () => input({ value: name })), "Loading")
      const Outer = lazy(() => wait().then(() => () => p(Inner())), "Loading")
      return () => {
        effect(effects)
        return div(Outer())
      }
    }
    const container = await serve(createApp(async () => {}))
    const [departures, mutations, gates] = [
      watchDepartures(container),
      recordMutations(container),
      [],
    ]
    const done = hydrate(
      container,
      createApp(() => new Promise(resolve => gates.push(resolve))),
    )
    for (const count of [1, 2]) {
      await expect.poll(() => gates.length).toBe(count)
      expect(mutations()).toEqual([])
      container.querySelector("input").value += "a"
      gates.at(-1)()
    }
    await done
    expect([name.value, departures(), effects.mock.calls.length]).toEqual(["aa", [], 1])
  })

  test("lazy code that fails to come goes to the boundary", async () => {
    const fail = vi.fn(() => Promise.reject(new Error("offline")))
    const App = Page =>
      div(
        h1("Shell"),
        boundary(Page, error => p(error.message)),
      )
    const { container } = await hydrateAs(
      App,
      lazy(async () => () => p("Page")),
      lazy(fail, "Loading"),
    )
    expect([markup(container), fail.mock.calls.length]).toEqual([
      "<div><h1>Shell</h1><p>offline</p></div>",
      1,
    ])
  })
})

test("an error rejects, and leaves the page and the generators usable", async () => {
  const container = await serve(() => div(input()))
  const field = container.querySelector("input")
  field.value = "typed"
  const cleanup = vi.fn()
  const Broken = () => {
    effect(() => cleanup)
    each([1], () => input())
    throw new Error("broken")
  }
  await expect(hydrate(container, Broken)).rejects.toThrow("broken")
  field.value += "!"
  expect([field.isConnected, field.value, cleanup.mock.calls.length, div().isConnected]).toEqual([
    true,
    "typed!",
    1,
    false,
  ])
})

test("a live child's error is reported, as in a fresh render", async () => {
  const broken = observable(false)
  const App = () => p(() => (broken.value ? JSON.parse("{") : "fine"))
  const container = await serve(App)
  broken.value = true
  await hydrate(container, App)
  expect([markup(container), takeErrors().length]).toEqual(["<p></p>", 1])
})

test("an only child that throws leaves none of the server's text", async () => {
  const json = observable('"fine"')
  const App = () => p(json.map(JSON.parse))
  const container = await serve(App)
  json.value = "{"
  await hydrate(container, App)
  expect([markup(container), takeErrors().length]).toEqual(["<p></p>", 1])
})

test("the selection is looked at no more often for many text nodes than for one", async () => {
  // In Chromium, each look lays the page out again.
  const looks = []
  for (const count of [1, 20]) {
    const App = () => range(count).map(index => p(text(observable(index))))
    const container = await serve(App)
    getSelection().removeAllRanges()
    const spy = vi.spyOn(document, "getSelection")
    await hydrate(container, App)
    looks.push(spy.mock.calls.length)
    spy.mockRestore()
  }
  expect(looks[1]).toBe(looks[0])
})

test("a selection in text that differs is no failure", async () => {
  const { container } = await hydrateAs(
    name => p("Hello, ", observable(name)),
    "Augusta",
    "Al",
    ({ firstChild: { firstChild: words } }) => getSelection().setBaseAndExtent(words, 2, words, 13),
  )
  expect(container.textContent).toBe("Hello, Al")
})

test("nothing inside a noscript enters the page", async () => {
  const App = () => html.noscript(html.iframe({ src: "about:blank" }))
  const container = await serve(App)
  const mutations = recordMutations(container)
  await hydrate(container, App)
  const added = mutations().flatMap(record => [...record.addedNodes])
  expect(added.filter(node => node.nodeType === 1)).toEqual([])
  expectFresh(container, App)
})

test("wrong arguments are named", async () => {
  await expect(hydrate(null, div)).rejects.toThrow("hydrate: argument 1 is null")
  await expect(hydrate(document, div)).rejects.toThrow("hydrate: argument 1 is a")
  await expect(hydrate(div(), div())).rejects.toThrow(
    /hydrate: argument 2: expected a function, but got an? HTMLDivElement/,
  )
})

test("rows that go after hydration are collected", async () => {
  const ids = observable(range(20))
  const App = () => ul(each(ids, id => li(b(observable(id)))))
  const container = await serve(App)
  const stop = await hydrate(container, App)
  const rows = [...container.firstChild.children].map(row => new WeakRef(row))
  ids.value = []
  flush()
  await collectGarbage()
  expect(countAlive(rows)).toBe(0)
  stop()
})
