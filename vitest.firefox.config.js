import { defineConfig } from "vitest/config"
import { pages } from "./scripts/pages-project.js"

export default defineConfig({
  test: { ...pages, name: "firefox", env: { TEST_BROWSER: "firefox" } },
})
