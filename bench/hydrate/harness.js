const nextFrame = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)))

/** Gives the page a `measure`, which hydrates the markup once, and checks the result. */
export function expose(start) {
  /** With `isShown`, the browser has laid the server's markup out before the script comes. */
  globalThis.measure = async (markup, data, isShown) => {
    const container = document.body.appendChild(document.createElement("div"))
    container.innerHTML = markup
    const served = [...container.querySelectorAll("tr")]
    if (isShown) await nextFrame()
    gc()
    const began = performance.now()
    const stop = await start(container, data)
    const script = performance.now() - began
    // Asking for a size forces the layout.
    container.getBoundingClientRect()
    const total = performance.now() - began

    served[1].querySelector("a").click()
    await null
    const rows = [...container.querySelectorAll("tr")]
    const isKept = rows.length === data.length && rows.every((row, index) => row === served[index])
    if (!isKept || served[1].className !== "danger") throw new Error("The rows are not live.")
    stop()
    container.remove()
    return { script, total }
  }
}
