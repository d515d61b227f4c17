// Random programs of our own, run under each published package and under its dialect.
import domoSource from "domo/lib/domo.js?raw"
import fc from "fast-check"
import moonSource from "moon/dist/moon.js?raw"
import ourDomo from "nyooom/domo"
import OurMoon from "nyooom/moon"
import * as ourVd from "nyooom/vd"
import * as vd from "vd"
import { describe, expect, test, vi } from "vitest"
import { mount } from "../../support/helpers.js"

/** Runs a package in a frame of its own, since it changes globals and prototypes. */
function loadInFrame(source) {
  const frame = mount(document.createElement("iframe")).contentWindow
  frame.eval(source)
  return frame
}

const rulesOf = text => {
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(text)
  const flatten = (rule, above) =>
    rule.media
      ? [...rule.cssRules].flatMap(inner => flatten(inner, above + rule.conditionText))
      : [above + rule.cssText]
  // vd repeats keyframes under vendor prefixes, and keeps rules that are empty.
  return [...new Set([...sheet.cssRules].flatMap(rule => flatten(rule, "")))].filter(
    rule => !/\{\s*\}$/.test(rule),
  )
}

/** A tree as data, without what docs/dialects.md says may differ in markup. */
function shape(node) {
  if (node.nodeType !== 1) return [node.nodeType, node.data]
  node.normalize()
  const attributes = [...node.attributes]
    .map(({ name, value }) => [name, name === "style" ? node.style.cssText : value])
    .filter(([, value]) => value)
  const { value, checked, disabled, hidden } = node
  return [
    node.localName,
    attributes.sort(),
    value,
    checked,
    disabled,
    hidden,
    [...node.childNodes].map(shape),
  ]
}

const word = fc.constantFrom("a", "b", "two words", "é", "0")
const text = fc.oneof(word, fc.constantFrom("<b>", "&amp;", '"', ""))
const name = fc.constantFrom("a", "b", "c")
const some = model => fc.record(model, { requiredKeys: [] })
const few = item => fc.array(item, { maxLength: 3 })
const declarations = some({
  color: fc.constantFrom("red", "blue"),
  top: fc.constantFrom("1px", "2em"),
  opacity: fc.constant(0.5),
})

describe("domo", () => {
  const { program } = fc.letrec(tie => ({
    program: fc.record({
      make: fc.constantFrom("DIV", "span", "UL", "a", "INPUT", "ELEMENT", "FRAGMENT"),
      attributes: fc.option(
        some({
          id: text,
          class: name,
          dataUserId: fc.nat(9),
          myName: text,
          style: fc.constant("top: 1px"),
        }),
      ),
      children: few(tie("child")),
    }),
    child: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.nat(9),
      few(text),
      fc.record({ leaf: fc.constantFrom("TEXT", "COMMENT", "BR", "call"), text: word }),
      tie("program"),
    ),
  }))

  function run(domo, item) {
    if (item.leaf === "call") return () => item.text
    if (item.leaf) return item.leaf === "BR" ? domo.BR : domo[item.leaf](item.text)
    if (!item.make) return item
    const children = item.children.map(child => run(domo, child))
    if (item.make === "FRAGMENT") return domo.FRAGMENT(...children)
    const head = [
      item.make === "ELEMENT" && "my-tag",
      item.attributes && { ...item.attributes },
    ].filter(Boolean)
    return domo[item.make](...head, ...children)
  }

  test("gives the same trees", () => {
    const { domo } = loadInFrame(domoSource)
    const check = item => {
      const [ours, theirs] = [ourDomo, domo].map(each => shape(each.DIV(run(each, item))))
      expect(ours).toEqual(theirs)
    }
    fc.assert(fc.property(program, check), { numRuns: 300 })
  })

  test("gives the same rules", () => {
    const { domo } = loadInFrame(domoSource)
    const check = (outer, inner) => {
      const write = ({ STYLE }) =>
        STYLE.on("p", [outer, { marginTop: "1px" }], STYLE.on("b", inner))
      expect(rulesOf(write(ourDomo)).sort()).toEqual(rulesOf(write(domo)).sort())
    }
    fc.assert(fc.property(declarations, declarations, check))
  })

  test("has every member", () => {
    expect(Object.keys(loadInFrame(domoSource).domo).filter(key => !(key in ourDomo))).toEqual([])
  })
})

describe("vd", () => {
  const edit = fc.oneof(
    fc.tuple(fc.constant("set"), fc.constantFrom("class", "text"), name),
    fc.tuple(fc.constant("set"), fc.constant("title"), fc.option(word)),
    fc.tuple(
      fc.constant("set"),
      fc.constant("style"),
      fc.oneof(declarations, fc.constant("color: red; top: 1px")),
    ),
    fc.tuple(fc.constant("classList"), fc.constantFrom("add", "remove", "toggle"), name),
    fc.tuple(fc.constant("style"), fc.constant("left"), fc.constantFrom("1px", "2px")),
  )
  const { program } = fc.letrec(tie => ({
    program: fc.record({
      spec: fc.constantFrom(
        "div",
        "span.a",
        ".a.b#c",
        "b title=hi",
        '<i lang="two words">',
        "u#a dir=rtl",
      ),
      attributes: fc.option(
        some({
          class: name,
          classes: some({ b: fc.boolean(), d: fc.boolean() }),
          lang: word,
          text: word,
        }),
      ),
      children: few(
        fc.oneof(
          { maxDepth: 3 },
          word,
          fc.nat(9),
          fc.constantFrom(null, true, "markup"),
          few(word),
          tie("program"),
        ),
      ),
      edits: few(edit),
    }),
  }))

  function run(dom, item) {
    if (item === "markup") return { toHTML: () => "<em>raw</em>" }
    if (!item?.spec) return item
    const head = item.attributes ? [{ ...item.attributes }] : []
    const element = dom(item.spec, ...head, ...item.children.map(child => run(dom, child)))
    for (const [kind, key, value] of structuredClone(item.edits)) {
      if (kind === "set") element.set(key, value)
      else if (kind === "style") element.style[key] = value
      else element.classList[key](value)
    }
    return element
  }

  const original = vd.default.default ? vd.default : vd

  test("gives the same trees", () => {
    const check = item => {
      const [ours, theirs] = [ourVd, original].map(({ default: dom }) => {
        const element = run(dom, item)
        const holder = Object.assign(document.createElement("div"), { innerHTML: element.toHTML() })
        return [
          shape(holder),
          `${element.classList}`,
          element.classList.contains("a"),
          { ...element.style },
        ]
      })
      expect(ours).toEqual(theirs)
    }
    fc.assert(fc.property(program, check), { numRuns: 400 })
  })

  test("gives the same sheets", () => {
    const step = fc.tuple(
      fc.constantFrom("add", "list", "sheet", "media", "anim"),
      name,
      declarations,
    )
    const check = steps => {
      const [ours, theirs] = [ourVd, original].map(({ Style }) => {
        const style = new Style()
        const print = style.media("print")
        for (const [index, [kind, selector, rules]] of steps.entries()) {
          if (kind === "anim")
            style.anim(`n${index}`, { from: { top: "0px" } }).add("to", { ...rules, left: "0px" })
          else
            ({ media: print, sheet: style.sheet })[kind]?.add(selector, rules) ??
              style.add(kind === "list" ? [selector, "u"] : selector, rules)
        }
        return [style.sheet.serialize(), style.toHTML().slice(7, -8)].map(css =>
          rulesOf(css.replaceAll("@-webkit-", "@")),
        )
      })
      expect(ours).toEqual(theirs)
    }
    fc.assert(fc.property(fc.array(step, { maxLength: 6 }), check))
  })

  test("has every export and method", () => {
    const missing = (theirs, ours) =>
      Object.getOwnPropertyNames(theirs).filter(key => !/^_/.test(key) && !(key in ours))
    const instances = library => [
      new library.Element("p"),
      new library.Text(""),
      new library.Style(),
      new library.Element("p").classList,
      new library.Style().sheet,
    ]
    const ours = instances(ourVd)
    const members = instances(original).flatMap((theirs, index) =>
      [theirs, Object.getPrototypeOf(theirs)].flatMap(each => missing(each, ours[index])),
    )
    expect([...missing(original, ourVd), ...members]).toEqual([])
  })
})

describe("Moon", () => {
  const data = some({
    id: name,
    class: name,
    title: text,
    hidden: fc.boolean(),
    style: declarations,
    attributes: some({ "data-a": word, "aria-label": word }),
    "@click": name,
  })
  const { view } = fc.letrec(tie => ({
    view: fc.record({
      tag: fc.constantFrom("div", "div", "span", "button"),
      data,
      children: fc.option(few(fc.oneof({ maxDepth: 3 }, word, tie("view")))),
    }),
  }))

  function build(Moon, item) {
    const { m } = Moon.view
    if (!item.tag) return m.text({ data: item })
    const own = { ...item.data }
    if (own["@click"])
      own["@click"] = ({ data, view }) => ({ data: data + item.data["@click"] + view.type })
    if (item.children) own.children = item.children.map(child => build(Moon, child))
    return m[item.tag](own)
  }

  test("gives the same trees and data after each view", () => {
    const frame = loadInFrame(moonSource)
    const check = views => {
      const [ours, theirs] = [
        [OurMoon, document],
        [frame.Moon, frame.document],
      ].map(([Moon, page]) => {
        const holder = page.body.appendChild(page.createElement("main"))
        holder.innerHTML = '<div id="root" class="old"></div>'
        const root = holder.firstChild
        Moon.use({ data: Moon.data.driver, view: Moon.view.driver(root) })
        const results = views.map(item => {
          Moon.run(() => ({ data: "", view: build(Moon, item) }))
          for (const element of holder.querySelectorAll("*")) element.click()
          return [shape(holder.cloneNode(true)), root.isConnected, Moon.data.driver.input()]
        })
        holder.remove()
        return results
      })
      expect(ours).toEqual(theirs)
    }
    fc.assert(fc.property(fc.array(view, { minLength: 1, maxLength: 4 }), check), { numRuns: 200 })
  })

  test("routes alike, and has every member", () => {
    const { Moon } = loadInFrame(moonSource)
    const leaf = label => [
      ({ route }) => label + route,
      { "/*": [() => "deep", {}], "/": [() => "slash", {}] },
    ]
    const routes = { "/": leaf("home"), "/a": leaf("a"), "/*": leaf("other") }
    for (const route of ["/", "/a", "/a/", "/a/b", "/z", "/z/y"]) {
      expect(OurMoon.route.router({ route, routes })).toBe(Moon.route.router({ route, routes }))
    }
    const members = library =>
      Object.entries(library)
        .map(([key, value]) => [
          key,
          typeof value === "object" ? Object.keys(value).sort() : typeof value,
        ])
        .sort()
    expect(members(OurMoon)).toEqual(members(Moon))
  })

  test("the time, storage and http drivers give the same inputs", async () => {
    async function exercise(Moon) {
      localStorage.setItem("old", "1")
      const seen = []
      Moon.use({ time: Moon.time.driver, storage: Moon.storage.driver, http: Moon.http.driver })
      const answer = (key, output) =>
        new Promise(resolve =>
          Moon.run(() => ({ [key]: output(input => void resolve(input) ?? {}) })),
        )
      Moon.run(({ storage }) => seen.push({ ...storage }) && { storage: { fresh: "2" } })
      seen.push(typeof (await answer("time", done => ({ 1: done }))).time, { ...localStorage })
      const url = 'data:application/json,{"a":1}'
      seen.push((await answer("http", onLoad => [{ url, responseType: "json", onLoad }])).http)
      seen.push((await answer("http", onError => [{ url: "blob:missing", onError }])).http)
      localStorage.clear()
      return JSON.stringify(seen)
    }
    localStorage.setItem("old", "1")
    const { Moon } = loadInFrame(moonSource)
    expect(await exercise(OurMoon)).toBe(await exercise(Moon))
  })

  test("a request without a body sends null", () => {
    const send = vi.spyOn(XMLHttpRequest.prototype, "send").mockImplementation(() => {})
    OurMoon.http.driver.output([{ url: "/" }, { url: "/", method: "POST", body: "" }])
    expect(send.mock.calls).toEqual([[null], [""]])
    send.mockRestore()
  })

  test("focus is given before run returns, and the route driver follows the history", () => {
    const { m } = OurMoon.view
    const start = location.href
    OurMoon.use({
      view: OurMoon.view.driver(mount(document.createElement("p"))),
      route: OurMoon.route.driver,
    })
    OurMoon.run(() => ({
      view: m.p({ children: [m.input({ focus: true })] }),
      route: "/elsewhere",
    }))
    const seen = [document.activeElement.localName, location.pathname, OurMoon.route.driver.input()]
    history.replaceState(null, "", start)
    expect(seen).toEqual(["input", "/elsewhere", "/elsewhere"])
  })
})
