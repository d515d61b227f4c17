// Hydrates random trees beside fresh renders. It needs no test runner, so it runs in each engine.
import fc from "fast-check"
import {
  boundary,
  createContext,
  each,
  eachBy,
  flush,
  fragment,
  given,
  html,
  hydrate,
  observable,
  svg,
  template,
  text,
  unsafeHTML,
  when,
} from "nyooom"
import { mount } from "./helpers.js"
import { outline, serve, watchDepartures } from "./hydration.js"

const word = fc.constantFrom("", "a", "ab", "b c", "<&>", "x")
const three = item => fc.tuple(item, item, item)
const slot = fc.nat(2)

/** All that a tree can read: three of each kind of value. */
const data = fc.record({
  words: three(word),
  flags: three(fc.boolean()),
  lists: three(fc.uniqueArray(fc.nat(5), { maxLength: 4 })),
})

const LEAVES = {
  words: ({ word }) => word,
  liveWords: ({ slot }, state) => state.words[slot],
  readWords: ({ slot }, state) => state.firstWords[slot],
  textNode: ({ slot }, state) => text(state.words[slot]),
  onlyChild: ({ slot }, state) => html.b(state.words[slot]),
  link: ({ slot, word }, state) =>
    html.a(
      { href: `#${word}`, title: state.firstWords[slot], ariaHidden: state.firstFlags[slot] },
      word,
    ),
  textOrElement: ({ slot }, state) => html.q(state.flags[slot].map(on => (on ? html.s("x") : "x"))),
  noscript: ({ word }) => html.noscript(html.b(word)),
  noscriptWords: ({ word }) => html.noscript(word),
  computedText: ({ slot }, state) => html.i(() => state.words[slot].value),
  markup: ({ word }) => unsafeHTML(`<u>raw</u>${word.length}`),
  innerHTML: ({ slot }, state) =>
    html.div({
      ".innerHTML": state.flags[slot].map(on => unsafeHTML(on ? "<u class=a>on</u>" : "off")),
    }),
  input: ({ slot }, state) => html.input({ value: state.words[slot] }),
  textarea: ({ slot }, state) => html.textarea({ value: state.words[slot] }),
  checkbox: ({ slot }, state) => html.input({ type: "checkbox", checked: state.flags[slot] }),
  select: ({ slot }, state) =>
    html.select(
      { value: state.words[slot] },
      ["", "a", "ab", "b c", "<&>", "x"].map(name => html.option(name)),
    ),
  picture: ({ slot }, state) =>
    svg.svg(
      { viewBox: "0 0 9 9" },
      each(state.lists[slot], r => svg.circle({ r, class: state.words[slot] })),
    ),
  table: ({ slot }, state) =>
    html.table(
      html.tbody(each(state.lists[slot], id => html.tr(html.td(id), html.td(state.words[slot])))),
    ),
}

const Card = template(slot =>
  html.article(
    { class: { on: slot(card => card.on) } },
    html.h2(slot(card => card.title)),
    slot(card => card.inside),
  ),
)
const Place = createContext("nowhere")

const BRANCHES = {
  div: (_, __, inside) => html.div(...inside()),
  styled: ({ slot, word }, state, inside) =>
    html.section(
      {
        class: ["card", { on: state.flags[slot] }],
        title: state.words[slot],
        hidden: state.firstFlags[slot],
        lang: word,
        style: { width: state.flags[slot].map(on => (on ? 5 : null)), color: "red" },
        dataset: { word: state.words[slot] },
      },
      inside(),
    ),
  readOnce: ({ slot }, state, inside) =>
    state.firstFlags[slot]
      ? html.div({ class: "a", id: "b" }, inside())
      : html.aside(html.div(inside())),
  details: ({ slot }, state, inside) => html.details({ open: state.flags[slot] }, inside()),
  initialised: (_, __, inside) =>
    html.div(
      element => element.append("!"),
      inside(),
      element => element.classList.add("ready"),
    ),
  shadow: (_, __, inside) => html.div({ shadowRoot: [inside(), html.slot()] }, "light"),
  custom: ({ slot }, state, inside) => html.notDefined({ title: state.firstWords[slot] }, inside()),
  fragment: (_, __, inside) => fragment(inside()),
  when: ({ slot }, state, inside) => when(state.flags[slot], inside, () => html.hr()),
  kept: ({ slot }, state, inside) => when(state.flags[slot], fragment(inside())),
  given: ({ slot }, state, inside) =>
    given(
      () => state.words[slot].value || null,
      word => [word, inside()],
    ),
  function:
    ({ slot }, state, inside) =>
    () =>
      state.flags[slot].value && inside(),
  onlyFunction: ({ slot }, state, inside) =>
    html.div(() => (state.flags[slot].value ? inside() : "none")),
  each: ({ slot }, state, inside) => each(state.lists[slot], id => html.div(id, inside())),
  eachBy: ({ slot }, state, inside) =>
    eachBy(
      state.lists[slot],
      id => `row ${id}`,
      (_, index) => [index, inside()],
    ),
  template: ({ slot }, state, inside) =>
    Card({ on: state.flags[slot], title: state.words[slot], inside: inside() }),
  provided: ({ word }, _, inside) => Place.provide(word, () => html.div(Place.use(), inside())),
  boundary: ({ slot }, state, inside) =>
    boundary(
      () => {
        const content = html.div(inside())
        if (state.firstFlags[slot]) throw new Error("broken")
        return content
      },
      () => html.div("fallback"),
    ),
}

const { tree } = fc.letrec(tie => ({
  tree: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.record({ kind: fc.constantFrom(...Object.keys(LEAVES)), slot, word }),
    {
      weight: 2,
      arbitrary: fc.record({
        kind: fc.constantFrom(...Object.keys(BRANCHES)),
        slot,
        word,
        children: fc.array(tie("tree"), { maxLength: 3 }),
      }),
    },
  ),
}))
const trees = fc.array(tree, { minLength: 1, maxLength: 4 })

function build(node, state) {
  const inside = () => node.children.map(child => build(child, state))
  return (LEAVES[node.kind] ?? BRANCHES[node.kind])(node, state, inside)
}

function createApp(nodes, first) {
  const state = { firstWords: first.words, firstFlags: first.flags }
  for (const kind in first) state[kind] = first[kind].map(value => observable(value))
  return {
    render: () => nodes.map(node => build(node, state)),
    update(next) {
      for (const kind in next)
        for (const [index, value] of next[kind].entries()) state[kind][index].value = value
      flush()
    },
  }
}

function expectEqual(actual, expected) {
  const [got, wanted] = [actual, expected].map(value => JSON.stringify(value))
  if (got !== wanted) throw new Error(`Expected ${wanted}\nbut got  ${got}`)
}

/** Hydrates the server's page beside a fresh render, and compares the two after each update. */
async function compare(nodes, onServer, inBrowser, updates) {
  const container = await serve(createApp(nodes, onServer).render)
  const departures = watchDepartures(container)
  const [hydrated, plain] = [createApp(nodes, inBrowser), createApp(nodes, inBrowser)]
  const stop = await hydrate(container, hydrated.render)
  const departed = departures()
  const fresh = mount(html.div(plain.render()))
  flush()
  expectEqual(outline(container), outline(fresh))
  for (const next of updates) {
    hydrated.update(next)
    plain.update(next)
    expectEqual(outline(container), outline(fresh))
  }
  stop()
  document.body.replaceChildren()
  return departed
}

const updates = fc.array(data, { minLength: 1, maxLength: 3 })

const PROPERTIES = {
  equal: fc.asyncProperty(trees, data, updates, async (nodes, both, updates) =>
    expectEqual(await compare(nodes, both, both, updates), []),
  ),
  different: fc.asyncProperty(trees, data, data, updates, async (...parameters) => {
    await compare(...parameters)
  }),
}

/** With "equal" data, also checks that no element leaves the page. Gives the failure's text, or null. */
export async function findFailure(kind, options) {
  const result = await fc.check(PROPERTIES[kind], options)
  return result.failed ? `${fc.defaultReportMessage(result)}\n${result.errorInstance}` : null
}
