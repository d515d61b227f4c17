import { flush, html, observable } from "nyooom"
import { expect, test } from "vitest"
import { cdp, userEvent } from "vitest/browser"
import { mount } from "../../support/helpers.js"

test.each([false, true])(
  "a field taken out in mid-composition follows again (refocused: %s)",
  async refocus => {
    const value = observable("")
    const field = mount(html.input({ value }))
    await userEvent.click(field)
    await cdp().send("Input.imeSetComposition", { text: "ni", selectionStart: 2, selectionEnd: 2 })
    field.remove()
    mount(field)
    if (refocus) field.focus()
    value.value = "new"
    flush()
    expect(field.value).toBe("new")
  },
)
