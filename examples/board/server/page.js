import { readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { build } from "esbuild"

const pathOf = name => fileURLToPath(new URL(`../client/${name}`, import.meta.url))

/** Gives a request listener for the page. Its script is bundled, as Yjs is dozens of modules. */
export async function servePage() {
  const isDevelopment = process.env.NODE_ENV === "development"
  const { outputFiles } = await build({
    entryPoints: [pathOf("main.js")],
    bundle: true,
    format: "esm",
    minify: !isDevelopment,
    conditions: isDevelopment ? ["development"] : [],
    write: false,
  })
  const files = new Map([
    ["/", ["text/html", readFileSync(pathOf("index.html"))]],
    ["/style.css", ["text/css", readFileSync(pathOf("style.css"))]],
    ["/main.js", ["text/javascript", outputFiles[0].text]],
    ["/service-worker.js", ["text/javascript", readFileSync(pathOf("service-worker.js"))]],
  ])
  return (request, response) => {
    const [type, body] = files.get(request.url.split("?")[0]) ?? []
    if (type) response.writeHead(200, { "content-type": `${type}; charset=utf-8` }).end(body)
    else response.writeHead(404).end("Not found")
  }
}
