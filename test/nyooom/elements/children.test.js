import * as signals from "@preact/signals-core"
import fc from "fast-check"
import { flush, fragment, html, math, observable, State, svg, text, when } from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { Foreign, markup, range, recordMutations, takeErrors } from "../../support/helpers.js"

function show(source, value) {
  source.value = value
  flush()
}

describe("generators", () => {
  test("make real elements of any name", async () => {
    expect(html.input()).toBeInstanceOf(HTMLInputElement)
    expect(html.flexRow().localName).toBe("flex-row")
    expect(svg.linearGradient().localName).toBe("linearGradient")
    expect(svg.a().namespaceURI).toBe("http://www.w3.org/2000/svg")
    expect(math.mi("x").namespaceURI).toBe("http://www.w3.org/1998/Math/MathML")
    expect((await html) === html).toBe(true)
  })

  test("name a bad tag", () => {
    expect(() => html["a b"]()).toThrow('"a b" is not a valid tag name')
  })
})

describe("static children", () => {
  test("text, nothing, nodes and attributes come in any order", () => {
    const view = html.p(
      0,
      null,
      "<b>",
      { id: "a" },
      undefined,
      1n,
      true,
      false,
      html.i(),
      fragment("f"),
      { lang: "en" },
    )
    expect(view.outerHTML).toBe('<p id="a" lang="en">0&lt;b&gt;1<i></i>f</p>')
  })

  test("a template element takes them into its content", () => {
    const live = observable("b")
    const view = html.template(html.i(), live, { id: "t" })
    show(live, "c")
    expect([view.childNodes.length, view.content.textContent, view.id]).toEqual([0, "c", "t"])
  })

  test("iterables are flattened, and a live NodeList loses no item", () => {
    const source = html.div(range(5).map(index => html.b(index)))
    const view = html.p([1, [new Set([2]), new Map([[3, 4]])]], source.childNodes, [5, 6].values())
    expect(view.textContent).toBe("12340123456")
    expect(html.div(html.form(html.input()), html.select(html.option())).children.length).toBe(2)
  })

  test("great length and depth overflow no stack", () => {
    expect(html.p(Array(200_000).fill("a")).textContent.length).toBe(200_000)
    expect(html.p(range(100_000).reduce(inner => [inner], "a")).textContent).toBe("a")
  })

  test("an array that contains itself is named", () => {
    const loop = []
    loop.push(loop)
    expect(() => html.p(loop)).toThrow(/contains itself/)
  })

  test("an initialiser gets the element so far, and its result is ignored", () => {
    const view = html.p(
      "a",
      { id: "x" },
      element => element.appendChild(text(element.id)).data,
      "b",
    )
    expect(view.innerHTML).toBe("axb")
  })

  test("a function's result stands in its place, recursively", () => {
    const handed = vi.fn()
    const view = html.p(
      () => () => ["a", { id: "x" }],
      html.br,
      handed,
      () => null,
    )
    expect(view.outerHTML).toBe('<p id="x">a<br></p>')
    expect(handed.mock.calls).toEqual([[view]])
  })

  test("an object with its own toString is text", () => {
    const own = { toString: () => "own" }
    const date = new Date(0)
    expect(html.p(new URL("http://localhost/"), own, date).textContent).toBe(
      `http://localhost/own${date}`,
    )
  })

  test("anything else gets an error with the tag, the argument and the mend", () => {
    expect(() => html.div("a", Promise.resolve())).toThrow(
      new TypeError(
        "html.div: argument 2 is a Promise. Await it first, or put its result in an observable.",
      ),
    )
    expect(() => svg.g([[Symbol()]])).toThrow(/^svg\.g: argument 1 is a symbol\. Pass/)
    expect(() => html.p(new (class Point {})())).toThrow(/^html\.p: argument 1 is a Point/)
    expect(() => html.p(() => Promise.resolve())).toThrow(/argument 1 is a Promise/)
    expect(() => fragment({ id: "a" })).toThrow(/^fragment: argument 1 is an Object/)
  })
})

describe.each([
  ["an observable", observable, source => source],
  ["a foreign Observable", value => new Foreign(value), source => source],
  ["a signal", signals.signal, source => source],
  ["a function", observable, source => () => source.value],
  ["a function that reads a signal", signals.signal, source => () => source.value],
])("a live child from %s", (_, create, toChild) => {
  test.each([
    ["", ""],
    ["(", ")"],
  ])("shows every kind of value between %j and %j", (before, after) => {
    const source = create("a")
    const inner = observable("inner")
    const view = before ? html.p(before, toChild(source), after) : html.p(toChild(source))
    for (const [value, expected] of [
      [0, "0"],
      [html.b("b"), "<b>b</b>"],
      [null, ""],
      [["x", [html.i()], 2], "x<i></i>2"],
      [fragment("f", html.u()), "f<u></u>"],
      [inner, "inner"],
      ["end", "end"],
    ]) {
      show(source, value)
      expect(markup(view)).toBe(before + expected + after)
    }
    show(inner, "gone")
    expect(view.textContent).toBe(`${before}end${after}`)
  })

  test("starts empty in the right place", () => {
    const source = create(null)
    const view = html.p("a", toChild(source), html.b("c"))
    show(source, "b")
    expect(view.textContent).toBe("abc")
  })

  test("updates text in place", () => {
    const source = create("a")
    const view = html.div(html.p(toChild(source)), html.p("x", toChild(source)))
    show(source, "b")
    const mutations = recordMutations(view)
    show(source, "c")
    expect(mutations().map(record => record.type)).toEqual(["characterData", "characterData"])
  })

  test.each(["a", 0])("survives new neighbours and normalize(), from %j", first => {
    const source = create(first)
    const view = html.p(toChild(source))
    view.prepend("(")
    view.append(")")
    view.normalize()
    show(source, "b")
    expect(view.textContent).toBe("(b)")
    view.normalize()
    show(source, "c")
    expect(view.textContent).toBe("(c)")
  })
})

describe("a live child", () => {
  test("keeps its place through normalize() while it is empty", () => {
    const source = observable("")
    const view = html.p(source)
    view.prepend("(")
    view.append(")")
    view.normalize()
    show(source, "b")
    expect(view.textContent).toBe("(b)")
  })

  test("does not detach the nodes that stay", () => {
    const [a, b, c] = [html.i("a"), html.i("b"), html.i("c")]
    const source = observable([a, b])
    const view = html.p(source)
    const mutations = recordMutations(view)
    show(source, [c, b, "text"])
    expect(mutations().flatMap(record => [...record.removedNodes])).toEqual([a])
  })

  test("follows a deep array, and an Observable inside its value", () => {
    const inner = observable("x")
    const state = new State({ value: ["a", inner] })
    const view = html.p(state, "|", () => state.value)
    state.value.push("b")
    show(inner, "y")
    expect(view.textContent).toBe("ayb|ayb")
  })

  test("leaves alone what other code put among its nodes or took from them", () => {
    const [taken, removed, kept] = [html.i("taken"), html.i("removed"), html.i("kept")]
    const source = observable([taken, removed, kept])
    const view = html.p("(", source, ")")
    const elsewhere = html.div(taken)
    removed.remove()
    kept.after("!")
    show(source, "new")
    expect([...view.textContent].sort().join("")).toBe("!()enw")
    expect(elsewhere.textContent).toBe("taken")
  })

  test.each([0, 1, 2])("survives the removal of its node number %i", index => {
    const source = observable(html.b("a"))
    const view = html.p("(", source, ")")
    view.childNodes[index + 1].remove()
    show(source, "b")
    expect(markup(view)).toBe("(b)")
  })

  test("stays out of a parent whose content was replaced", () => {
    const source = observable(html.b())
    const view = html.p("(", source)
    view.textContent = "other"
    show(source, "b")
    expect(view.textContent).toBe("other")
  })

  test("can trade nodes with its neighbour", () => {
    const [a, b] = [html.i("a"), html.i("b")]
    const [left, right] = [observable(a), observable(b)]
    const view = html.p(left, "|", right)
    left.value = b
    show(right, a)
    expect(view.textContent).toBe("b|a")
  })

  test("takes a fragment's live children along, and can show it again", () => {
    const inner = observable("a")
    const content = fragment("(", inner, ")")
    const source = observable(content)
    const view = html.p(source)
    show(inner, [html.b("b"), html.b("c")])
    show(source, null)
    expect(markup(view)).toBe("")
    show(inner, "d")
    show(source, content)
    expect(markup(view)).toBe("(d)")
  })

  test("reports a wrong value and keeps what it showed", () => {
    const source = observable("good")
    const view = html.p("a", source)
    show(source, Promise.resolve())
    show(source, { id: "x" })
    expect(takeErrors()).toEqual([
      expect.stringMatching(/^html\.p: argument 2 is a Promise/),
      expect.stringMatching(/Attributes cannot/),
    ])
    expect(view.outerHTML).toContain("good")
  })

  test("driven through random values, agrees with a fresh render", () => {
    const { recipe } = fc.letrec(tie => ({
      recipe: fc.oneof(
        { maxDepth: 3 },
        fc.tuple(fc.constant("value"), fc.constantFrom("a", "", "<", 0, null, false)),
        fc.tuple(fc.constantFrom("inner", "text"), fc.nat(1)),
        fc.tuple(
          fc.constantFrom("array", "fragment", "element", "function", "observable", "when"),
          fc.array(tie("recipe"), { maxLength: 3 }),
        ),
      ),
    }))
    const step = fc.tuple(
      fc.option(recipe, { freq: 3 }),
      fc.nat(1),
      fc.constantFrom("x", "y", ""),
      fc.boolean(),
    )
    fc.assert(
      fc.property(fc.array(step, { minLength: 4 }), fc.boolean(), (steps, alone) => {
        const inners = [observable("p"), observable("q")]
        const build = ([kind, content], live) => {
          const children = () => content.map(child => build(child, live))
          if (kind === "value") return content
          if (kind === "inner") return live ? inners[content] : inners[content].peek()
          if (kind === "text")
            return live ? html.u(text(inners[content])) : html.u(inners[content].peek())
          if (kind === "element") return html.b(children())
          if (kind === "when")
            return live ? when(inners[0], children) : inners[0].peek() && children()
          if (!live || kind === "array") return children()
          return {
            fragment: () => fragment(children()),
            function: () => children,
            observable: () => observable(children()),
          }[kind]()
        }
        const source = observable(null)
        const frame = child => (alone ? html.p(child) : html.p("(", child, ")"))
        const view = frame(source)
        let shown = ["value", null]
        for (const [next, pick, value, normalizes] of steps) {
          shown = next ?? shown
          if (next) source.value = build(next, true)
          show(inners[pick], value)
          if (normalizes && !JSON.stringify(shown).includes("text")) view.normalize()
          expect(markup(view)).toBe(markup(frame(build(shown, false))))
        }
      }),
      { numRuns: 300 },
    )
  })
})
