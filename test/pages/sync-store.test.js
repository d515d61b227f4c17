import { describe, expect, test } from "vitest"
import { useBrowser } from "../support/pages.js"
import { loadSync } from "../support/sync-pages.js"

const openTab = useBrowser()

function defineHelpers() {
  globalThis.errors = []
  globalThis.begin = () => {
    globalThis.state = new SyncedState({ title: "", list: [] }, { name: "notes" })
    state.addEventListener("error", event => errors.push(event.reason))
    return state.ready
  }
  globalThis.answer = request =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result)
      request.onerror = () => reject(request.error)
    })
  globalThis.withLog = async run => {
    const database = await answer(indexedDB.open("nyooom.sync:notes"))
    const log = database.transaction("updates", "readwrite").objectStore("updates")
    return answer(run(log)).finally(() => database.close())
  }
}

async function prepare(tab) {
  await loadSync(tab)
  await tab.evaluate(defineHelpers)
  return tab
}

async function start(tab) {
  await prepare(tab)
  await tab.evaluate(() => begin())
  return tab
}

const openState = async () => start(await openTab())
const reload = async tab => start(await tab.reload().then(() => tab))
const listIn = tab => tab.evaluate(() => [...state.values.list])
const expectIn = (tab, read) => expect.poll(() => tab.evaluate(read))
const expectStatus = (tab, status) => expectIn(tab, () => state.status.value).toBe(status)

async function save(tab, item) {
  await tab.evaluate(item => void state.values.list.push(item), item)
  await expectStatus(tab, "saved")
}

test("the status goes from loading through saving to saved, and a reload finds the data", async () => {
  const tab = await prepare(await openTab())
  await tab.evaluate(async () => {
    const ready = begin()
    globalThis.seen = []
    state.status.subscribe(status => seen.push(status))
    await ready
    nyooom.flush()
    state.values.list.push("a")
  })
  await expectIn(tab, () => seen).toEqual(["loading", "saved", "saving", "saved"])
  expect(await listIn(await reload(tab))).toEqual(["a"])
})

test("a write before ready removes nothing that is stored, and wins over it", async () => {
  const tab = await openState()
  await save(tab, "stored")
  for (let round = 0; round < 8; round++) {
    const title = await tab.evaluate(async round => {
      state.dispose()
      const ready = begin()
      state.values.list = [round]
      state.values.title = `title ${round}`
      await ready
      return state.values.title
    }, round)
    expect(title).toBe(`title ${round}`)
  }
  expect((await listIn(await reload(tab))).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7, "stored"])
})

test("what a given document holds already is stored too", async () => {
  const tab = await prepare(await openTab())
  await tab.evaluate(() => {
    const earlier = new SyncedState({ list: [] })
    earlier.values.list.push("a")
    earlier.dispose()
    globalThis.state = new SyncedState({ list: [] }, { name: "notes", doc: earlier.doc })
  })
  await expectStatus(tab, "saved")
  expect(await listIn(await reload(tab))).toEqual(["a"])
})

test("destroying the document disposes the state, which saves what is pending", async () => {
  const tab = await openState()
  await tab.evaluate(() => {
    state.values.list.push("a")
    state.doc.destroy()
  })
  await expectStatus(tab, "memory")
  expect(await listIn(await reload(tab))).toEqual(["a"])
})

test("the status is unsaved only while a value that cannot be saved is in the state", async () => {
  const [tab, other] = [await openState(), await openState()]
  await tab.evaluate(() => {
    nyooom.undoable(state)
    state.values.list.push({ run() {} })
  })
  await expectStatus(tab, "unsaved")
  await tab.evaluate(() => void state.values.list.pop())
  await expectStatus(tab, "saved")
  await tab.evaluate(() => {
    state.values.title = new Blob()
  })
  await expectStatus(tab, "unsaved")
  await other.evaluate(() => (state.values.title = "plain"))
  await expectStatus(tab, "saved")
})

test("three tabs stay in step while the log is compacted under them", async () => {
  const tabs = [await openState(), await openState(), await openState()]
  const pushMany = async name => {
    for (let n = 0; n < 200; n++) {
      state.values.list.push(name + n)
      nyooom.flush()
      if (n % 20 === 0) await withLog(log => log.count())
    }
  }
  await Promise.all(tabs.map((tab, index) => tab.evaluate(pushMany, "abc"[index])))
  for (const tab of tabs) {
    await expectIn(tab, () => state.values.list.length).toBe(600)
    await expectStatus(tab, "saved")
  }
  await expectIn(tabs[0], () => withLog(log => log.count())).toBeLessThan(200)
  const list = await listIn(await openState())
  expect(new Set(list).size).toBe(600)
  for (const tab of tabs) expect(await listIn(tab)).toEqual(list)
})

describe("an edit is kept", () => {
  test.each([
    ["straight before a reload", () => state.values.list.push("last")],
    ["in pagehide", () => addEventListener("pagehide", () => state.values.list.push("last"))],
    [
      "before the database has opened",
      () => {
        state.dispose()
        indexedDB.open = () => ({})
        begin()
        state.values.list.push("last")
      },
    ],
  ])("%s", async (_, edit) => {
    const tab = await openState()
    await tab.evaluate(`void (${edit})()`)
    expect(await listIn(await reload(tab))).toEqual(["last"])
    await expectIn(tab, () => localStorage.length).toBe(0)
  })

  test("when its frame is removed in the same task", async () => {
    const tab = await prepare(await openTab())
    await tab.evaluate(async () => {
      const frame = document.body.appendChild(nyooom.html.iframe({ src: location.href }))
      await new Promise(resolve => frame.addEventListener("load", resolve))
      const { text } = document.querySelector("script:not([src])")
      frame.contentDocument.head.append(Object.assign(document.createElement("script"), { text }))
      const inner = frame.contentWindow.eval(`new SyncedState({ list: [] }, { name: "notes" })`)
      await inner.ready
      inner.values.list.push("last")
      frame.remove()
      await begin()
    })
    expect(await listIn(tab)).toEqual(["last"])
  })

  test("when its tab is closed", async () => {
    const [other, tab] = [await openTab(), await openState()]
    await tab.evaluate(() => void state.values.list.push("last"))
    await tab.close()
    await expectIn(await start(other), () => [...state.values.list]).toEqual(["last"])
  })
})

describe("a database that fails", () => {
  test("because it is full is an event, and is tried again", async () => {
    const tab = await openState()
    await tab.evaluate(() => {
      globalThis.add = IDBObjectStore.prototype.add
      IDBObjectStore.prototype.add = () => {
        throw new DOMException("Full", "QuotaExceededError")
      }
      state.values.list.push("a")
    })
    await expectStatus(tab, "unsaved")
    await tab.evaluate(() => {
      state.values.list.push("b")
      IDBObjectStore.prototype.add = add
    })
    await expectStatus(tab, "saved")
    expect(await tab.evaluate(() => errors)).toEqual(["quota"])
    expect(await listIn(await reload(tab))).toEqual(["a", "b"])
  })

  test("because it was deleted is written again in full", async () => {
    const tab = await openState()
    await save(tab, "a")
    await tab.evaluate(
      async () => void (await answer(indexedDB.deleteDatabase("nyooom.sync:notes"))),
    )
    await expectIn(tab, () => errors).toEqual(["unavailable"])
    await save(tab, "b")
    expect(await listIn(await reload(tab))).toEqual(["a", "b"])
  })

  test("to open still lets the state be ready", async () => {
    const tab = await prepare(await openTab())
    await tab.evaluate(() => {
      indexedDB.open = () => {
        throw new DOMException("Blocked", "SecurityError")
      }
      return begin()
    })
    await expectIn(tab, () => [state.status.value, ...errors]).toEqual(["unsaved", "unavailable"])
  })
})

test("damaged rows are reported and kept, and the others are read", async () => {
  const tab = await openState()
  await save(tab, "a")
  await tab.evaluate(async () => {
    const [good] = await withLog(log => log.getAll())
    for (const row of ["text", null, {}, good.slice(0, 20), new Uint8Array([255, 255, 255])])
      await withLog(log => log.add(row))
    localStorage.setItem("nyooom.sync:notes\n0", "not base64!")
  })
  await reload(tab)
  await save(tab, "b")
  expect(await tab.evaluate(() => errors)).toEqual(Array(6).fill("unreadable"))
  expect(await tab.evaluate(() => withLog(log => log.getAll()))).toEqual(
    expect.arrayContaining(["text", "not base64!"]),
  )
  expect(await listIn(await reload(tab))).toEqual(["a", "b"])
})

test("a database of a higher format is never written to", async () => {
  const tab = await openState()
  await save(tab, "a")
  await tab.evaluate(async () => (await answer(indexedDB.open("nyooom.sync:notes", 2))).close())
  await tab.evaluate(() => void state.values.list.push("b"))
  await expectStatus(tab, "memory")
  expect(await listIn(tab)).toEqual(["a", "b"])
  await reload(tab)
  await tab.evaluate(() => void state.values.list.push("c"))
  await expectIn(tab, () => [state.status.value, ...errors]).toEqual(["memory", "version"])
  expect(await tab.evaluate(() => withLog(log => log.count()))).toBe(1)
})

test("after erase no tab writes the data back, and a new state starts empty", async () => {
  const [tab, other] = [await openState(), await openState()]
  await save(tab, "secret")
  await other.evaluate(() => void setInterval(() => state.values.list.push("more"), 5))
  await expectIn(tab, () => state.values.list.length).toBeGreaterThan(1)
  await tab.evaluate(() => state.erase())
  await expectStatus(other, "memory")
  await other.reload()
  expect(await tab.evaluate(async () => (await indexedDB.databases()).length)).toBe(0)
  await tab.evaluate(() => begin())
  await save(tab, "new")
  expect(await listIn(await start(other))).toEqual(["new"])
})
