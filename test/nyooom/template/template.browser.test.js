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
