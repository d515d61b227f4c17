import * as signals from "@preact/signals-core"
import {
  bind,
  component,
  connected,
  css,
  each,
  eachBy,
  effect,
  flush,
  from,
  html,
  observable,
  onCleanup,
  property,
  State,
  StoredState,
  selector,
  svg,
  template,
  text,
  unsafeHTML,
  when,
} from "nyooom"
import { renderToString } from "nyooom/server"
import { expect, test, vi } from "vitest"
import { collectGarbage, Foreign, range } from "../../support/helpers.js"

test("renders every kind of child with current values, and changes no global", () => {
  const globals = Object.getOwnPropertyNames(globalThis)
  const state = new State({ value: 1, list: [{ id: 1 }] })
  state.value++
  const Row = template(slot => html.li(slot(item => property(item, "id"))))
  const markup = renderToString(() => [
    html.p(
      { class: { on: state }, style: { top: state }, hidden: true },
      state,
      text`!${state}`,
      () => state.value,
      html.br,
    ),
    when(state, () =>
      html.ul(
        each(state.values.list, Row),
        eachBy([7], String, item => item),
      ),
    ),
    bind(html.b)("bound"),
    unsafeHTML("<hr>"),
    html.style(css({ "a > b": { top: state } })),
  ])
  expect(markup).toBe(
    '<p class="on" style="top: 2px;" hidden="">2!22<br></p><ul><li>1</li>7</ul><b>bound</b><hr><style>a > b{top:2px;}</style>',
  )
  expect(Object.getOwnPropertyNames(globalThis)).toEqual(globals)
  expect(() => html.p()).toThrow(/inside renderToString/)
})

test("adds a doctype when the root is html", () => {
  expect(renderToString(() => html.html(html.body()))).toBe(
    "<!DOCTYPE html><html><body></body></html>",
  )
})

test("runs no listener, initialiser or effect, but does run cleanups", () => {
  const [never, cleanup] = [vi.fn(), vi.fn()]
  component("on-server", never)
  const markup = renderToString(() => {
    effect(never)
    onCleanup(cleanup)
    return html.input({ click: never, focus: true }, _ => never(), connected(never))
  })
  flush()
  expect([markup, never.mock.calls.length, cleanup.mock.calls.length]).toEqual(["<input>", 0, 1])
})

test.each([
  [() => html.p({ title: '"><&' }, "<b>&"), '<p title="&quot;&gt;&lt;&amp;">&lt;b&gt;&amp;</p>'],
  [
    () => html.script('"</scr', 'IPT><!--" < 1'),
    '<script>"\\u003c/scrIPT>\\u003c!--" < 1</script>',
  ],
  [() => html.style('a{content:"</style>"}'), '<style>a{content:"\\3c /style>"}</style>'],
  [
    () => html.noscript(html.style("</noscript><img>")),
    "<noscript><style>\\3c /noscript>\\3c img></style></noscript>",
  ],
  [
    () => svg.svg(html.style("<img>"), svg.style("<img>")),
    "<svg><style>\\3c img></style><style>&lt;img&gt;</style></svg>",
  ],
  [() => html.textarea("</textarea>"), "<textarea>&lt;/textarea&gt;</textarea>"],
  [
    () => html.p({ style: { color: "red; top: 0", "a;b": 1, top: 1 } }),
    '<p style="top: 1px;"></p>',
  ],
  [() => html.a({ ".id": "a", ".innerHTML": unsafeHTML("<b>") }), '<a id="a"><b></a>'],
  [() => html.myList({ items: [1], label: "a" }), '<my-list label="a"></my-list>'],
])("text stays text (%#)", (render, expected) => {
  expect(renderToString(render)).toBe(expected)
})

test("bad names and unsafe values are refused, by name", () => {
  for (const [render, message] of [
    [() => html["a><b"](), /"a><b" is not a valid tag name/],
    [() => svg["1"](), /"1" is not a valid tag name/],
    [() => html.p({ 'a"b': 1 }), /^html\.p: "a"b" cannot be set/],
    [() => html.p({ "a b": "c" }), /^html\.p: "a b" cannot be set/],
    [() => html.a({ href: "javascript:void 0" }), /^html\.a: "href"/],
    [() => html.a({ onclick: "void 0" }), /^html\.a: "onclick"/],
    [() => html.p({ ".localName": "script" }), /localName/],
    ["markup", /^renderToString: got a string/],
  ]) {
    expect(() => renderToString(render)).toThrow(message)
  }
  expect(renderToString(() => "still works")).toBe("still works")
})

test("a write and a flush during a render leave the server's own effects working", () => {
  const [count, seen] = [observable(0), []]
  const isThree = selector(count)(3)
  effect(() => seen.push([count.value, isThree.value]))
  renderToString(() => [count.value++, flush()])
  flush()
  count.value = 3
  flush()
  expect(seen).toEqual([
    [0, false],
    [1, false],
    [3, true],
  ])
})

test("a computed that makes nodes is current in each request", () => {
  const count = observable(1)
  const view = observable(true).map(() => html.b(count))
  expect(renderToString(() => view)).toBe("<b>1</b>")
  count.value++
  expect(renderToString(() => view)).toBe("<b>2</b>")
})

test("10,000 renders against one long-lived state leave no subscriber and a flat heap", async () => {
  const [state, foreign, watched] = [new State({ value: 0, list: [1, 2] }), new Foreign(0), vi.fn()]
  const signal = signals.signal(0, { watched })
  const isSelected = selector(foreign)
  const App = () =>
    html.p(
      { title: state, class: { on: isSelected(1).map(Boolean) } },
      foreign,
      signal,
      from(foreign).map(String),
      () => state.value,
      each(state.values.list, html.b),
      new StoredState({ value: 0 }),
    )
  async function heapAfter(renders) {
    for (const _ of range(renders)) renderToString(App)
    expect([foreign.listeners.size, watched.mock.calls.length]).toEqual([0, 0])
    await collectGarbage()
    return process.memoryUsage().heapUsed
  }
  await heapAfter(10_000)
  const warm = await heapAfter(10_000)
  // In bytes for each render. The smallest thing that one could leave behind is larger.
  expect(((await heapAfter(10_000)) - warm) / 10_000).toBeLessThan(40)
})

test("two requests never see each other's StoredState", () => {
  const App = () => {
    const visits = new StoredState({ value: 0 })
    visits.value++
    flush()
    return visits
  }
  expect([renderToString(App), renderToString(App)]).toEqual(["1", "1"])
})

test("a style keeps its fallbacks, in order", () => {
  expect(renderToString(() => html.p({ style: "width:10px;width:-moz-available" }))).toBe(
    '<p style="width: 10px; width: -moz-available;"></p>',
  )
})

test.each([" ", "url( ", "\\ ", "(", "!"])("a style value of 200,000 times %j ends", piece => {
  const long = `a${piece.repeat(200_000)}b`
  expect(renderToString(() => html.p({ style: { top: 0, "--v": long } }))).toMatch(/^<p style="top/)
})

test("false is written out for a prop whose default is true", () => {
  component("server-panel", () => {}, { props: { isOpen: true, wide: false } })
  expect(renderToString(() => html.serverPanel({ isOpen: false, wide: false }))).toBe(
    '<server-panel isopen="false"></server-panel>',
  )
})
