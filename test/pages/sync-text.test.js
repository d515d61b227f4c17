import { once } from "node:events"
import { createServer } from "node:http"
import { expect, onTestFinished, test } from "vitest"
import { browserName, useBrowser } from "../support/pages.js"
import { loadSync, SYNC_SCRIPT } from "../support/sync-pages.js"

const openTab = useBrowser()

/** A focused field of `state`, and `remotely(…)`, which assigns strings on a second device. */
async function openField(notes, start, end = start) {
  const tab = await loadSync(await openTab())
  await tab.evaluate(
    (notes, start, end) => {
      const create = () => new SyncedState({ notes }, { text: ["notes"] })
      const [state, other] = [create(), create()]
      state.doc.on("update", update => Y.applyUpdate(other.doc, update))
      const field = document.body.appendChild(
        nyooom.html.textarea({ value: state.property("notes") }),
      )
      field.focus()
      field.setSelectionRange(start, end, "backward")
      function remotely(...texts) {
        for (const text of texts) {
          other.values.notes = text
          nyooom.flush()
        }
        Y.applyUpdate(state.doc, Y.encodeStateAsUpdate(other.doc))
      }
      Object.assign(globalThis, { state, other, field, remotely })
    },
    notes,
    start,
    end,
  )
  return tab
}

const remotely = (tab, ...texts) => tab.evaluate(texts => remotely(...texts), texts)

const shown = tab =>
  tab.evaluate(() => {
    const { value, selectionStart: start, selectionEnd: end } = field
    return `${value.slice(0, start)}[${value.slice(start, end)}]${value.slice(end)}`
  })

test("the caret stays by its characters through edits on both sides of it", async () => {
  const tab = await openField("one two", 3)
  await remotely(tab, "one one two", "zero one one two", "zero one one two three")
  expect(await shown(tab)).toBe("zero one[] one two three")
  await tab.keyboard.type("!")
  await remotely(tab, "😀 zero one! one two three", "😀 zero one! one")
  expect(await shown(tab)).toBe("😀 zero one![] one")
})

test("a selection keeps its characters and its direction", async () => {
  const tab = await openField("one two three", 4, 7)
  await remotely(tab, "one <two three", "one <two> three", "one <t-wo> three")
  expect(await shown(tab)).toBe("one <[t-wo]> three")
  expect(await tab.evaluate(() => field.selectionDirection)).toBe("backward")
  await remotely(tab, "one <> three")
  expect(await shown(tab)).toBe("one <[]> three")
})

test("a letter typed beside its like goes in at the caret", async () => {
  const tab = await openField("aa", 0)
  await tab.evaluate(() => {
    other.values.notes = "a-a"
  })
  await tab.keyboard.type("a")
  await remotely(tab)
  expect(await shown(tab)).toBe("a[]a-a")
})

test("the caret is behind what undo and redo bring back, so that typing goes on there", async () => {
  const tab = await openField("one two", 3)
  await tab.evaluate(() => void Object.assign(globalThis, nyooom.undoable(state)))
  await tab.keyboard.press("Backspace")
  await remotely(tab, "> on two")
  // It shows the same string in the same page, so it would move the caret as for a peer's edit.
  await tab.evaluate(() => other.dispose())
  await tab.evaluate(() => undo())
  expect(await shown(tab)).toBe("> one[] two")
  await tab.evaluate(() => field.setSelectionRange(9, 9))
  await tab.keyboard.type("!")
  await tab.evaluate(() => undo())
  expect(await shown(tab)).toBe("> one two[]")
  await tab.evaluate(() => redo())
  expect(await shown(tab)).toBe("> one two![]")
})

test("a composition is left alone, and both devices keep all characters", async () => {
  const tab = await openField("one two", 3)
  // Only Chromium lets a test drive the real input method.
  const session = browserName === "chromium" && (await tab.createCDPSession())
  const pretend = (text, type) =>
    tab.evaluate(
      (text, type) => {
        if (type === "start") field.dispatchEvent(new CompositionEvent("compositionstart"))
        field.setRangeText(text, 3, field.selectionEnd, "end")
        field.dispatchEvent(new InputEvent("input", { isComposing: true }))
        if (type === "end") field.dispatchEvent(new CompositionEvent("compositionend"))
      },
      text,
      type,
    )
  const compose = (text, type) =>
    session
      ? session.send("Input.imeSetComposition", {
          text,
          selectionStart: text.length,
          selectionEnd: text.length,
        })
      : pretend(text, type)
  await compose("n", "start")
  await remotely(tab, "> onen two", "> onen")
  expect(await shown(tab)).toBe("onen[] two")
  await compose("ni")
  expect(await tab.evaluate(() => other.values.notes)).toBe("> oneni")
  await remotely(tab, ">> oneni")
  await (session ? session.send("Input.insertText", { text: "你" }) : pretend("你", "end"))
  await expect.poll(() => shown(tab)).toBe(">> one你[]")
  expect(await tab.evaluate(() => other.values.notes)).toBe(">> one你")
})

test("a composition that began before the text's first edit takes nothing out", async () => {
  const tab = await openField("one", 3)
  await tab.evaluate(() => void field.dispatchEvent(new CompositionEvent("compositionstart")))
  await remotely(tab, "> one")
  await tab.evaluate(() => {
    field.setRangeText("s", 3, 3, "end")
    field.dispatchEvent(new InputEvent("input", { isComposing: true }))
    field.dispatchEvent(new CompositionEvent("compositionend"))
  })
  await expect.poll(() => shown(tab)).toBe("> ones[]")
})

test("a row that another device moves keeps its node, its focus and its caret", async () => {
  const tab = await loadSync(await openTab())
  const result = await tab.evaluate(() => {
    const { each, flush, html, property } = nyooom
    const defaults = { list: [..."abc"].map(id => ({ id, title: `${id}${id}` })) }
    const [state, other] = [0, 1].map(() => new SyncedState(defaults, { text: ["title"] }))
    const row = item => html.input({ value: property(item, "title") })
    const list = document.body.appendChild(html.div(each(state.property("list"), row)))
    const field = list.querySelector("input")
    field.focus()
    field.setSelectionRange(1, 1)
    other.values.list[0].title = "<aa>"
    other.values.list.push(other.values.list.shift())
    flush()
    Y.applyUpdate(state.doc, Y.encodeStateAsUpdate(other.doc))
    flush()
    return [
      list.lastElementChild === field,
      document.activeElement === field,
      field.value,
      field.selectionEnd,
    ]
  })
  expect(result).toEqual([true, true, "<aa>", 2])
})

/** A page with a field from its start, whose stored copy comes only after the page is shown. */
function showSlowNotes() {
  // This keeps the page out of the back/forward cache.
  addEventListener("unload", () => {})
  let isHeld = sessionStorage.hasVisited
  sessionStorage.hasVisited = true
  addEventListener("pageshow", () => setTimeout(() => (isHeld = false), 100))
  if (isHeld)
    indexedDB.open("nyooom.sync:notes").onsuccess = ({ target: { result } }) => {
      const log = result.transaction("updates", "readwrite").objectStore("updates")
      function hold() {
        if (isHeld) log.count().onsuccess = hold
      }
      hold()
    }
  globalThis.state = new SyncedState({ notes: "" }, { name: "notes", text: ["notes"] })
  document.body.append(nyooom.html.textarea({ value: state.property("notes") }))
  state.ready.then(() => setTimeout(() => (globalThis.isSettled = true), 100))
}

test("text that the browser fills in after Back is not added to the stored text", async () => {
  const pages = {
    "/": '<body><script src="/main.js"></script>',
    "/main.js": `${SYNC_SCRIPT};(${showSlowNotes})()`,
  }
  const server = createServer(({ url }, response) => {
    const type = url === "/main.js" ? "javascript" : "html"
    response.writeHead(200, { "content-type": `text/${type}; charset=utf-8` })
    response.end(pages[url] ?? "Elsewhere")
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => server.close())
  const origin = `http://127.0.0.1:${server.address().port}`
  const tab = await openTab(`${origin}/`)
  const read = () =>
    tab
      .evaluate(() => globalThis.isSettled && [state.values.notes, document.body.lastChild.value])
      .catch(() => undefined)
  await expect.poll(read).toEqual(["", ""])
  await tab.type("textarea", "milk")
  await tab.goto(`${origin}/elsewhere`)
  await tab.evaluate(() => void setTimeout(() => history.back()))
  await expect.poll(read).toEqual(["milk", "milk"])
})
