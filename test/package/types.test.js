// What an editor shows, asked of the language service with the packed package.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import ts from "typescript"
import { beforeAll, expect, test } from "vitest"
import { createProject, installTarball } from "../support/consumer.js"
import { useBrowser } from "../support/pages.js"

const folder = createProject()
const openTab = useBrowser()
const file = join(folder, "view.ts")
const HEAD = 'import * as nyooom from "nyooom"\nconst { html, svg, observable } = nyooom\n'
beforeAll(() => void installTarball(folder))

function open(code, more = {}) {
  const options = {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    ...more,
  }
  const readFile = name => (name === file ? HEAD + code : ts.sys.readFile(name))
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    readFile,
    getCompilationSettings: () => options,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: name => ts.ScriptSnapshot.fromString(readFile(name) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  })
}

const errorsOf = service =>
  service
    .getSemanticDiagnostics(file)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))

test("a view of 20 tags costs at most 200,000 instantiations", () => {
  const tags =
    "div span a button input select textarea form label img video table td ul li h1 p dialog details canvas"
  const calls = tags
    .split(" ")
    .map(
      tag =>
        `html.${tag}({ class: { on: flag }, title: word, tabIndex: 0, click: event => event.currentTarget.id }, word)`,
    )
  const service = open(
    `const [flag, word] = [observable(true), observable("a")]\nhtml.main(${calls})`,
  )
  expect(errorsOf(service)).toEqual([])
  const count = service.getProgram().getInstantiationCount()
  console.log(`${count} instantiations`)
  expect(count).toBeLessThanOrEqual(200_000)
})

test.each([
  [
    'html.input({ disabled: "yes" })',
    /'disabled'.*'string' is not assignable to type 'Live<boolean/s,
  ],
  ['html.img({ loading: "soon" })', /'loading'.*'"soon"' is not assignable to type '.*"lazy"/s],
  ["html.video({ volume: 0.2 })", /volume is no attribute\. Write '\.volume'/],
])("%s gives an error that a person can read", (code, message) => {
  const errors = errorsOf(open(code))
  expect(errors).toEqual([expect.stringMatching(message)])
  expect(errors[0].length).toBeLessThan(300)
})

test("completion offers attributes and events", () => {
  const code = "html.input({  })"
  const { entries } = open(code).getCompletionsAtPosition(file, HEAD.length + code.length - 3, {})
  expect(entries.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["placeholder", "class", "ariaLabel", "keydown", "onKeyDown", "files"]),
  )
})

test("an event in camel case has its type", () => {
  const names = {
    KeyboardEvent: "KeyDown KeyUp Keydown",
    MouseEvent: "DblClick MouseEnter MouseLeave",
    PointerEvent: "PointerDown GotPointerCapture LostPointerCapture ContextMenu AuxClick",
    TouchEvent: "TouchStart TouchCancel",
    DragEvent: "DragStart DragEnter",
    FocusEvent: "FocusIn FocusOut Focus",
    InputEvent: "BeforeInput",
    AnimationEvent: "AnimationEnd AnimationIteration",
    TransitionEvent: "TransitionEnd TransitionCancel",
    CompositionEvent: "CompositionEnd",
    SecurityPolicyViolationEvent: "SecurityPolicyViolation",
    FormDataEvent: "FormData",
    PictureInPictureEvent: "EnterPictureInPicture",
  }
  const lines = Object.entries(names).flatMap(([type, keys]) =>
    keys.split(" ").map(key => `html.video({ on${key}: event => event satisfies ${type} })`),
  )
  const plain =
    "CanPlayThrough LoadedMetadata LoadStart TimeUpdate SelectionChange ScrollEnd".split(" ")
  const notCustom = plain.map(
    key => `// @ts-expect-error\nhtml.video({ on${key}: event => event.detail })`,
  )
  expect(errorsOf(open([...lines, ...notCustom].join("\n")))).toEqual([])
})

test("a declared tag compiles under noUncheckedIndexedAccess", () => {
  const code =
    'declare global { interface HTMLElementTagNameMap { "my-widget": HTMLElement } }\nhtml.myWidget()'
  expect(errorsOf(open(code, { noUncheckedIndexedAccess: true }))).toEqual([])
})

test("a key that the types know has its effect, or fails to compile", async () => {
  const library = readFileSync(join(ts.getDefaultLibFilePath({}), "../lib.dom.d.ts"), "utf8")
  const tags = [
    ...library.match(/interface HTMLElementTagNameMap \{[^}]*/)[0].matchAll(/"(\w+)"/g),
  ].map(([, tag]) => tag)
  const page = await openTab()
  // Setting a property that reflects an attribute shows which one that is.
  const idle = await page.evaluate(
    tags => {
      const found = new Map()
      for (const tag of tags) {
        for (const key in document.createElement(tag)) {
          const element = document.createElement(tag)
          const value = { string: "1", number: 1, boolean: !element[key] }[typeof element[key]]
          let owner = element
          while (!Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner)
          if (
            value === undefined ||
            /HTML$|^srcdoc$/.test(key) ||
            !Object.getOwnPropertyDescriptor(owner, key).set
          )
            continue
          try {
            element[key] = value
          } catch {
            continue
          }
          const made = nyooom.html[tag]({ [key]: value })
          const isEffective =
            made[key] === element[key] && element[key] !== document.createElement(tag)[key]
          if (!isEffective && !made.hasAttribute(element.attributes[0]?.name ?? "-")) {
            found.set(`${owner.constructor.name}.${key}`, [tag, key, value])
          }
        }
      }
      return [...found.values()]
    },
    tags.filter(tag => tag !== "script"),
  )
  const lines = idle.map(([tag, key, value]) => {
    const isKnown = new RegExp(`^    (set )?${key}[:(]`, "m").test(library)
    return isKnown ? `// @ts-expect-error\nhtml.${tag}({ ${key}: ${JSON.stringify(value)} })` : ""
  })
  const service = open(lines.join("\n"))
  const compiling = service
    .getSemanticDiagnostics(file)
    .map(({ file: { text }, start }) => text.slice(start).split("\n")[1])
  // A select's value has its effect once there are options.
  expect([idle.length > 20, compiling]).toEqual([true, ['html.select({ value: "1" })']])
})
