const errors = []
globalThis.reportError = error => errors.push(error)

/** The messages of the errors reported since the last call. */
export const takeErrors = () => errors.splice(0).map(error => error?.message ?? String(error))

export const nextTask = (delay = 0) => new Promise(resolve => setTimeout(resolve, delay))

/** The markup inside a node, without the comments that mark live ranges. */
export const markup = node => node.innerHTML.replaceAll("<!---->", "")

export const mount = node => document.body.appendChild(node)

export const range = length => Array.from({ length }, (_, index) => index)

/** Returns a function that gives the mutations under `node` since it was last called. */
export function recordMutations(node) {
  const records = []
  const observer = new MutationObserver(delivered => records.push(...delivered))
  observer.observe(node, { childList: true, subtree: true, attributes: true, characterData: true })
  return () => [...records.splice(0), ...observer.takeRecords()]
}

export async function collectGarbage() {
  // A browser holds removed nodes until it has drawn a frame without them.
  if (globalThis.requestAnimationFrame) await new Promise(requestAnimationFrame)
  for (let round = 0; round < 4; round++) {
    await nextTask()
    // Run from a task of its own, so that no stale pointer on the stack keeps anything.
    await globalThis.gc({ type: "major", execution: "async" })
  }
  await nextTask()
}

export const countAlive = references => references.filter(reference => reference.deref()).length

/** A user's own Observable, which counts its listeners. */
export class Foreign extends EventTarget {
  observable = true
  listeners = new Set()
  #value

  constructor(value) {
    super()
    this.#value = value
  }

  get value() {
    return this.#value
  }

  set value(value) {
    this.#value = value
    this.dispatchEvent(new Event("change"))
  }

  addEventListener(type, listener) {
    this.listeners.add(listener)
    super.addEventListener(type, listener)
  }

  removeEventListener(type, listener) {
    this.listeners.delete(listener)
    super.removeEventListener(type, listener)
  }
}
