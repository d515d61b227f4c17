import { connected, effect, flush, html, observable } from "nyooom"
import { expect, test } from "vitest"
import { mount, nextTask, takeErrors } from "../../support/helpers.js"

test("cleanups go on after the frame of the first connected element is removed", async () => {
  const log = []
  const Logged = name => html.p(connected(() => () => log.push(name)))
  const frame = mount(html.iframe())
  frame.contentDocument.body.append(Logged("frame"))
  await nextTask()
  const inPage = mount(Logged("page"))
  await nextTask()
  for (const node of [frame, inPage]) {
    node.remove()
    await nextTask()
  }
  expect(log).toEqual(["frame", "page"])
})

test("a connected callback that keeps moving its element is stopped", async () => {
  let isRestless = true
  mount(
    html.p(
      connected(element => {
        if (isRestless) element.remove()
        return () => isRestless && mount(element)
      }),
    ),
  )
  // A loop would go on in microtasks. A task could bring a frame, whose ResizeObserver starts it anew.
  for (let turn = 0; turn < 100; turn++) await Promise.resolve()
  isRestless = false
  flush()
  expect(takeErrors()).toEqual([expect.stringMatching(/feedback loop/)])
})

test("an enter function that throws leaves no effect running", async () => {
  const count = observable(0)
  const seen = []
  function enter() {
    effect(() => void seen.push(count.value))
    throw new Error("half done")
  }
  mount(html.p(connected(enter)))
  await nextTask()
  count.value++
  flush()
  expect([seen, takeErrors().length]).toEqual([[0], 1])
})
