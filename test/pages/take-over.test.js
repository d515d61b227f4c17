import { expect, test } from "vitest"
import { useBrowser } from "../support/pages.js"

const openTab = useBrowser()

async function serve(markup) {
  const page = await openTab()
  await page.evaluate(markup => {
    Object.assign(globalThis, nyooom)
    document.body.innerHTML = markup
  }, markup)
  return page
}

test("what the user has done goes into the new controls and their Observables", async () => {
  const page = await serve(`<form>
    <input id="name" value="A"><textarea name="note"></textarea><input type="checkbox" name="gift" checked>
    <input type="radio" name="size" value="s" checked><input type="radio" name="size" value="l">
    <select><option>a</option><option>b</option></select><details><summary>More</summary></details>
    <input name="untouched" value="old"><input type="range" name="level"><select name="idle"><option>a</option><option>b</option></select>
    <div style="height: 50px; overflow: auto"><p style="height: 500px"></p></div><p style="height: 3000px"></p>
  </form>`)
  await page.type("textarea", "note")
  for (const selector of ["[name=gift]", "[value=l]", "summary"]) await page.click(selector)
  await page.focus("select")
  await page.keyboard.press("ArrowDown")
  await page.focus("#name")
  for (const key of ["End", "d", "a", "ArrowLeft"]) await page.keyboard.press(key)
  const result = await page.evaluate(() => {
    const first = {
      name: "A",
      note: "",
      gift: true,
      size: "s",
      pick: "a",
      open: false,
      untouched: "new",
      level: 7,
      idle: "b",
    }
    globalThis.state = new State(first)
    const bound = key => state.property(key)
    const options = () => [html.option("a"), html.option("b")]
    const view = html.form(
      html.textarea({ name: "note", value: bound("note") }),
      html.label(html.input({ id: "name", value: bound("name") })),
      html.input({ type: "checkbox", name: "gift", checked: bound("gift") }),
      ["l", "s"].map(value =>
        html.input({ type: "radio", name: "size", value, group: bound("size") }),
      ),
      html.select({ value: bound("pick") }, options()),
      html.details({ open: bound("open") }, html.summary("More")),
      html.input({ name: "untouched", value: bound("untouched") }),
      html.input({ type: "range", name: "level", value: bound("level") }),
      html.select({ name: "idle", value: bound("idle") }, options()),
      html.div({ style: "height: 50px; overflow: auto" }, html.p({ style: { height: 500 } })),
      html.p({ style: { height: 3000 } }),
    )
    document.querySelector("div").scrollTop = 120
    scrollTo(0, 10)
    takeOver(document.querySelector("form"), view)
    return [
      snapshot(state.values),
      view.untouched.value,
      view.querySelector("div").scrollTop,
      scrollY,
    ]
  })
  expect(result).toEqual([
    {
      name: "Ada",
      note: "note",
      gift: false,
      size: "l",
      pick: "b",
      open: true,
      untouched: "new",
      level: 7,
      idle: "b",
    },
    "new",
    120,
    10,
  ])
  await page.keyboard.press("!")
  await expect.poll(() => page.evaluate(() => state.values.name)).toBe("Ad!a")
})

test.each([
  ["another name", '<input name="old">', [{ name: "new" }]],
  ["another id", '<input id="old">', [{ id: "new" }]],
  ["another type", '<input type="password">', [{}]],
  ["one more beside it", "<input>", [{}, {}]],
])("text with no partner is dropped: %s", async (_, markup, fields) => {
  const page = await serve(`<p>${markup}</p>`)
  await page.type("input", "secret")
  const values = await page.evaluate(fields => {
    const view = takeOver(
      document.querySelector("p"),
      html.p(fields.map(field => html.input(field))),
    )
    return [...view.children].map(field => field.value)
  }, fields)
  expect(values).toEqual(fields.map(() => ""))
})

test.each([
  ["rows", "<table><tr><td><input></td><td><input></td></tr></table>"],
  ["cells", "<table><td><input></td><td><input></td></table>"],
])("fields are paired in a table that was given only %s", async (given, markup) => {
  const page = await serve(markup)
  await page.type("td + td input", "typed")
  const values = await page.evaluate(given => {
    const values = [observable(""), observable("")]
    const cells = values.map(value => html.td(html.input({ value })))
    takeOver(document.querySelector("table"), html.table(given === "rows" ? html.tr(cells) : cells))
    return [...values.map(({ value }) => value), document.activeElement.value]
  }, given)
  expect(values).toEqual(["", "typed", "typed"])
})

test("no script runs twice, and one that is new runs", async () => {
  const page = await serve("")
  await page.evaluate(() => {
    globalThis.runs = []
    const run = name => `runs.push("${name}")`
    const App = (...more) =>
      html.main(
        html.script(run("inline")),
        html.script({ type: "module" }, run("module")),
        html.script({ src: `data:text/javascript,${run("file")}`, ".async": false }),
        svg.svg(svg.script(run("svg"))),
        html.div({ shadowRoot: html.script(run("shadow")) }),
        more,
      )
    document.body.append(App())
    globalThis.App = App
  })
  const runs = () => page.evaluate(() => globalThis.runs.toSorted().join(" "))
  await expect.poll(runs).toBe("file inline module shadow svg")
  await page.evaluate(() => {
    const last = html.script({ src: 'data:text/javascript,runs.push("new")', ".async": false })
    takeOver(document.querySelector("main"), App(last))
  })
  await expect.poll(runs).toContain("new")
  expect(await runs()).toBe("file inline module new shadow svg")
})

test("wrong arguments are named", async () => {
  const page = await serve("")
  await expect(page.evaluate(() => takeOver(null, html.p()))).rejects.toThrow(/argument 1 is null/)
  await expect(page.evaluate(() => takeOver(document.body, "text"))).rejects.toThrow(
    /argument 2 is a string/,
  )
})
