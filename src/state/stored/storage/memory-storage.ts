/** A `Storage` that lives in memory, for tests and for states that follow each other in one page. */
export class MemoryStorage implements Storage {
  readonly #entries = new Map<string, string>()

  /** @internal */
  get _label(): string {
    return "MemoryStorage"
  }

  get length(): number {
    return this.#entries.size
  }

  key(index: number): string | null {
    return [...this.#entries.keys()][index] ?? null
  }

  getItem(key: string): string | null {
    return this.#entries.get(`${key}`) ?? null
  }

  setItem(key: string, value: string): void {
    this.#entries.set(`${key}`, `${value}`)
  }

  removeItem(key: string): void {
    this.#entries.delete(`${key}`)
  }

  clear(): void {
    this.#entries.clear()
  }
}
