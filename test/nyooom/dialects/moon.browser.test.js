import compiler from "moon-compiler"
import { flush } from "nyooom"
import Moon from "nyooom/moon"
import { expect, test } from "vitest"
import { userEvent } from "vitest/browser"
import { range, recordMutations } from "../../support/helpers.js"
import { startMoon } from "../../support/moon.js"

/** Compiles Moon's view language, and returns what the code returns. */
const load = source =>
  new Function(
    "Moon",
    compiler.compile(
      `const { button, div, input, li, p, table, td, tr, ul } = Moon.view.m\n${source}`,
    ),
  )(Moon)

test("compiled views run: every kind of tag, comments, escapes, components, conditions, loops, events", async () => {
  const App = load(String.raw`
    const heading = <p class="a">Fixed \{ \< "text"</p>
    const item = ({ name }) => <li>Hi {name}</li>
    const add = ({ data }) => {
      const names = data.concat("Bo")
      return { data: names, view: <app names=names/> }
    }
    const app = ({ names }) => (
      <div # a comment # id="app">
        <heading*>
        <ul children=(names.map(name => <item {name}/>))/>
        <(names.length > 1 ? <p>Many</p> : <button @click=add>Add</button>)*>
      </div>
    )
    return app`)
  let names = ["Ada"]
  const view = startMoon({ data: { input: () => names, output: next => (names = next) } })(
    App({ names }),
  )
  expect(view.innerHTML).toBe(
    '<p class="a">Fixed { &lt; "text"</p><ul><li>Hi Ada</li></ul><button>Add</button>',
  )
  await userEvent.click(view.lastChild)
  expect([...view.children].slice(1).map(child => child.outerHTML)).toEqual([
    "<ul><li>Hi Ada</li><li>Hi Bo</li></ul>",
    "<p>Many</p>",
  ])
})

test("an update to one cell of 1,000 rows makes one mutation, and focus and typed text survive", async () => {
  const Table = load(
    `return cells => <table children=(cells.map(cell => <tr class="row"><td style={ width: 9 }>{cell}</td><td><input @input=(() => ({}))/></td></tr>))/>`,
  )
  const show = startMoon()
  const view = show(Table(range(1000)))
  const field = view.querySelector("input")
  await userEvent.type(field, "ac{ArrowLeft}")
  const mutations = recordMutations(view)
  show(Table(range(1000).with(0, "changed")))
  expect(mutations().map(({ target }) => target.data)).toEqual(["changed"])
  await userEvent.keyboard("b")
  expect(field.value).toBe("abc")
})

test("focus is a boolean, and a blur handler may send a view during a patch", () => {
  const { m } = Moon.view
  const show = startMoon()
  const done = () => m.p({ children: [m.b(), m.text({ data: "done" })] })
  const editing = focus =>
    m.p({ children: [m.input({ focus, "@blur": () => ({ view: done() }) })] })
  const view = show(editing(true))
  flush()
  expect(document.activeElement).toBe(view.firstChild)
  show(editing(false))
  expect(view.innerHTML).toBe("<b></b>done")
})
