import { describe, expect, test } from "vitest"
import { startServer, VIEW } from "../support/board.js"
import {
  addCard,
  closeCard,
  deleteCard,
  expectCards,
  expectSaved,
  expectValue,
  INVITE,
  linkTo,
  moveCard,
  NEW_BOARD,
  NOTES,
  OFFLINE,
  openNotes,
  START,
  useDevices,
} from "../support/devices.js"
import { browserName, expectTexts, findProblems } from "../support/pages.js"

const openDevice = useDevices()

async function openBoard(prepare) {
  const page = await openDevice(linkTo(await startServer()), prepare)
  await expectSaved(page)
  return page
}

const expectFocus = (page, id) =>
  expect.poll(() => page.evaluate(() => document.activeElement.id)).toBe(id)

/** A point in an element, `down` of the way from its top to its bottom. */
const pointIn = (page, selector, down = 0.5) =>
  page.evaluate(
    (selector, down) => {
      const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect()
      return [x + width / 2, y + height * down]
    },
    selector,
    down,
  )

async function hold(page, id, target, down) {
  const to = await pointIn(page, target, down)
  await page.mouse.move(...(await pointIn(page, `#open-${id}`)))
  await page.mouse.down()
  await page.mouse.move(...to)
  await page.waitForSelector(".dragged")
}

test("cards are added, edited and deleted, and each step is undone and redone", async () => {
  const page = await openBoard()
  await addCard(page, "done", " ")
  await addCard(page, "doing", "<b>Tea")
  await openNotes(page, "invite")
  await page.keyboard.type("!")
  await closeCard(page)
  await expectFocus(page, "open-invite")
  await deleteCard(page, "offline")
  const edited = [[INVITE], [NOTES, "<b>Tea"], [START]]
  await expectCards(page, edited)
  await expectTexts(page, "dialog", [])
  await expectFocus(page, "to-do")

  for (let step = 0; step < 3; step++) await page.click("#undo")
  await expectCards(page, NEW_BOARD)
  await expectTexts(page, "#open-invite .notes", ["Open this link in another browser."])
  await expectTexts(page, ".actions :disabled", ["Undo"])
  for (let step = 0; step < 3; step++) await page.click("#redo")
  await expectCards(page, edited)

  await page.reload()
  await expectCards(page, edited)
  await expectTexts(page, "#open-invite .notes", ["Open this link in another browser.!"])
})

test("the keyboard moves a card, which keeps the focus and stops at the edges", async () => {
  const page = await openBoard()
  await moveCard(page, "invite", "Up", "Left", "Down", "Down")
  await expectCards(page, [[OFFLINE, INVITE], [NOTES], [START]])
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowUp"])
    await page.keyboard.press(key)
  await expectCards(page, [[OFFLINE], [NOTES], [INVITE, START]])
  await expectTexts(page, "[aria-live]", [`${INVITE} is now 1 of 2 in Done.`])

  await page.keyboard.down("Control")
  await page.keyboard.press("z")
  await page.keyboard.press("z")
  await page.keyboard.up("Control")
  await expectCards(page, [[OFFLINE], [NOTES, INVITE], [START]])
  await expectFocus(page, "grip-invite")

  await openNotes(page, "start")
  await page.focus("select")
  await page.keyboard.press("ArrowUp")
  await expectValue(page, "select", "doing")
  await closeCard(page)
  await expectCards(page, [[OFFLINE], [NOTES, INVITE, START], []])
  await expectFocus(page, "open-start")
})

test("a dragged card lands at the mark, and Escape or a drop outside leaves it", async () => {
  const page = await openBoard()
  await hold(page, "invite", "#open-notes", 0.2)
  await expectTexts(page, ".card.marked .title", [NOTES])
  await page.mouse.up()
  await expectCards(page, [[OFFLINE], [INVITE, NOTES], [START]])

  await hold(page, "invite", "#open-notes", 0.8)
  await page.mouse.up()
  await hold(page, "offline", "#done .add")
  await page.mouse.up()
  const moved = [[], [NOTES, INVITE], [START, OFFLINE]]
  await expectCards(page, moved)

  await hold(page, "start", "#to-do .add")
  await page.keyboard.press("Escape")
  await page.mouse.up()
  await hold(page, "start", "h1")
  await page.mouse.up()
  await expectTexts(page, ".dragged, .marked, dialog", [])
  await expectCards(page, moved)
})

test("a drag that Escape ends over its own card does not open that", async () => {
  const page = await openBoard()
  await hold(page, "invite", "#open-invite", 0.9)
  await page.keyboard.press("Escape")
  await expectTexts(page, ".dragged", [])
  await page.mouse.up()
  await expectTexts(page, "dialog", [])
  await openNotes(page, "invite")
})

test("a dragged card stays under the pointer when someone else moves it", async () => {
  const server = await startServer()
  const [other, page] = [await openDevice(linkTo(server)), await openDevice(linkTo(server))]
  for (const each of [other, page]) await expectSaved(each)
  const [x, y] = await pointIn(page, "#open-notes")
  await hold(page, "invite", "#open-notes")
  await other.$eval("#grip-invite", grip => {
    for (const key of ["ArrowRight", "ArrowRight"])
      grip.dispatchEvent(new KeyboardEvent("keydown", { key }))
  })
  await page.waitForSelector("#done .dragged")
  async function distance() {
    const [cardX, cardY] = await pointIn(page, "#open-invite")
    return Math.hypot(cardX - x, cardY - y)
  }
  await expect.poll(distance).toBeLessThan(10)
})

test("the undo key takes back a card that was just added", async () => {
  const page = await openBoard()
  await addCard(page, "done", "x")
  await expectCards(page, [[INVITE, OFFLINE], [NOTES], [START, "x"]])
  await page.keyboard.down("Control")
  await page.keyboard.press("z")
  await page.keyboard.up("Control")
  await expectCards(page, NEW_BOARD)
})

// Only Chromium can be given a touch screen, a network that is down, or a colour scheme.
describe.runIf(browserName === "chromium")("on a phone", () => {
  const asPhone = page => page.setViewport({ width: 360, height: 800, hasTouch: true })

  test("a finger drags a card by its grip", async () => {
    const page = await openBoard(asPhone)
    const [x, y] = await pointIn(page, "#open-notes", 0.8)
    await page.touchscreen.touchStart(...(await pointIn(page, "#grip-invite")))
    await page.touchscreen.touchMove(x, y)
    await page.touchscreen.touchEnd()
    await expectCards(page, [[OFFLINE], [NOTES, INVITE], [START]])
  })

  test("a card that is held at the edge scrolls the page to its end, and no further", async () => {
    const page = await openBoard(page => page.setViewport({ width: 360, height: 400 }))
    const end = await page.evaluate(() => document.documentElement.scrollHeight - innerHeight)
    await page.mouse.move(...(await pointIn(page, "#open-invite")))
    await page.mouse.down()
    await page.mouse.move(180, 395)
    await expect.poll(() => page.evaluate(() => scrollY)).toBe(end)
    await page.mouse.move(...(await pointIn(page, "#done .add")))
    await page.mouse.up()
    await expectCards(page, [[OFFLINE], [NOTES], [START, INVITE]])
  })

  test("the sign follows the network", async () => {
    const page = await openBoard(asPhone)
    await page.setOfflineMode(true)
    await expectTexts(page, ".status", ["Offline, kept on this device"])
    await page.setOfflineMode(false)
    await expectSaved(page)
  })

  test.each(["light", "dark"])("each view passes axe-core and fits, when %s", async value => {
    const server = await startServer()
    const page = await openDevice(linkTo(server, "wrong"), async page => {
      await asPhone(page)
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }])
    })
    await page.waitForSelector(".problem")
    expect(await findProblems(page)).toEqual([])

    await page.goto(linkTo(server, VIEW))
    await page.waitForSelector(".badge")
    expect(await findProblems(page)).toEqual([])

    await page.goto(linkTo(server))
    await page.waitForSelector(".add")
    await addCard(page, "done", "W".repeat(40))
    expect(await findProblems(page)).toEqual([])
    await openNotes(page, "notes")
    expect(await findProblems(page)).toEqual([])
  })
})
