import { defineConfig } from "vitest/config"
import { pages } from "./scripts/pages-project.js"

export default defineConfig({
  test: { ...pages, name: "cluster", include: ["test/cluster/*.test.js"] },
})
