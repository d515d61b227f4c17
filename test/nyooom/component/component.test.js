import {
  component,
  connected,
  dispose,
  effect,
  flush,
  html,
  observable,
  onCleanup,
  template,
  when,
} from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { Foreign, mount, nextTask, takeErrors } from "../../support/helpers.js"

let count = 0
const freshTag = () => `test-element${++count}`

function fromMarkup(markup) {
  const holder = html.div()
  holder.innerHTML = markup
  return mount(holder).firstChild
}

const props = { count: 0, maxCount: 1, label: "none", open: false, items: [], user: null }
const showAll = all => () => JSON.stringify(Object.values(all).map(prop => prop.value))

describe("component", () => {
  const Shown = component("all-props", showAll, { props })

  test("works from markup, a generator, a template and createElement", () => {
    const attributes = { count: 2, maxCount: 3, label: "a", open: true, items: [1] }
    const elements = [
      fromMarkup('<all-props count="2" max-count="3" label="a" open items="[1]"></all-props>'),
      mount(html.allProps(attributes)),
      mount(template(() => html.allProps(attributes))()),
      mount(Object.assign(document.createElement("all-props"), attributes)),
    ]
    for (const element of elements) {
      expect([
        element instanceof Shown,
        element.textContent,
        element.getAttribute("max-count"),
      ]).toEqual([true, '[2,3,"a",true,[1],null]', "3"])
    }
  })

  test("takes arrays, objects and Observables by identity, and shares no default", () => {
    const [items, user] = [[1], observable({ name: "a" })]
    const element = html.allProps({ items, user })
    user.value = { name: "b" }
    flush()
    expect(element.items).toBe(items)
    expect(element.user).toBe(user.value)
    new Shown().items.push(1)
    expect(new Shown().items).toEqual([])
  })

  test("follows attributes, and goes back to the default without one", () => {
    const element = fromMarkup('<all-props count="2" open></all-props>')
    element.removeAttribute("count")
    element.removeAttribute("open")
    element.setAttribute("label", "5")
    flush()
    expect(element.textContent).toBe('[0,1,"5",false,[],null]')
  })

  test("reflects primitive props that it writes itself, and sends events of any case", () => {
    const tag = freshTag()
    const click =
      ({ stepCount, open }, host) =>
      () => {
        stepCount.value++
        open.value = !open.value
        host.dispatchEvent(new CustomEvent("countChanged", { detail: [stepCount.value] }))
      }
    component(tag, (own, host) => html.button(own.stepCount, { click: click(own, host) }), {
      props: { stepCount: 0, open: false },
      shadow: true,
    })
    const heard = vi.fn()
    const element = mount(html[tag]({ countChanged: event => heard(event.detail) }))
    element.shadowRoot.querySelector("button").click()
    flush()
    expect([
      element.outerHTML,
      element.stepCount,
      element.shadowRoot.textContent,
      heard.mock.calls,
    ]).toEqual([`<${tag} step-count="1" open=""></${tag}>`, 1, "1", [[[1]]]])
  })

  test("takes properties and attributes that were set before the upgrade", () => {
    const tag = freshTag()
    const element = mount(html[tag]({ count: 1, maxCount: 5, items: [2] }))
    element.count = 7
    component(tag, showAll, { props })
    flush()
    expect([element.textContent, element.getAttribute("count")]).toEqual([
      '[7,5,"none",false,[2],null]',
      "7",
    ])
    element.count = 8
    flush()
    expect(element.textContent).toMatch(/^\[8,/)
  })

  test("binds value in both directions", () => {
    const tag = freshTag()
    component(tag, ({ value }) => html.input({ value }), { props: { value: "" }, shadow: true })
    const value = observable("a")
    const field = mount(html[tag]({ value })).shadowRoot.querySelector("input")
    expect(field.value).toBe("a")
    field.value = "b"
    field.dispatchEvent(new Event("input", { bubbles: true, composed: true }))
    expect(value.value).toBe("b")
  })

  test("keeps its DOM across a move, stops when removed, and works when put back", () => {
    const [tag, source, cleanup] = [freshTag(), new Foreign("a"), vi.fn()]
    component(tag, ({ count }) => html.b(count, source, onCleanup(cleanup)), { props })
    const element = html[tag]({ count: 1 }, "own ")
    expect(element.textContent).toBe("own ")
    const first = mount(element).querySelector("b")
    mount(html.div(element))
    flush()
    expect([element.querySelector("b") === first, cleanup.mock.calls.length]).toEqual([true, 0])
    element.remove()
    flush()
    expect([cleanup.mock.calls.length, source.listeners.size]).toEqual([1, 0])
    mount(element)
    source.value = "b"
    flush()
    expect(element.textContent).toBe("own 1b")
  })

  test("names bad tags, props and values", () => {
    expect(() => component("card", showAll)).toThrow(/"card" is not a custom element name/)
    expect(() => component("My-Card", showAll)).toThrow(/"My-Card" is not/)
    expect(() => component("all-props", showAll)).toThrow(/"all-props" is defined already/)
    expect(() => component(freshTag(), showAll, { props: { "a b": 1 } })).toThrow(
      /"a b" cannot be the name of a prop/,
    )
    expect(() => html.allProps({ count: "many" })).toThrow(
      '<all-props>: the prop "count" is "many". Pass a number.',
    )
    expect(() => (new Shown().items = {})).toThrow(
      '<all-props>: the prop "items" is an Object. Pass an Array.',
    )
    const element = fromMarkup('<all-props count="many" items="[oops"></all-props>')
    expect(takeErrors()).toEqual([
      expect.stringMatching(/"count" is "many"/),
      expect.stringMatching(/"items" is "\[oops"/),
    ])
    expect([element.count, element.items]).toEqual([0, []])
  })
})

describe("connected", () => {
  function watched() {
    const log = []
    const element = html.p(
      connected(node => {
        log.push(`in ${node.isConnected}`)
        return () => log.push("out")
      }),
    )
    return [element, log]
  }

  test.each([
    ["a parent", child => html.div(html.div(child))],
    ["a shadow host", child => html.div({ shadowRoot: html.div({ shadowRoot: child }) })],
  ])("runs at each entry, and cleans up when %s is removed", async (_, wrap) => {
    const [element, log] = watched()
    const ancestor = wrap(element)
    const steps = [
      () => {},
      () => mount(ancestor),
      () => mount(html.div(ancestor)),
      () => ancestor.remove(),
      () => mount(ancestor),
      () => element.remove(),
    ]
    const seen = []
    for (const step of steps) {
      step()
      await nextTask()
      seen.push(log.splice(0).join())
    }
    expect(seen).toEqual(["", "in true", "", "out", "in true", "out"])
  })

  test("ends with its scope or with dispose, and takes its effects along", () => {
    const [shown, source, run] = [observable(true), observable(0), vi.fn()]
    mount(
      html.div(when(shown, () => html.p(connected(() => void effect(() => run(source.value)))))),
    )
    const [element, log] = watched()
    mount(element)
    flush()
    dispose(element)
    shown.value = false
    source.value++
    flush()
    expect([log, run.mock.calls]).toEqual([["in true", "out"], [[0]]])
  })
})

describe("a component in a branch", () => {
  test.each([1, 2])("does not see the value that removes it, %i deep", depth => {
    const user = observable({ name: "Ada" })
    let tag = freshTag()
    component(tag, () => html.b(() => user.value.name))
    if (depth > 1) {
      const inner = tag
      tag = freshTag()
      component(tag, () => html[inner]())
    }
    const view = mount(html.div(when(user, () => html[tag]())))
    expect(view.textContent).toBe("Ada")
    user.value = null
    flush()
    expect([view.textContent, takeErrors()]).toEqual(["", []])
  })

  test("goes on, with its state, if it was moved out before the branch ended", () => {
    const [isShown, count, tag] = [observable(true), observable(0), freshTag()]
    const render = vi.fn(() => html.b(count))
    component(tag, render)
    const view = mount(html.div(when(isShown, () => html.p(html[tag]()))))
    const element = mount(view.querySelector(tag))
    isShown.value = false
    count.value = 1
    flush()
    expect([element.textContent, render.mock.calls.length]).toEqual(["1", 1])
  })
})

test.each(["max-count", "maxcount"])("a property set before the upgrade is newer than %s", name => {
  const tag = freshTag()
  const element = fromMarkup(`<${tag} ${name}="3"></${tag}>`)
  element.maxCount = 5
  component(tag, ({ maxCount }) => maxCount, { props: { maxCount: 1 } })
  flush()
  expect([element.maxCount, element.textContent]).toEqual([5, "5"])
})
