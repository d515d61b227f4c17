// Every way out of a merging state, in real tabs, beside a tab that keeps saving.
import { expect, test } from "vitest"
import { BLANK, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

function prepare() {
  globalThis.create = () =>
    new nyooom.StoredState({ items: [], done: [], text: "", count: 0 }, { merge: true })
  // Timers are slowed down in a background tab, but messages are not.
  globalThis.pause = () =>
    new Promise(resolve => {
      const { port1, port2 } = new MessageChannel()
      port1.onmessage = resolve
      port2.postMessage(0)
    })
}

async function openPrepared() {
  const tab = await openTab()
  await tab.evaluate(prepare)
  return tab
}

/** Opens a tab that keeps pushing. The result stops it, checks its items, and gives the others' ids. */
async function startBusyTab() {
  const tab = await openPrepared()
  await tab.evaluate(async () => {
    globalThis.app = create()
    globalThis.pushed = 0
    const push = () => app.update(({ items }) => items.push({ id: `busy ${pushed++}` }))
    await push()
    globalThis.working = (async () => {
      while (!globalThis.isStopped)
        await push().then(() => new Promise(done => setTimeout(done, 5)))
    })()
  })
  const stop = () =>
    tab.evaluate(async () => {
      globalThis.isStopped = true
      await working
    })
  const read = () =>
    tab.evaluate(() => {
      const ids = JSON.parse(localStorage.items ?? "[]").map(({ id }) => id)
      const others = ids.filter(id => !/^(busy|old)/.test(id)).sort()
      return { lost: pushed - ids.filter(id => id.startsWith("busy")).length, others }
    })
  const expectKept = async others => {
    await stop()
    await expect.poll(read).toEqual({ lost: 0, others: others.toSorted() })
  }
  return { tab, stop, expectKept }
}

const names = (name, length) => Array.from({ length }, (_, index) => `${name} ${index}`)

async function pushAndDispose(ids, pauses) {
  for (const id of ids) {
    const state = create()
    state.values.items.push({ id })
    state.dispose()
    if (pauses) await pause()
  }
}

test.each([true, false])("40 states push and are disposed (with pauses: %s)", async pauses => {
  const tab = await openPrepared()
  const busy = await startBusyTab()
  await tab.evaluate(pushAndDispose, names("short", 40), pauses)
  await busy.expectKept(names("short", 40))
})

test("two tabs push and dispose at once", async () => {
  const tabs = [await openPrepared(), await openPrepared()]
  await Promise.all(tabs.map((tab, side) => tab.evaluate(pushAndDispose, names(side, 20), true)))
  const read = () =>
    tabs[0].evaluate(() => create().update(({ items }) => items.map(({ id }) => id).sort()))
  await expect.poll(read).toEqual([...names(0, 20), ...names(1, 20)].sort())
})

test("in a quiet tab the entry is current right after dispose and reset, and no note stays", async () => {
  const tab = await openPrepared()
  const entries = await tab.evaluate(async () => {
    const state = create()
    await state.update(({ items }) => items.push(1))
    state.values.items.push(2)
    state.dispose()
    const disposed = localStorage.getItem("items")
    create().reset()
    return [disposed, localStorage.getItem("items")]
  })
  expect(entries).toEqual(["[1,2]", null])
  await expect
    .poll(() => tab.evaluate(() => Object.keys(localStorage)))
    .toEqual(["nyooom:revision"])
})

test("what was reset stays gone", async () => {
  const tab = await openPrepared()
  const busy = await startBusyTab()
  const back = await tab.evaluate(async () => {
    const state = create()
    const back = []
    for (let round = 0; round < 20; round++) {
      await state.update(({ items }) => items.push({ id: `secret ${round}` }))
      await pause()
      state.reset()
      for (const _ of [1, 2]) await state.update(() => {})
      back.push(...state.values.items.map(({ id }) => id).filter(id => id.startsWith("secret")))
    }
    return back
  })
  await busy.stop()
  expect(back).toEqual([])
})

test.each(["before", "pagehide"])("an edit in a frame that is removed is kept: %s", async when => {
  const tab = await openPrepared()
  const busy = await startBusyTab()
  await tab.evaluate(
    async (ids, path, when) => {
      for (const id of ids) {
        const frame = document.body.appendChild(nyooom.html.iframe({ src: path }))
        await new Promise(resolve => (frame.onload = resolve))
        const inside = frame.contentWindow
        const state = new inside.nyooom.StoredState({ items: [] }, { merge: true })
        const push = () => state.values.items.push(inside.JSON.parse(JSON.stringify({ id })))
        if (when === "before") push()
        else inside.addEventListener("pagehide", push)
        frame.remove()
      }
    },
    names("framed", 6),
    BLANK,
    when,
  )
  await busy.expectKept(names("framed", 6))
})

test("an edit in pagehide is kept with 2 MB stored", async () => {
  const tab = await openPrepared()
  await tab.evaluate(() => {
    const text = "x".repeat(2000)
    const items = Array.from({ length: 1000 }, (_, index) => ({ id: `old ${index}`, text }))
    localStorage.items = JSON.stringify(items)
  })
  const busy = await startBusyTab()
  for (const id of names("last", 3)) {
    await tab.evaluate(id => {
      const state = create()
      addEventListener("pagehide", () => state.values.items.push({ id }))
    }, id)
    await tab.goto(new URL(`${BLANK}?${id}`, tab.url()).href)
    await tab.evaluate(prepare)
  }
  await busy.tab.evaluate(() => app.update(({ items }) => items.length))
  await busy.expectKept(names("last", 3))
})

test("a state made in pageshow, after one was disposed in pagehide, counts exactly", async () => {
  const tabs = [await openPrepared(), await openPrepared()]
  await tabs[0].evaluate(() => {
    const state = create()
    addEventListener("pagehide", () => state.dispose())
    addEventListener("pageshow", () => (globalThis.app = create()))
    for (const type of ["pagehide", "pageshow"]) dispatchEvent(new Event(type))
  })
  const count = async () => {
    globalThis.app ??= create()
    for (let index = 0; index < 100; index++) await app.update(values => values.count++)
  }
  await Promise.all(tabs.map(tab => tab.evaluate(count)))
  expect(await tabs[1].evaluate(() => app.update(({ count }) => count))).toBe(200)
})

test.each([true, false])(
  "typing is saved after another tab has moved the card (merge: %s)",
  async merge => {
    const open = merge => {
      globalThis.app = new nyooom.StoredState({ todo: [{ id: 1, title: "" }], done: [] }, { merge })
      globalThis.card = app.values.todo[0]
      document.body.append(nyooom.html.input({ value: nyooom.property(card, "title") }))
    }
    const [mover, typist] = [await openTab(), await openTab()]
    for (const tab of [mover, typist]) await tab.evaluate(open, merge)
    for (const [from, to] of [
      ["todo", "done"],
      ["done", "todo"],
      ["todo", "done"],
    ]) {
      await mover.evaluate((from, to) => app.values[to].push(app.values[from].pop()), from, to)
      await expect.poll(() => typist.evaluate(to => app.values[to][0] === card, to)).toBe(true)
    }
    await typist.type("input", "typed")
    await expect.poll(() => mover.evaluate(() => card.title)).toBe("typed")
  },
)
