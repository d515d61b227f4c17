// Real keys and clicks. In the page, `s` is the state and `field` the first control.
import { readFileSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { BLANK, browserName, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

async function show(initial, build, ...parameters) {
  const page = await openTab()
  await page.evaluate(
    `Object.assign(globalThis, nyooom); void (globalThis.s = observable(${JSON.stringify(initial)}))`,
  )
  await page.evaluate(
    `document.body.append(fragment((${build})(...${JSON.stringify(parameters)})), html.button("Away", { id: "away" }))
    void (globalThis.field = document.querySelector("input, textarea, select"))`,
  )
  return page
}

const expectIn = (page, read, expected) => expect.poll(() => page.evaluate(read)).toEqual(expected)
const expectBoth = (page, text, state = text) =>
  expectIn(page, () => [field.value, s.value], [text, state])

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key)
}

describe.each(["input", "textarea"])("a write from a key handler of %s", tag => {
  test.each(["blur", "focus", "remove", "disable", "hide"])("survives leaving by %s", async way => {
    const page = await show(
      "",
      (tag, way) =>
        html[tag]({
          value: s,
          keydown({ key }) {
            if (key !== "Escape") return
            s.value = ""
            if (way === "blur" || way === "remove") field[way]()
            else if (way === "focus") away.focus()
            else field[way === "hide" ? "hidden" : "disabled"] = true
          },
        }),
      tag,
      way,
    )
    await page.type(tag, "abc")
    await expectBoth(page, "abc")
    await press(page, "Escape")
    await page.click("#away")
    await expectBoth(page, "")
  })
})

test("typed text does not land in the next record", async () => {
  const page = await show(0, () => {
    globalThis.records = new State({ names: ["", "second"] }).values.names
    const value = computed({ get: () => records[s.value], set: name => (records[s.value] = name) })
    return html.input({ value, keydown: ({ key }) => key === "Enter" && ++s.value && field.blur() })
  })
  await page.type("input", "abc\n")
  await expectIn(page, () => [field.value, ...records], ["second", "abc", "second"])
})

test.each(["field", "document"])("a listener on the %s may rewrite the field", async where => {
  const page = await show("", () => html.input({ value: s }))
  await page.evaluate(where => {
    globalThis[where].addEventListener("input", () => (field.value = field.value.toUpperCase()))
  }, where)
  await page.type("input", "ab")
  await expectBoth(page, "AB")
})

test("IMask and the state hold the same text", async () => {
  const page = await show("", () => html.input({ value: s }))
  const source = readFileSync("node_modules/imask/dist/imask.js", "utf8")
  await page.evaluate(`${source}; void IMask(field, { mask: "(000) 000-00" })`)
  await page.type("input", "12x34567")
  await expectBoth(page, "(123) 456-7")
  await page.click("#away")
  await expectBoth(page, "(123) 456-7")
})

test.each([
  ["1", false],
  [1, false],
  ["1", true],
])("a number input on %j takes .05 (kept as text: %s)", async (initial, asText) => {
  const page = await show(
    initial,
    asText => {
      const text = computed({ get: () => s.value, set: number => (s.value = `${number ?? ""}`) })
      return html.input({ type: "number", step: "any", value: asText ? text : s })
    },
    asText,
  )
  await page.focus("input")
  await press(page, "End", ...".05")
  await expectBoth(page, "1.05", asText ? "1.05" : 1.05)
})

test("the caret keeps its digit when a setter groups them", async () => {
  const page = await show("1234 5678", () => {
    const group = text => text.replace(/\D/g, "").replace(/\d{4}(?=\d)/g, "$& ")
    return html.input({
      value: computed({ get: () => s.value, set: text => (s.value = group(text)) }),
    })
  })
  await page.focus("input")
  await page.evaluate(() => field.setSelectionRange(4, 4))
  await press(page, "9", "0")
  await expectBoth(page, "1234 9056 78")
})

test.each(["input", "textarea"])("focus: true puts the caret at the end of a %s", async tag => {
  const page = await show("cat", tag => html[tag]({ value: s, focus: true }), tag)
  await press(page, "s")
  await expectBoth(page, "cats")
})

test("a checkbox whose click is prevented follows its state", async () => {
  const page = await show(false, () =>
    html.input({ type: "checkbox", checked: s, click: handle(() => (s.value = !s.value)) }),
  )
  for (const expected of [true, false]) {
    await page.click("input")
    await expectIn(page, () => [field.checked, s.value], [expected, expected])
  }
})

test("radios whose click is prevented follow their state", async () => {
  const page = await show("a", () =>
    [..."abc"].map(value =>
      html.input({
        type: "radio",
        name: "n",
        value,
        group: s,
        click: handle(() => (s.value = "c")),
      }),
    ),
  )
  await page.click("[value=b]")
  await expectIn(page, () => [document.querySelector(":checked")?.value, s.value], ["c", "c"])
})

test("a select with a selectedcontent shows its value, and does not freeze", async () => {
  const page = await show("b", () =>
    html.select(
      { value: s },
      html.button(html.selectedcontent()),
      [..."abc"].map(name => html.option(name)),
    ),
  )
  await expectBoth(page, "b")
  await page.evaluate(() => {
    field.append(html.option("d"))
    s.value = "d"
  })
  await expectBoth(page, "d")
})

test("a reset button gives late options their first value", async () => {
  const page = await show("b", () =>
    html.form(html.select({ value: s }), html.button({ type: "reset" }, "Reset")),
  )
  await page.evaluate(() => field.append(...[..."abc"].map(name => html.option(name))))
  await page.focus("select")
  await press(page, "ArrowDown")
  await expectBoth(page, "c")
  await page.click("[type=reset]")
  await expectBoth(page, "b")
})

test("an editable element with the state as its child keeps its text and caret", async () => {
  for (const initial of ["ab", ""]) {
    const page = await show(initial, () =>
      html.p(s, {
        contenteditable: true,
        style: "min-height: 2em",
        input: ({ target }) => (s.value = target.textContent),
      }),
    )
    await page.click("p")
    await press(page, "End", "c", "d", "ArrowLeft", "x", "y")
    const read = () => [document.querySelector("p").textContent, s.value]
    await expectIn(page, read, Array(2).fill(`${initial}cxyd`))
    await page.evaluate(() => (s.value = "new"))
    await expectIn(page, read, ["new", "new"])
  }
})

test("field and state agree after Back has loaded the page anew", async () => {
  const page = await openTab("/test/pages/fixtures/restore.html")
  for (const field of ["[name=empty]", "[name=filled]"]) await page.type(field, "typed")
  await page.goto(new URL(BLANK, page.url()).href)
  await page.evaluate(() => void setTimeout(() => history.back()))
  const read = () =>
    page
      .evaluate(() => [...document.querySelectorAll("input, output")].map(each => each.value))
      .catch(() => [])
  await expect.poll(async () => (await read()).length).toBe(4)
  await page.evaluate(() => new Promise(resolve => setTimeout(resolve, 300)))
  const [empty, emptyState, filled, filledState] = await read()
  expect([empty, filled]).toEqual([emptyState, filledState])
  if (browserName === "chromium") expect(empty).toBe("typed")
})

test("modal opens a dialog once it is attached, and Escape and close() write false", async () => {
  const page = await show(true, () =>
    html.dialog(
      { modal: s },
      when(s, () => html.input()),
    ),
  )
  const read = () => [
    s.value,
    !!document.querySelector(":modal"),
    document.activeElement.localName === "input",
  ]
  for (const close of [
    () => press(page, "Escape"),
    () => page.$eval("dialog", dialog => dialog.close()),
    () => page.evaluate(() => (s.value = false)),
  ]) {
    await expectIn(page, read, [true, true, true])
    await close()
    await expectIn(page, read, [false, false, false])
    await page.evaluate(() => (s.value = true))
  }
})

test("modal can be opened again before the close event has come", async () => {
  const page = await show(true, () => html.dialog({ modal: s }, html.input()))
  const read = () => [s.value, !!document.querySelector(":modal")]
  await expectIn(page, read, [true, true])
  await page.$eval("dialog", async dialog => {
    const closed = new Promise(resolve => dialog.addEventListener("close", resolve))
    dialog.close()
    await Promise.resolve()
    s.value = true
    await closed
  })
  await expectIn(page, read, [true, true])
})

test("files gives an array of Files, and an empty one clears the field", async () => {
  const page = await show([], () => html.input({ type: "file", multiple: true, files: s }))
  await page.evaluate(() => {
    const transfer = new DataTransfer()
    for (const name of ["a.txt", "b.txt"]) transfer.items.add(new File(["text"], name))
    field.files = transfer.files
    field.dispatchEvent(new Event("change"))
  })
  const read = () => [s.value, [...field.files]].map(files => files.map(file => file.name).join())
  await expectIn(page, read, ["a.txt,b.txt", "a.txt,b.txt"])
  await page.evaluate(() => (s.value = s.value.slice(1)))
  await expectIn(page, read, ["b.txt", "b.txt"])
  await page.evaluate(() => (s.value = []))
  await expectIn(page, read, ["", ""])
})

describe("text that the browser cannot read", () => {
  const isBad = () => field.validity.badInput

  test.each(["observable", "property", "computed"])("goes when null is written: %s", async kind => {
    const page = await show(
      null,
      kind => {
        const stored = s
        if (kind === "property") s = new State({ amount: null }).property("amount")
        if (kind === "computed")
          s = computed({ get: () => stored.value, set: n => (stored.value = n) })
        return [
          html.input({ type: "number", value: s }),
          html.button("Clear", { id: "clear", click: () => (s.value = null) }),
        ]
      },
      kind,
    )
    for (const text of ["5e", "-"]) {
      await page.type("input", text)
      await expectIn(page, isBad, true)
      await page.click("#clear")
      await expectIn(page, () => [field.validity.badInput, field.value, s.value], [false, "", null])
    }
  })

  test.each([true, false])("stays on the way to a number (bound both ways: %s)", async isTwoWay => {
    const page = await show(
      null,
      isTwoWay =>
        html.input({
          type: "number",
          value: isTwoWay ? s : s.map(value => value),
          input: () => (s.value = field.value ? Number(field.value) : null),
        }),
      isTwoWay,
    )
    await page.type("input", "-5e")
    await expectIn(page, isBad, true)
    await press(page, "2")
    await expectIn(page, () => s.value, -500)
  })

  test.skipIf(browserName === "webkit")(
    "half a date stays when it is left, until a write",
    async () => {
      const page = await show("", () => html.input({ type: "date", value: s }))
      await page.focus("input")
      await press(page, "1", "1")
      await page.click("#away")
      await expectIn(page, isBad, true)
      await page.evaluate(() => (s.value = ""))
      await expectIn(page, isBad, false)
    },
  )
})

test.each(["number", "text"])(
  "a %s field of a prop with a default can be typed anew",
  async type => {
    const page = await show(
      0,
      type => {
        function render({ amount }) {
          s = amount
          return html.input({ type, value: amount })
        }
        component("my-amount", render, { props: { amount: 1 } })
        return html.myAmount({ amount: 9 })
      },
      type,
    )
    await page.focus("input")
    await press(page, "End", "Backspace", "2", "5")
    await expectBoth(page, "25", 25)
    await press(page, "Backspace", "Backspace")
    await expectBoth(page, "", 1)
    await page.click("#away")
    await expectBoth(page, "1", 1)
  },
)

test("radios and options give back booleans", async () => {
  const page = await show(false, () => [
    html.select(
      { value: s },
      [true, false].map(value => html.option({ value }, `${value}`)),
    ),
    [true, false].map(value => html.input({ type: "radio", name: "n", value, group: s })),
  ])
  const read = () => [s.value, field.value, document.querySelector("input:checked").value]
  await expectIn(page, read, [false, "false", "false"])
  for (const value of [true, false]) {
    await page.click(`input[value=${value}]`)
    await expectIn(page, read, [value, `${value}`, `${value}`])
  }
  await page.focus("select")
  await press(page, "ArrowUp")
  await expectIn(page, read, [true, "true", "true"])
})

test.each(["textContent", "innerText", "innerHTML"])(
  "an editable element with a live .%s keeps its caret",
  async name => {
    const page = await show(
      "ab",
      name =>
        html.p({
          contenteditable: true,
          [`.${name}`]: name === "innerHTML" ? s.map(unsafeHTML) : s,
          input: ({ target }) => (s.value = target[name]),
        }),
      name,
    )
    await page.click("p")
    await press(page, "End", "c", "d", "ArrowLeft", "x", "y")
    const read = () => [document.querySelector("p").textContent, s.value]
    await expectIn(page, read, ["abcxyd", "abcxyd"])
    await page.evaluate(() => (s.value = "new"))
    await expectIn(page, read, ["new", "new"])
  },
)

test("a kept dialog is modal again when it is shown anew or moved", async () => {
  const page = await show(true, () => {
    globalThis.isShown = observable(true)
    globalThis.kept = html.dialog({ modal: s }, html.input())
    return when(isShown, kept)
  })
  const read = () => [s.value, kept.isConnected, kept.matches(":modal")]
  await expectIn(page, read, [true, true, true])
  await page.evaluate(() => (isShown.value = false))
  await expectIn(page, read, [true, false, false])
  await page.evaluate(() => (isShown.value = true))
  await expectIn(page, read, [true, true, true])
  await page.evaluate(() => document.body.append(kept))
  await expectIn(page, read, [true, true, true])
  await press(page, "Escape")
  await expectIn(page, read, [false, true, false])
})
