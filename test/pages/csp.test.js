import { expect, test } from "vitest"
import { browserName, useBrowser } from "../support/pages.js"

const openTab = useBrowser({
  headers: {
    "content-security-policy":
      "default-src 'none'; img-src 'self'; script-src 'self'; require-trusted-types-for 'script'; trusted-types nyooom",
  },
})

test("a page works under a strict CSP with Trusted Types, and breaks no rule of it", async () => {
  const page = await openTab()
  await page.evaluate(() => {
    const { html, observable, svg, unsafeHTML } = nyooom
    globalThis.violations = []
    addEventListener("securitypolicyviolation", event => violations.push(event.violatedDirective))
    const count = observable(0)
    document.body.append(
      html.button(count, {
        style: { width: count.map(value => 50 + value) },
        click: () => count.value++,
      }),
      html.p(
        { style: "height: 7px" },
        unsafeHTML("<b>raw</b>"),
        svg.svg(svg.g({ style: { opacity: 1 } })),
      ),
      html.div({ ".innerHTML": unsafeHTML("<i>raw</i>") }),
    )
  })
  await page.click("button")
  const result = await page.evaluate(async () => {
    await new Promise(resolve => setTimeout(resolve, 50))
    const [button, paragraph] = document.body.children
    return [
      document.body.textContent.trim(),
      button.offsetWidth,
      paragraph.offsetHeight,
      violations,
    ]
  })
  expect(result).toEqual(["1rawraw", 51, 7, []])
})

test("a script of data takes text, live or not, under Trusted Types", async () => {
  const page = await openTab()
  const texts = await page.evaluate(() => {
    const { flush, html, observable, template } = nyooom
    const live = observable("[1]")
    const Data = text => html.script({ type: "application/json" }, text)
    const Cloned = template(slot => Data(slot(text => text)))
    const scripts = [Data("[0]"), Data(live), Cloned("[0]"), Cloned(live)]
    const before = scripts.map(script => script.textContent)
    live.value = "[2]"
    flush()
    return [before, scripts.map(script => script.textContent)].join(" ")
  })
  expect(texts).toBe("[0],[1],[0],[1] [0],[2],[0],[2]")
})

test("unsafe values are refused before the policy is needed", async () => {
  const page = await openTab()
  const messages = await page.evaluate(() => {
    const { html } = nyooom
    return [
      () => html.a({ href: "javascript:void 0" }),
      () => html.a({ onclick: "void 0" }),
      () => html.iframe({ srcdoc: "<b>" }),
      () => html.a({ ".innerHTML": "<b>" }),
      () => html.a({ ".outerHTML": "<b>" }),
    ].map(attempt => {
      try {
        return `${attempt()} was allowed`
      } catch (error) {
        return error.message.match(/^html\.\w+: "[.\w]+"/)?.[0] ?? error.name
      }
    })
  })
  expect(messages).toEqual([
    'html.a: "href"',
    'html.a: "onclick"',
    'html.iframe: "srcdoc"',
    'html.a: "innerHTML"',
    'html.a: "outerHTML"',
  ])
})

test("unsafeHTML takes a TrustedHTML from the page's own policy", async () => {
  const page = await openTab()
  const markup = await page.evaluate(() => {
    // The CSP allows this one name once, so the library cannot make a policy of its own.
    const policy = trustedTypes.createPolicy("nyooom", { createHTML: text => text })
    return nyooom.html.p(nyooom.unsafeHTML(policy.createHTML("<b>a</b>"))).innerHTML
  })
  expect(markup).toBe("<b>a</b>")
})

// Firefox also reports the refusal as an error of the page.
test.runIf(browserName === "chromium")("the policy is really in force", async () => {
  const page = await openTab()
  const assign = () => page.evaluate(() => (document.body.innerHTML = "<b>"))
  await expect(assign()).rejects.toThrow(/TrustedHTML/)
})
