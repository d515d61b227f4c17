// The budgets are in .size-limit.json. size-limit leaves out every peer dependency, and
// signals-core is one. Users do load it, so only what a budget names is left out here.
import { readFileSync } from "node:fs"

const budgets = JSON.parse(readFileSync(new URL(".size-limit.json", import.meta.url), "utf8"))

export default budgets.map(budget => ({
  ...budget,
  modifyEsbuildConfig: config => ({ ...config, external: budget.ignore ?? [] }),
}))
