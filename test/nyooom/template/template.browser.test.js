import { html, template } from "nyooom"
import { expect, test } from "vitest"

const PIXEL = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='1' height='1'/>"

test("every clone hears its image load, however long after the others it is made", async () => {
  const Row = template(slot => html.p(html.img({ src: PIXEL, load: slot(loaded => loaded) })))
  const heard = []
  while (heard.length < 60) {
    const event = await new Promise(resolve => Row(resolve))
    heard.push(event.type)
    await new Promise(resolve => setTimeout(resolve))
  }
  expect(heard).toEqual(Array(60).fill("load"))
})

test.each([
  ["its own source", src => html.audio({ autoplay: true, src })],
  ["a source element", src => html.video({ autoplay: true }, html.source({ src }))],
])("only the clones of a player with %s load", async (_, build) => {
  let original
  const Player = template(() => (original = build("data:audio/wav;base64,AAAA")))
  const sourceOf = player => player.currentSrc
  const clone = Player()
  await expect.poll(() => sourceOf(clone)).toMatch(/^data:/)
  expect(sourceOf(original)).toBe("")
})
