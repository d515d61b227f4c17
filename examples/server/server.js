import { readFile } from "node:fs/promises"
import { createServer } from "node:http"
import { setTimeout } from "node:timers/promises"
import { html } from "nyooom"
import { renderToString } from "nyooom/server"
import { App } from "./app.js"

const { body, head, link, meta, script, title } = html

const FILES = new Map([
  ["/app.js", "app.js"],
  ["/client.js", "client.js"],
  ["/style.css", "../style.css"],
  ["/nyooom.js", "../../dist/nyooom.min.js"],
])

const Page = start =>
  html.html(
    { lang: "en" },
    head(
      meta({ charset: "utf-8" }),
      meta({ name: "viewport", content: "width=device-width, initial-scale=1" }),
      title("Server rendering · nyooom"),
      link({ rel: "stylesheet", href: "/style.css" }),
      script({ type: "importmap" }, JSON.stringify({ imports: { nyooom: "/nyooom.js" } })),
      script({ type: "application/json", id: "props" }, JSON.stringify({ start })),
      script({ type: "module", src: "/client.js" }),
    ),
    body(App({ start, renderedBy: "server" })),
  )

const server = createServer(async (request, response) => {
  const [url] = request.url.split("?")
  const send = (type, content) =>
    response.writeHead(200, { "content-type": `${type}; charset=utf-8` }).end(content)
  const file = FILES.get(url)
  // DELAY=3000 holds the script back, to leave time for typing.
  if (url === "/client.js") await setTimeout(Number(process.env.DELAY ?? 0))
  if (file)
    send(
      url.endsWith(".css") ? "text/css" : "text/javascript",
      await readFile(new URL(file, import.meta.url)),
    )
  else if (url === "/")
    send(
      "text/html",
      renderToString(() => Page(41)),
    )
  else response.writeHead(404).end()
})

server.listen(Number(process.env.PORT ?? 8081), "127.0.0.1", () =>
  console.log(`The server-rendered page is at http://localhost:${server.address().port}/`),
)
