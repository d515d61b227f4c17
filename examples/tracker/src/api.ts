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

export async function request<T>(
  path: string,
  { body, ...options }: { method?: string; body?: object; signal?: AbortSignal } = {},
): Promise<T> {
  const response = await fetch(`/api${path}`, { ...options, body: JSON.stringify(body) })
  const result = await response.json()
  if (!response.ok) throw new Error(result.message)
  return result
}
