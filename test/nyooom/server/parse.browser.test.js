import fc from "fast-check"
import { html, math, observable, svg } from "nyooom"
import { renderToString } from "nyooom/server"
import { expect, test } from "vitest"

const awkward = fc
  .array(
    fc.constantFrom(
      "a",
      " ",
      "\n",
      "\r",
      "\r\n",
      "\t",
      "<",
      ">",
      "&",
      "&amp;",
      '"',
      "'",
      "<b>",
      "</p>",
      "</textarea>",
      "</title>",
      "<!--",
      "-->",
      "]]>",
      "\u00a0",
      "é",
      "😀",
    ),
    { maxLength: 4 },
  )
  .map(parts => parts.join(""))
// Raw text has no way to write a carriage return, and `<!--` is escaped in a script.
const rawText = awkward.map(text => text.replace(/\r|<!--/g, ""))
const oneLine = awkward.map(text => text.replace(/[\r\n]/g, ""))

/** A recipe is a function that builds its value, so that it can be built twice. */
const constant = arbitrary => arbitrary.map(value => () => value)
const live = arbitrary =>
  fc.tuple(arbitrary, fc.boolean()).map(
    ([value, isLive]) =>
      () =>
        isLive ? observable(value) : value,
  )
const object = (keys, required = []) =>
  fc
    .record(keys, { requiredKeys: required })
    .map(
      recipes => () =>
        Object.fromEntries(Object.entries(recipes).map(([key, build]) => [key, build()])),
    )
const several = recipe =>
  fc.array(recipe, { maxLength: 3 }).map(recipes => () => recipes.map(build => build()))
const element = (generator, ...parts) =>
  fc.tuple(...parts).map(recipes => () => generator(...recipes.map(build => build())))

const attributes = object({
  title: live(awkward),
  hidden: live(fc.boolean()),
  tabIndex: live(fc.nat(3)),
  ariaBusy: live(fc.boolean()),
  class: live(fc.constantFrom("a b", ["a", { b: true, c: false }], null)),
  style: live(fc.constantFrom({ marginTop: 1, "--x": '"<;>"' }, "color:red", null)),
  dataset: object({ userName: live(awkward) }),
})
const choice = fc.constantFrom("a", "b", "<")
const options = fc.constant(() => [
  html.option("a"),
  html.optgroup(html.option({ value: "b" }, "B"), html.option(" < ")),
])

const { flow } = fc.letrec(tie => ({
  inline: fc.oneof(
    { maxDepth: 3 },
    live(awkward),
    ...[html.span, html.myWord].map(generator =>
      element(generator, attributes, several(tie("inline"))),
    ),
    ...[html.br, html.img, html.wbr].map(generator => element(generator, attributes)),
    element(html.input, object({ value: live(oneLine), disabled: live(fc.boolean()) })),
    element(
      html.input,
      object({ type: constant(fc.constant("checkbox")), checked: live(fc.boolean()) }, ["type"]),
    ),
    element(
      html.input,
      object(
        { type: constant(fc.constant("radio")), group: live(choice), value: constant(choice) },
        ["type", "group", "value"],
      ),
    ),
    element(html.textarea, object({ value: live(awkward) })),
    element(html.select, object({ value: live(choice) }), options),
    element(
      html.select,
      object({ value: live(fc.subarray(["a", "b", "<"])), multiple: constant(fc.constant(true)) }, [
        "multiple",
      ]),
      options,
    ),
    element(
      svg.svg,
      object({ viewBox: constant(fc.constant("0 0 1 1")) }),
      several(tie("graphic")),
    ),
    element(math.math, element(math.mi, live(awkward))),
  ),
  graphic: fc.oneof(
    { maxDepth: 2 },
    element(svg.use, object({ "xlink:href": live(awkward), "xml:lang": constant(awkward) })),
    ...[svg.text, svg.style, svg.title, svg.linearGradient].map(generator =>
      element(generator, live(awkward)),
    ),
    element(svg.foreignObject, element(html.p, live(awkward))),
  ),
  flow: fc.oneof(
    { maxDepth: 3 },
    tie("inline"),
    ...[html.p, html.pre].map(generator => element(generator, attributes, several(tie("inline")))),
    ...[html.div, html.template].map(generator =>
      element(generator, attributes, several(tie("flow"))),
    ),
    element(html.section, object({ shadowRoot: several(tie("flow")) }), several(tie("flow"))),
    element(html.details, object({ open: live(fc.boolean()) })),
    element(html.video, object({ muted: live(fc.boolean()) })),
    element(
      html.table,
      element(html.tbody, several(element(html.tr, element(html.td, tie("inline"))))),
    ),
    ...[html.style, html.script].map(generator =>
      element(generator, constant(fc.constant({ type: "text/plain" })), live(rawText)),
    ),
    element(html.title, live(awkward)),
  ),
}))

function portrayChildren(parent) {
  const children = []
  for (const node of parent.childNodes) {
    if (node.nodeType === 1) children.push(portray(node))
    else if (node.nodeType === 3 && typeof children.at(-1) === "string")
      children.push(children.pop() + node.data)
    else if (node.nodeType === 3 && node.data) children.push(node.data)
  }
  return children
}

function portray(node) {
  const pairs = [...node.attributes].map(
    ({ namespaceURI, name, value }) =>
      `${namespaceURI} ${name}=${name === "style" ? node.style.cssText : value}`,
  )
  const state = node.matches("input, textarea, option") && [node.value, node.checked, node.selected]
  return [
    node.namespaceURI,
    node.localName,
    pairs.sort(),
    state,
    portrayChildren(node.content ?? node),
    node.shadowRoot && portrayChildren(node.shadowRoot),
  ]
}

test("parsing the markup of a random tree gives the tree that the browser builds", () => {
  fc.assert(
    fc.property(several(flow), build => {
      const markup = renderToString(build)
      const parsed = html.div()
      parsed.setHTMLUnsafe(markup)
      expect(portrayChildren(parsed), markup).toEqual(portrayChildren(html.div(build())))
    }),
    { numRuns: 1500 },
  )
})

test("a script's text means the same after it has been escaped", () => {
  const data = ["</script><!--<script>"]
  const parsed = html.div()
  parsed.setHTMLUnsafe(renderToString(() => [html.script(JSON.stringify(data)), html.p()]))
  expect([JSON.parse(parsed.firstChild.text), parsed.children.length]).toEqual([data, 2])
})
