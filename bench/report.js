import { cpus } from "node:os"

export const quantile = (values, share) =>
  values.toSorted((left, right) => left - right)[Math.floor((values.length - 1) * share)]

export const sum = values => values.reduce((total, value) => total + value, 0)

export const geometricMean = values => Math.exp(sum(values.map(Math.log)) / values.length)

export function printMachine(runtime) {
  console.log(`\n${runtime} on ${cpus().length} cores of ${cpus()[0].model.trim()}`)
}

/** Prints a Markdown table, ready for the docs. */
export function printTable(title, header, rows) {
  const cell = value => (typeof value === "number" ? value.toFixed(value >= 200 ? 0 : 2) : value)
  const lines = [header, header.map(() => "---"), ...rows].map(
    row => `| ${row.map(cell).join(" | ")} |`,
  )
  console.log(`\n${title}\n\n${lines.join("\n")}`)
}

/** Each target is `[figure, measured, "at most" or "at least", limit]`. */
export function printTargets(targets) {
  const rows = targets.map(([figure, value, bound, limit]) => {
    const isMet = bound === "at most" ? value <= limit : value >= limit
    return [
      figure,
      value < 10 ? value.toFixed(3) : value,
      `${bound} ${limit}`,
      isMet ? "met" : "MISSED",
    ]
  })
  printTable("Targets", ["Figure", "Measured", "Target", "Result"], rows)
}
