import { describe, expect, test } from "vitest"
import { BLANK, expectTexts, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

/** Tabs with a `state` that the page shows, and a count of their own `writes`. */
async function openStates(count, defaults = { value: 0 }, area = "localStorage") {
  const tabs = []
  while (tabs.length < count) {
    const tab = await openTab()
    await start(tab, defaults, area)
    tabs.push(tab)
  }
  return tabs
}

const start = (tab, defaults = { value: 0 }, area = "localStorage") =>
  tab.evaluate(
    (defaults, area) => {
      const { setItem } = Storage.prototype
      globalThis.writes = 0
      Storage.prototype.setItem = function (...entry) {
        writes++
        setItem.apply(this, entry)
      }
      globalThis.state = new nyooom.StoredState(defaults, { storage: globalThis[area] })
      document.body.append(nyooom.html.output(state))
    },
    defaults,
    area,
  )

const expectAll = (tabs, value) =>
  Promise.all(tabs.map(tab => expectTexts(tab, "output", [`${value}`])))

const countInTurn = (tab, times) =>
  tab.evaluate(async times => {
    const results = []
    while (results.length < times) results.push(await state.update(values => ++values.value))
    return results
  }, times)

describe("update", () => {
  test("4 tabs that each count 250 times, one call after another, reach 1,000", async () => {
    const tabs = await openStates(4)
    const results = await Promise.all(tabs.map(tab => countInTurn(tab, 250)))
    expect(new Set(results.flat()).size).toBe(1000)
    await expectAll(tabs, 1000)
  })

  test("4 tabs that each make 250 calls in one task reach 1,000", async () => {
    const tabs = await openStates(4)
    const burst = () =>
      Promise.all(Array.from({ length: 250 }, () => state.update(values => ++values.value)))
    await Promise.all(tabs.map(tab => tab.evaluate(burst)))
    await expectAll(tabs, 1000)
  })

  test("nothing is lost after a clear(), in old tabs or in a new one", async () => {
    const tabs = await openStates(3)
    await Promise.all(tabs.map(tab => countInTurn(tab, 20)))
    // A last count that is still on its way would outlive the clear().
    await expectAll(tabs, 60)
    await tabs[0].evaluate(() => localStorage.clear())
    await expectAll(tabs.slice(1), 0)
    tabs.push(...(await openStates(1)))
    await Promise.all(tabs.map(tab => countInTurn(tab, 100)))
    await expectAll(tabs, 400)
  })

  test("nothing is lost when the revision is wiped while tabs are counting", async () => {
    const [wiper, ...others] = await openStates(4)
    const countAndWipe = async () => {
      for (let index = 0; index < 100; index++) {
        await state.update(values => ++values.value)
        localStorage.removeItem("nyooom:revision")
      }
    }
    await Promise.all([wiper.evaluate(countAndWipe), ...others.map(tab => countInTurn(tab, 100))])
    await expectAll([wiper, ...others], 400)
  })

  test("nothing is lost when the fence's database is deleted", async () => {
    const tabs = await openStates(3)
    await Promise.all(tabs.map(tab => countInTurn(tab, 20)))
    await expectAll(tabs, 60)
    await tabs[0].evaluate(
      () =>
        new Promise(resolve => (indexedDB.deleteDatabase("nyooom").onsuccess = () => resolve())),
    )
    await Promise.all(tabs.map(tab => countInTurn(tab, 50)))
    await expectAll(tabs, 210)
  })

  test("nothing is lost when tabs close midway", async () => {
    const [first, second, ...doomed] = await openStates(5, { value: [] })
    const append = (tab, name, times) =>
      tab.evaluate(
        async (name, times) => {
          for (let index = 0; index < times; index++)
            await state.update(({ value }) => value.push(name + index))
        },
        name,
        times,
      )
    const closing = doomed.map(async (tab, index) => {
      append(tab, "x", 5000).catch(() => {})
      await new Promise(resolve => setTimeout(resolve, 150 * (index + 1)))
      await tab.close()
    })
    await Promise.all([append(first, "a", 150), append(second, "b", 150), ...closing])
    const kept = await first.evaluate(() =>
      state.update(({ value }) => value.filter(item => item[0] !== "x").length),
    )
    expect(kept).toBe(300)
  })

  test("a revision that never arrives delays the next update, but does not hang it", async () => {
    const [tab] = await openStates(1)
    await countInTurn(tab, 1)
    await tab.evaluate(() => localStorage.setItem("nyooom:revision", "lost"))
    expect(await countInTurn(tab, 2)).toEqual([2, 3])
  })

  test("plain writes between updates are built on", async () => {
    const tabs = await openStates(2)
    await countInTurn(tabs[0], 1)
    await tabs[1].evaluate(() => {
      state.value = 100
      return state.update(values => values.value++)
    })
    expect(await countInTurn(tabs[0], 1)).toEqual([102])
  })

  test.each([
    ["missing", () => Object.defineProperty(globalThis, "indexedDB", { value: undefined })],
    [
      "denied",
      () => {
        IDBFactory.prototype.open = () => {
          throw new DOMException("Denied", "SecurityError")
        }
      },
    ],
    [
      "failing",
      () => {
        const { open } = IDBFactory.prototype
        IDBFactory.prototype.open = function (name) {
          const request = open.call(this, name)
          request.addEventListener("upgradeneeded", event => {
            event.stopImmediatePropagation()
            request.transaction.abort()
          })
          request.addEventListener("error", event => event.preventDefault())
          return request
        }
      },
    ],
  ])(
    "where IndexedDB is %s, it rejects with a clear error and changes nothing",
    async (_, deny) => {
      const [tab] = await openStates(1)
      await tab.evaluate(`void (${deny})()`)
      const outcome = await tab.evaluate(() =>
        state
          .update(values => ++values.value)
          .catch(error => [error.reason, error.message, state.value]),
      )
      expect(outcome).toEqual([
        "unavailable",
        expect.stringMatching(/needs IndexedDB.*Nothing was changed/),
        0,
      ])
    },
  )
})

test("crossed plain writes settle on one value, and a tab that only receives makes no write", async () => {
  const tabs = await openStates(4)
  const scribble = async name => {
    for (let index = 0; index < 100; index++) {
      state.value = name + index
      // Timers are slowed down in a background tab, but messages are not.
      const { port1, port2 } = new MessageChannel()
      port2.postMessage(0)
      await new Promise(resolve => (port1.onmessage = resolve))
    }
  }
  await Promise.all(tabs.slice(1).map((tab, index) => tab.evaluate(scribble, index * 1000)))
  const read = () =>
    Promise.all(
      tabs.map(tab => tab.evaluate(() => [`${state.value}`, localStorage.getItem("value")])),
    )
  await expect.poll(async () => new Set((await read()).flat()).size).toBe(1)
  const writes = await Promise.all(tabs.map(tab => tab.evaluate(() => writes)))
  expect([writes[0], Math.max(...writes) <= 100]).toEqual([0, true])
})

test("a removal in another tab shows the default and recreates nothing", async () => {
  const [first, second] = await openStates(2)
  await first.evaluate(() => void state.value++)
  await expectAll([second], 1)
  await first.evaluate(() => localStorage.removeItem("value"))
  await expectAll([second], 0)
  expect(await second.evaluate(() => [localStorage.length, writes])).toEqual([0, 0])
})

test("a reload and the Back button show current values", async () => {
  const [first, second] = await openStates(2)
  await first.evaluate(() => void state.value++)
  await first.reload()
  await start(first)
  await expectAll([first, second], 1)
  await first.goto(new URL(`${BLANK}?away`, first.url()).href)
  await second.evaluate(() => void state.value++)
  await expect.poll(() => first.evaluate(() => localStorage.getItem("value"))).toBe("2")
  await first.evaluate(() => void setTimeout(() => history.back()))
  const isBack = () =>
    first.evaluate(() => !location.search && !!globalThis.nyooom).catch(() => false)
  await expect.poll(isBack).toBe(true)
  // Without the back-forward cache the page has loaded anew.
  if (await first.evaluate(() => !globalThis.state)) await start(first)
  await expectAll([first], 2)
})

test("sessionStorage stays with its tab", async () => {
  const [first, second] = await openStates(2, { value: 0 }, "sessionStorage")
  await countInTurn(first, 3)
  await countInTurn(second, 1)
  await first.reload()
  await start(first, { value: 0 }, "sessionStorage")
  await expectAll([first], 3)
  await expectAll([second], 1)
})

test("the example follows across tabs, and says when saving fails", async () => {
  const [first, second] = [await openTab("/examples/tabs/"), await openTab("/examples/tabs/")]
  await second.click("button")
  await second.click("[type=checkbox]")
  await expectTexts(first, ".large output", ["1"])
  await second.evaluate(() => {
    for (let size = 2 ** 22, index = 0; size >= 1; index++) {
      try {
        localStorage.setItem(`${index}`, "x".repeat(size))
      } catch {
        size /= 2
      }
    }
  })
  await second.type("[type=text]", "A name that does not fit")
  await expect
    .poll(() => second.$eval("[role=alert]", alert => alert.textContent))
    .toMatch(/storage is full/)
})

test("the example undoes and redoes a tab's own edit, and leaves the other's", async () => {
  const [first, second] = [await openTab("/examples/tabs/"), await openTab("/examples/tabs/")]
  const press = (tab, name) =>
    tab.$$eval("button", (all, name) => all.find(each => each.textContent === name).click(), name)
  await press(first, "Count")
  await expectTexts(second, "output", ["1"])
  await second.click("[type=checkbox]")
  await expectTexts(first, ".large output", ["1"])
  await press(first, "Undo")
  await expectTexts(second, ".large output", ["0"])
  await press(first, "Redo")
  await expectTexts(second, ".large output", ["1"])
})

test("editing one of 1,000 stored todos in one tab changes one row in another", async () => {
  const todos = Array.from({ length: 1000 }, (_, id) => ({ id, title: `todo ${id}` }))
  const [writer, reader] = await openStates(2, { todos })
  await reader.evaluate(() => {
    const { each, html } = nyooom
    const list = html.ul(each(state.property("todos"), todo => html.li(() => todo.title)))
    globalThis.mutations = []
    new MutationObserver(records =>
      mutations.push(...records.map(({ target }) => target.textContent)),
    ).observe(document.body.appendChild(list), {
      subtree: true,
      childList: true,
      characterData: true,
    })
  })
  await writer.evaluate(() => (state.values.todos[500].title = "edited"))
  await expect.poll(() => reader.evaluate(() => mutations)).toEqual(["edited"])
})
