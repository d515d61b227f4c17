import { defineConfig } from "vitest/config"
import { pages } from "./vitest.config.js"

export default defineConfig({
  test: { ...pages, name: "firefox", env: { TEST_BROWSER: "firefox" } },
})
