import { bind, flush, fragment, html, observable, State, text, when } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { markup } from "../../support/helpers.js"

describe("text", () => {
  test("makes one text node", () => {
    const live = observable(1)
    const nodes = [text(), text("a"), text(0), text(live)]
    live.value = 2
    flush()
    expect(nodes.map(node => node instanceof Text && node.data)).toEqual(["", "a", "0", "2"])
    expect(() => text(null)).toThrow(/^text: got null/)
  })

  test("as a tag, makes a fragment with a node for each part", () => {
    const name = observable("Ada")
    expect(text`Hi ${"you"} ${html.b()}!`.childNodes.length).toBe(5)
    const view = html.p(text`Hi ${name}, ${html.b("<")}`)
    name.value = "Bo"
    flush()
    expect(markup(view)).toBe("Hi Bo, <b>&lt;</b>")
  })
})

test("a fragment's live children stay live after insertion", () => {
  const live = observable("a")
  const view = html.p()
  view.append(fragment(live, () => live.value))
  live.value = ["b", "c"]
  flush()
  expect(view.textContent).toBe("bcbc")
})

describe("bind", () => {
  test("puts each new node in the place of the last", () => {
    const update = bind((...words) => words.length && html.b(words))
    const first = update("a")
    const view = html.p("(", first, ")")
    const second = update("b", "c")
    expect(update()).toBe(0)
    expect(markup(view)).toBe("(<b>bc</b>)")
    expect([first.current, second.current]).toEqual([second, second])
  })

  test("works with text and with fragments", () => {
    const [word, pair] = [bind(text), bind(value => fragment(value, html.b(value)))]
    const view = html.p(word("a"), pair("b"), "!")
    word("c")
    pair("d")
    expect(markup(view)).toBe("cd<b>d</b>!")
    expect(() => bind(() => "a")()).toThrow(/^bind: the transform returned a string/)
  })

  test("hands the new node to the live child that showed the old one", () => {
    const [shown, update] = [observable(true), bind(html.b)]
    const view = html.p(when(shown, () => update("a")))
    update("b")
    shown.value = false
    flush()
    expect(markup(view)).toBe("")
  })
})

describe("when", () => {
  test("renders a branch again only when truthiness flips", () => {
    const count = observable(1)
    const then = vi.fn(() => html.b(count.value))
    const view = html.p(when(count, then, () => "none"))
    const seen = [2, 0, 3].map(value => {
      count.value = value
      flush()
      return view.textContent
    })
    expect([seen, then.mock.calls.length]).toEqual([["1", "none", "3"], 2])
  })

  test("takes a function or a plain value as its condition, and any child as a branch", () => {
    const state = new State({ value: [] })
    const view = html.p()
    view.append(
      when(() => state.value.length, html.br, "empty"),
      when(true, "!"),
    )
    expect(markup(view)).toBe("empty!")
    state.value.push(1)
    flush()
    expect(markup(view)).toBe("<br>!")
  })
})
