import { spawn } from "node:child_process"
import { once } from "node:events"
import { expect, test } from "vitest"
import { expectTexts, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

test("the server renders a component, which the browser takes over", async ({ onTestFinished }) => {
  const server = spawn(process.execPath, ["examples/server/server.js"], {
    env: { ...process.env, PORT: "0" },
  })
  onTestFinished(() => server.kill())
  const [address] = `${await once(server.stdout, "data")}`.match(/http:\S+/)
  expect(await (await fetch(address)).text()).toMatch(
    /^<!DOCTYPE html>.*Rendered by the server.*<output>41<\/output>/,
  )
  const page = await openTab(address)
  await expectTexts(page, ".hint", ["Rendered by the browser."])
  await page.click("button")
  await expectTexts(page, "output", ["42"])
  // The server's markup, with its script still to come.
  const markup = await (await fetch(address)).text()
  await page.evaluate(markup => {
    const served = new DOMParser().parseFromString(markup, "text/html").querySelector("main")
    document.querySelector("main").replaceWith(served)
  }, markup)
  await page.type("input", "Ad")
  await page.evaluate('import("/client.js?late").then(() => {})')
  await page.keyboard.type("a")
  await expectTexts(page, ".hint, #greeting", ["Rendered by the browser.", "Hello, Ada."])
})
