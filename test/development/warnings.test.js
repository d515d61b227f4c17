import { signal } from "@preact/signals-core"
import {
  boundary,
  computed,
  effect,
  flush,
  given,
  html,
  MemoryStorage,
  observable,
  onCleanup,
  State,
  StoredState,
  scoped,
  svg,
  template,
  untracked,
  when,
} from "nyooom"
import { beforeEach, describe, expect, test, vi } from "vitest"
import { Foreign, takeErrors } from "../support/helpers.js"
import { otherCopy } from "../support/other-signals.js"

let warnings

beforeEach(() => {
  warnings = []
  vi.spyOn(console, "warn").mockImplementation(text => warnings.push(text))
})

const nothing = () => {}

function change(build) {
  const source = observable({ name: "a" })
  const view = html.p(build(source))
  source.value = { name: "b" }
  flush()
  return view
}

function type(field) {
  field.value = "12"
  field.dispatchEvent(new Event("input"))
}

function editHeldItem(item) {
  const storage = new MemoryStorage()
  const [mine, theirs] = [0, 1].map(() => new StoredState({ list: [item] }, { storage }).values)
  const [held] = mine.list
  theirs.list[0].n++
  flush()
  held.n++
}

const converting = convert => {
  const stored = observable(1)
  return computed({ get: () => stored.value, set: text => (stored.value = convert(text)) })
}

/** Each has its message, the mistakes, and the near misses. */
const MISTAKES = {
  "a function under an attribute": [
    /is a function, so it listens/,
    [
      ...[
        "disabled",
        "title",
        "ariaLabel",
        "aria-expanded",
        "dataId",
        "ref",
        "value",
        "tabindex",
      ].map(key => () => html.button({ [key]: nothing })),
      () => svg.circle({ fill: nothing }),
      () => template(slot => html.p({ lang: slot(() => nothing) }))(),
    ],
    () => [
      html.input({
        select: nothing,
        focus: nothing,
        focusin: nothing,
        onKeyDown: nothing,
        itemAdded: nothing,
        remove: nothing,
      }),
      html.dialog({ close: nothing, toggle: nothing, title: computed(String) }),
      html.myMenu({ open: nothing, ".title": nothing }),
    ],
  ],
  "onCleanup with no scope": [
    /no scope/,
    [() => onCleanup(nothing)],
    () => effect(() => scoped(() => onCleanup(nothing))())(),
  ],
  "a component that is taken for an initialiser": [
    /ended up nowhere/,
    [() => html.div(props => html.p(props.id)), () => html.div(props => [html.p(props.id)])],
    () =>
      html.div(
        element => element,
        element => element.appendChild(html.p()),
        element => element.attachShadow({ mode: "open" }),
        () => html.p(),
      ),
  ],
  "a deep object as an argument": [
    /fields became attributes/,
    [() => html.div(new State({ user: { name: "a" } }).values.user)],
    () => {
      const { style, list } = new State({ style: { top: 0 }, list: [1] }).values
      html.div({ style }, { ...style }, list)
    },
  ],
  "a branch that goes stale": [
    /shows an old value/,
    [
      () => change(source => when(source, () => source.value.name)),
      () => change(source => given(source, user => user.value.name)),
    ],
    () => {
      change(source =>
        when(source, () => [
          source.peek().name,
          untracked(() => source.value.name),
          html.b(() => source.value.name),
        ]),
      )
      change(source =>
        when(
          () => source.value.name === "a",
          () => source.value.name,
        ),
      )
    },
  ],
  "a signal of another copy of signals-core": [
    /another copy of @preact\/signals-core/,
    [() => html.p(otherCopy.signal(1)), () => html.p({ title: otherCopy.computed(() => "a") })],
    () => html.p(signal(1), new Foreign(1)),
  ],
  "a text field bound to a number": [
    /bound to a number/,
    [
      () => html.input({ value: observable(1) }),
      () => type(html.textarea({ value: observable(1) })),
      () => type(html.input({ value: converting(String) })),
    ],
    () => [
      type(html.input({ value: observable(1), type: "number" })),
      type(html.input({ value: converting(Number) })),
      html.input({ value: observable(1).map(Number) }),
      html.input({ value: observable(1), type: "radio" }),
    ],
  ],
  "a write to an item that was replaced": [
    /this write is not saved/,
    [() => editHeldItem({ n: 0 })],
    () => editHeldItem({ id: 1, n: 0 }),
  ],
}

describe.each(Object.entries(MISTAKES))("%s", (_, [message, mistakes, nearMiss]) => {
  test.each(mistakes)("is warned of once, with its place (%#)", mistake => {
    for (const _ of [1, 2]) {
      mistake()
      flush()
    }
    expect(warnings).toEqual([expect.stringMatching(message)])
    expect(warnings[0]).toMatch(/\n {4}at \S+warnings\.test\.js\S*:\d+:\d+$/)
  })

  test("has near misses that are left alone", () => {
    nearMiss()
    flush()
    expect(warnings).toEqual([])
  })
})

test("an error says where its binding was made, unless a boundary has caught it", () => {
  const errors = []
  vi.spyOn(globalThis, "reportError").mockImplementation(error => errors.push(error))
  const failing = source => source.map(({ name }) => name === "b" && JSON.parse("{"))
  change(source => boundary(() => failing(source), String))
  expect(warnings).toEqual([])
  change(failing)
  expect([errors[0].stack, warnings]).toEqual([
    expect.stringMatching(/was made at \S+warnings\.test\.js/),
    [expect.stringMatching(/has thrown.*warnings\.test\.js/s)],
  ])
})

test.each([
  ["an effect", state => effect(() => state.value++)],
  ["a listener", state => state.addEventListener("change", () => state.value++)],
])("a feedback loop says where %s was made", (_, loop) => {
  const state = new State({ value: 0 })
  loop(state)
  state.value++
  flush()
  expect(takeErrors()).toEqual([
    expect.stringMatching(/feedback loop.*made at \S+warnings\.test\.js/),
  ])
})
