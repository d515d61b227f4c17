// In each tab, `app` is a state with `merge: true`.
import { describe, expect, test } from "vitest"
import { BLANK, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

async function openApps(count, options = { merge: true }) {
  const tabs = []
  while (tabs.length < count) {
    const tab = await openTab()
    await tab.evaluate(options => {
      globalThis.app = new nyooom.StoredState({ data: { items: [], count: 0 } }, options)
      // Timers are slowed down in a background tab, but messages are not.
      globalThis.pause = () =>
        new Promise(resolve => {
          const { port1, port2 } = new MessageChannel()
          port1.onmessage = resolve
          port2.postMessage(0)
        })
    }, options)
    tabs.push(tab)
  }
  return tabs
}

/** Pushes items, edits each, removes every fifth, and counts for every tenth. */
async function work(name, total) {
  const find = index => app.values.data.items.find(({ id }) => id === `${name}${index}`)
  for (let index = 0; index < total; index++) {
    app.values.data.items.push({ id: `${name}${index}`, done: false })
    await pause()
    find(index).done = true
    if (index % 5 === 4)
      app.values.data.items.splice(app.values.data.items.indexOf(find(index - 4)), 1)
    if (index % 10 === 0) await app.update(({ data }) => data.count++)
  }
  await app.update(() => {})
}

const expectedOf = name =>
  Array.from({ length: 250 }, (_, index) => ({ id: `${name}${index}`, done: true })).filter(
    (_, index) => index % 5,
  )

/** Waits until all tabs and storage are equal, and returns what they hold. */
async function settled(tabs) {
  const read = () =>
    Promise.all(
      tabs.map(tab => tab.evaluate(() => [JSON.stringify(app.values.data), localStorage.data])),
    )
  await expect.poll(async () => new Set((await read()).flat()).size).toBe(1)
  return JSON.parse((await read())[0][0])
}

const itemsOf = (items, names) => [...names].map(name => items.filter(({ id }) => id[0] === name))

test("4 tabs push, edit and remove with plain writes while update counts", async () => {
  const tabs = await openApps(4)
  await Promise.all(tabs.map((tab, index) => tab.evaluate(work, "abcd"[index], 250)))
  const { items, count } = await settled(tabs)
  expect([itemsOf(items, "abcd"), items.length, count]).toEqual([
    [..."abcd"].map(expectedOf),
    800,
    100,
  ])
})

test("the same holds with a tab closing midway", async () => {
  const [doomed, ...tabs] = await openApps(4)
  await doomed.evaluate(() => {
    void (async () => {
      for (let index = 0; ; index++) {
        app.values.data.items.push({ id: `x${index}` })
        await (index % 20 ? pause() : app.update(() => {}))
      }
    })()
  })
  const working = Promise.all(tabs.map((tab, index) => tab.evaluate(work, "abc"[index], 250)))
  await expect.poll(() => doomed.evaluate(() => app.values.data.count)).toBeGreaterThan(10)
  await doomed.close()
  await working
  const { items, count } = await settled(tabs)
  const [left] = itemsOf(items, "x")
  expect([itemsOf(items, "abc"), count]).toEqual([[..."abc"].map(expectedOf), 75])
  expect(left).toEqual(left.map((_, index) => ({ id: `x${index}` })))
})

test("saves that follow each other share a transaction, and a revision comes after the last", async () => {
  const [tab] = await openApps(1)
  const keys = await tab.evaluate(async () => {
    const keys = []
    const { setItem } = Storage.prototype
    Storage.prototype.setItem = function (key, text) {
      keys.push(key)
      setItem.call(this, key, text)
    }
    let saved
    app.status.subscribe(status => status === "saved" && saved?.())
    for (let index = 0; index < 12; index++) {
      app.values.data.count++
      await new Promise(resolve => (saved = resolve))
    }
    await app.update(() => {})
    return keys
  })
  const streaks = [1, 8, 3].flatMap(saves => [...Array(saves).fill("data"), "nyooom:revision"])
  expect(keys).toEqual(streaks)
})

/** Holds the fence until `release` is set. */
const holdFence = async tab => {
  await tab.evaluate(() => app.update(() => {}))
  await tab.evaluate(
    () =>
      new Promise(resolve => {
        indexedDB.open("nyooom").onsuccess = ({ target }) => {
          const store = target.result.transaction("fence", "readwrite").objectStore("fence")
          const ask = () => (store.get(0).onsuccess = () => globalThis.release || ask(resolve()))
          ask()
        }
      }),
  )
}

test("an edit that waits for the fence is never undone by another tab's", async () => {
  const [waiter, holder] = await openApps(2)
  await holdFence(holder)
  await waiter.evaluate(() => {
    globalThis.seen = []
    app.values.data.items.push("mine")
    nyooom.effect(() => seen.push(app.values.data.items.join()))
  })
  await holder.evaluate(() => localStorage.setItem("data", '{"items":["theirs"],"count":0}'))
  const read = () => waiter.evaluate(() => [seen, app.status.value])
  await expect.poll(read).toEqual([["mine", "theirs,mine"], "saving"])
  await holder.evaluate(() => (globalThis.release = true))
  await expect.poll(read).toEqual([["mine", "theirs,mine"], "saved"])
  expect((await settled([waiter, holder])).items).toEqual(["theirs", "mine"])
})

test("without IndexedDB, edits are saved without the fence", async () => {
  const [tab] = await openApps(1)
  await tab.evaluate(() => {
    Object.defineProperty(globalThis, "indexedDB", { value: undefined })
    app.values.data.count = 7
  })
  expect((await settled([tab])).count).toBe(7)
})

/** Makes a tab believe that others keep saving, as it would after their events. */
const hearBusyTabs = tab =>
  tab.evaluate(() => {
    globalThis.leaveAmidSaves = () => {
      for (const key of ["data", "data", "nyooom:revision", "nyooom:revision"]) {
        dispatchEvent(new StorageEvent("storage", { key, storageArea: localStorage }))
      }
      dispatchEvent(new Event("pagehide"))
    }
  })

describe("leaving the page", () => {
  test.each(["click", "pagehide"])(
    "saves an update and an edit made in %s, with the fence taken",
    async type => {
      const [holder, leaver] = await openApps(2)
      await holdFence(holder)
      await leaver.evaluate(type => {
        const link = document.body.appendChild(nyooom.html.a({ href: "?away" }, "Away"))
        ;(type === "click" ? link : window).addEventListener(type, () => {
          app.update(({ data }) => data.count++)
          app.values.data.items.push("last")
        })
      }, type)
      await leaver.click("a")
      await expect
        .poll(() => holder.evaluate(() => nyooom.snapshot(app.values.data)))
        .toEqual({ items: ["last"], count: 1 })
      await holder.evaluate(() => (globalThis.release = true))
    },
  )

  test("in mid-update lets the others go on", async () => {
    const [leaver, other] = await openApps(2)
    await leaver.evaluate(() => {
      void (async () => {
        while (true) await app.update(({ data }) => data.count++)
      })()
    })
    await leaver.goto(new URL(`${BLANK}?away`, leaver.url()).href)
    expect(await other.evaluate(() => app.update(({ data }) => data.items.push("on")))).toBe(1)
  })

  test("while others are busy leaves a note, which the next state merges", async () => {
    const [leaver, busy] = await openApps(2)
    await busy.evaluate(async () => {
      for (const id of [1, 2, 3]) await app.update(({ data }) => data.items.push(id))
      app.dispose()
    })
    await leaver.evaluate(async () => {
      while (app.values.data.items.length < 3) await pause()
      for (const key of ["data", "data", "nyooom:revision", "nyooom:revision"]) {
        dispatchEvent(new StorageEvent("storage", { key, storageArea: localStorage }))
      }
      app.values.data.items.push("last")
      dispatchEvent(new Event("pagehide"))
      app.dispose()
    })
    const read = () =>
      busy.evaluate(() => [JSON.parse(localStorage.data).items, localStorage.length])
    await expect.poll(read).toEqual([[1, 2, 3], 3])
    await busy.evaluate(() => localStorage.setItem("data", '{"items":[1,2,3,4],"count":0}'))
    await openApps(1)
    await expect.poll(read).toEqual([[1, 2, 3, 4, "last"], 2])
  })

  test("while another tab waits to write the entry keeps the edits of both", async () => {
    const [holder, waiter, leaver] = await openApps(3)
    await holdFence(holder)
    await waiter.evaluate(() => void app.update(({ data }) => data.items.push("waited")))
    await leaver.evaluate(() => {
      app.values.data.items.push("last")
      dispatchEvent(new Event("pagehide"))
    })
    await holder.evaluate(() => (globalThis.release = true))
    const read = () => waiter.evaluate(() => app.values.data.items.toSorted())
    await expect.poll(read).toEqual(["last", "waited"])
  })

  test("after a tab that was waiting has left too writes the entry itself", async () => {
    const [holder, waiter, leaver] = await openApps(3)
    await holdFence(holder)
    await waiter.evaluate(() => void app.update(({ data }) => data.items.push("waited")))
    await waiter.goto(new URL(`${BLANK}?away`, waiter.url()).href)
    await expect.poll(() => leaver.evaluate(() => app.values.data.items.join())).toBe("waited")
    const entry = await leaver.evaluate(() => {
      app.values.data.items.push("last")
      dispatchEvent(new Event("pagehide"))
      return localStorage.getItem("data")
    })
    await holder.evaluate(() => (globalThis.release = true))
    expect(JSON.parse(entry).items).toEqual(["waited", "last"])
  })

  test("with several notes in one millisecond keeps their order", async () => {
    const [waiter, leaver] = await openApps(2)
    await hearBusyTabs(leaver)
    await leaver.evaluate(() => {
      const now = Date.now()
      Date.now = () => now
      leaveAmidSaves()
      const { items } = app.values.data
      for (let index = 0; index < 8; index++) {
        items.push(index)
        if (index % 2) items.splice(-2, 1)
        nyooom.flush()
      }
    })
    const read = () => waiter.evaluate(() => JSON.parse(localStorage.data ?? "{}").items)
    await expect.poll(read).toEqual([1, 3, 5, 7])
  })

  // Firefox stops the script of a closing tab without running `finally`, and then sends `pagehide`.
  test("while reading another tab's change does not undo that change", async () => {
    const [survivor] = await openApps(1)
    const doomed = await openTab()
    await doomed.evaluate(() => {
      function isSlowlyValid({ items }) {
        if (!items.includes("theirs") || globalThis.hasRead) return true
        globalThis.hasRead = true
        new BroadcastChannel("reading").postMessage(0)
        for (const end = Date.now() + 1500; Date.now() < end; );
        return true
      }
      globalThis.app = new nyooom.StoredState(
        { data: { items: [], count: 0 } },
        { schema: { data: isSlowlyValid } },
      )
      addEventListener("pagehide", () => void app.update(({ data }) => data.count++))
    })
    await survivor.evaluate(async () => {
      const channel = new BroadcastChannel("reading")
      const reading = new Promise(resolve => (channel.onmessage = resolve))
      await app.update(({ data }) => data.items.push("theirs"))
      await reading
    })
    await doomed.close()
    // A write of the closing tab has no end to wait for.
    await new Promise(resolve => setTimeout(resolve, 500))
    expect((await settled([survivor])).items).toEqual(["theirs"])
  })
})

describe("update", () => {
  test("opens a connection again that has died without an event", async () => {
    const [tab] = await openApps(1, {})
    const count = await tab.evaluate(async () => {
      const { transaction } = IDBDatabase.prototype
      IDBDatabase.prototype.transaction = function (...parameters) {
        globalThis.connection = this
        return transaction.apply(this, parameters)
      }
      await app.update(({ data }) => data.count++)
      connection.close()
      return app.update(({ data }) => ++data.count)
    })
    expect(count).toBe(2)
  })

  test("does not count time in which the page was blocked", async () => {
    const [tab] = await openApps(1, {})
    const count = await tab.evaluate(() => {
      // After a block, each timer that is overdue fires once, and before anything else.
      const timers = { setTimeout, setInterval }
      for (const [name, start] of Object.entries(timers)) {
        globalThis[name] = (callback, delay) => {
          queueMicrotask(callback)
          return start(callback, delay)
        }
      }
      const counting = app.update(({ data }) => ++data.count)
      Object.assign(globalThis, timers)
      return counting
    })
    expect(count).toBe(1)
  })

  test("waits for a cleared revision once, even while another tab keeps writing", async () => {
    const [first] = await openApps(1, {})
    await first.evaluate(async () => {
      await app.update(({ data }) => data.count++)
      localStorage.clear()
      setInterval(() => localStorage.setItem("noise", Math.random()), 20)
    })
    const [fresh] = await openApps(1, {})
    const polls = await fresh.evaluate(async () => {
      const { get } = IDBObjectStore.prototype
      let count = 0
      IDBObjectStore.prototype.get = function (key) {
        count++
        return get.call(this, key)
      }
      await app.update(() => {})
      count = 0
      await app.update(() => {})
      return count
    })
    expect(polls).toBe(1)
  })
})

test("two copies of the library in one page push in turn", async () => {
  const tab = await openTab()
  const stored = await tab.evaluate(`(async () => {
    const copies = [nyooom, await import("/dist/nyooom.min.js?copy")]
    const states = copies.map(({ StoredState }) => new StoredState({ list: [] }))
    for (const index of [0, 1, 0]) {
      states[index].values.list.push(states[index].values.list.length + ":" + index)
      copies[index].flush()
    }
    return localStorage.list
  })()`)
  expect(JSON.parse(stored)).toEqual(["0:0", "0:1", "1:0"])
})
