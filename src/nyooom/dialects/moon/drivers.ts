/** Moon's drivers for all but the view. None looks at the browser before it is used. */

import { run } from "./run.js"

type Application = (input: never) => unknown

let current: unknown

/** Hands each run the data that the last one gave. */
export const data = {
  driver: {
    input: (): unknown => current,
    output(next: unknown): void {
      current = next
    },
  },
}

/** Gives the time, and takes applications to run under their delays in milliseconds. */
export const time = {
  driver: {
    input: (): number => Date.now(),
    output(timeouts: Readonly<Record<number, Application>>): void {
      for (const [delay, application] of Object.entries(timeouts)) {
        setTimeout(() => run(application), Number(delay))
      }
    },
  },
}

type Entries = Readonly<Record<string, string>>

let entries: Entries | undefined

function readEntries(): Entries {
  entries ??= Object.fromEntries(
    Object.keys(localStorage).map(key => [key, localStorage.getItem(key) as string]),
  )
  return entries
}

/** Gives the entries of `localStorage` as an object, and stores what differs in the one it takes. */
export const storage = {
  driver: {
    input: readEntries,
    output(next: Entries): void {
      const before = readEntries()
      for (const key of Object.keys(before))
        if (!Object.hasOwn(next, key)) localStorage.removeItem(key)
      for (const [key, value] of Object.entries(next))
        if (before[key] !== value) localStorage.setItem(key, value)
      entries = next
    },
  },
}

export interface HTTPRequest {
  url: string
  method?: string
  headers?: Entries
  body?: XMLHttpRequestBodyInit | null
  responseType?: XMLHttpRequestResponseType
  onLoad?: Application
  onError?: Application
}

let response: { status: number; headers: Entries; body: unknown } | null = null

// `fetch` has no `responseType`, and so could not give a document.
function send({
  url,
  method = "GET",
  headers = {},
  body = null,
  responseType = "text",
  onLoad,
  onError,
}: HTTPRequest): void {
  const request = Object.assign(new XMLHttpRequest(), { responseType })
  request.addEventListener("loadend", ({ loaded }) => {
    const names = request.getAllResponseHeaders().match(/^[^:\r\n]+(?=:)/gm) ?? []
    const received = Object.fromEntries(
      names.map(name => [name, request.getResponseHeader(name) as string]),
    )
    response =
      request.status || loaded
        ? { status: request.status, headers: received, body: request.response }
        : null
    const application = response ? onLoad : onError
    if (application) run(application)
  })
  request.open(method, url)
  for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value)
  request.send(body)
}

/** Takes a list of requests, and gives the last response, or null after a failure. */
export const http = {
  driver: {
    input: (): typeof response => response,
    output(requests: readonly HTTPRequest[]): void {
      for (const request of requests) send(request)
    },
  },
}
