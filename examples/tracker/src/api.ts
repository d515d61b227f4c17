export type Priority = "low" | "medium" | "high"

export const LABELS = ["bug", "design", "docs", "mobile"]

export interface Issue {
  id: number
  title: string
  body: string
  priority: Priority
  labels: string[]
  open: boolean
  activity: number[]
}

/** A browser completes a path by itself. The server has to be told where the API is. */
let origin = ""

export function setAPIOrigin(address: string): void {
  origin = address
}

export class RequestError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message)
  }
}

export async function request<T>(
  path: string,
  { body, ...options }: { method?: string; body?: object; signal?: AbortSignal } = {},
): Promise<T> {
  const response = await fetch(`${origin}/api${path}`, { ...options, body: JSON.stringify(body) })
  const result = await response.json()
  if (!response.ok) throw new RequestError(result.message, response.status)
  return result
}
