import { describe, refuse } from "../../observable/checks.js"
import { pageSeam, type ServedPage } from "../head/page-seam.js"

export type PageWithStatus = ServedPage & { _status?: number | undefined }

/** Sets the HTTP status of the page that `renderPage` is rendering. Elsewhere it does nothing. */
export function setStatus(code: number): void {
  if (!Number.isInteger(code) || code < 200 || code > 599) {
    const given = typeof code === "number" ? code : describe(code)
    refuse("setStatus", `got ${given}. Pass an HTTP status from 200 to 599.`)
  }
  const page: PageWithStatus | undefined = pageSeam._served
  if (page) page._status = code
}
