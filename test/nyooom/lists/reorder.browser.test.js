import { each, flush, html, observable, template } from "nyooom"
import { describe, expect, test } from "vitest"
import { userEvent } from "vitest/browser"
import { collectGarbage, countAlive, Foreign, mount, range } from "../../support/helpers.js"

describe.each([true, false])("with moveBefore: %s", hasMoveBefore => {
  function mountList(row) {
    const items = observable([0, 1, 2, 3])
    const view = mount(html.div(each(items, row)))
    expect(view.moveBefore).toBeTypeOf("function")
    if (!hasMoveBefore) view.moveBefore = undefined
    const reorder = order => {
      items.value = order
      flush()
    }
    return [view, reorder]
  }

  const bothWays = [
    [1, 2, 3, 0],
    [0, 1, 2, 3],
    [3, 2, 1, 0],
  ]

  test.each([
    ["an element", field => html.p(field)],
    ["several nodes", field => ["label", field]],
    ["a shadow root", field => html.p({ shadowRoot: field })],
  ])("focus, selection and typed text survive in a row of %s", async (_, frame) => {
    const fields = range(4).map(() => html.input())
    const [, reorder] = mountList(item => frame(fields[item]))
    await userEvent.click(fields[0])
    await userEvent.keyboard("hello{ArrowLeft}{Shift>}{ArrowLeft}{ArrowLeft}{/Shift}")
    for (const order of bothWays) {
      reorder(order)
      expect([
        fields[0].matches(":focus"),
        fields[0].selectionStart,
        fields[0].selectionEnd,
      ]).toEqual([true, 2, 4])
    }
    await userEvent.keyboard("X")
    expect(fields[0].value).toBe("heXo")
  })

  test("a moved field sees blur only where there is no moveBefore", async () => {
    const blurred = []
    const [view, reorder] = mountList(item => html.input({ blur: () => blurred.push(item) }))
    await userEvent.click(view.firstElementChild)
    reorder(bothWays[0])
    expect(blurred).toEqual(hasMoveBefore ? [] : [0])
  })

  test("the caret survives in editable content", async () => {
    const [view, reorder] = mountList(() =>
      html.p({ contentEditable: true, style: { height: 20 } }),
    )
    const [editor] = view.children
    await userEvent.click(editor)
    await userEvent.keyboard("ac{ArrowLeft}")
    bothWays.forEach(reorder)
    await userEvent.keyboard("b")
    expect(editor.textContent).toBe("abc")
  })

  test("selected text stays selected", () => {
    const [view, reorder] = mountList(item => html.p(`row ${item}`))
    const words = view.firstElementChild.firstChild
    getSelection().setBaseAndExtent(words, 2, words, 5)
    bothWays.forEach(reorder)
    expect(`${getSelection()}`).toBe("w 0")
  })
})

test.each([false, true])(
  "rows are collected when they go, and with their list (template: %s)",
  async cloned => {
    const [source, items, references] = [new Foreign("a"), observable(range(1000)), []]
    const build = () =>
      html.li({ title: source }, source, node => references.push(new WeakRef(node)))
    mount(html.ul(each(items, cloned ? template(build) : build)))
    items.value = range(400)
    flush()
    await collectGarbage()
    source.value = "b"
    flush()
    expect([countAlive(references), document.body.textContent]).toEqual([400, "b".repeat(400)])
    document.body.replaceChildren()
    await collectGarbage()
    expect([countAlive(references), source.listeners.size]).toEqual([0, 0])
  },
)

test("a node kept from a discarded row keeps nothing else of that row", async () => {
  const [source, items, references, kept] = [observable("a"), observable(range(100)), [], []]
  function row() {
    const node = html.li({ title: source })
    references.push(new WeakRef(node))
    kept.push(html.b(source))
    return node
  }
  mount(html.ul(each(items, row)))
  items.value = []
  flush()
  await collectGarbage()
  expect([countAlive(references), kept.length]).toEqual([0, 100])
})
