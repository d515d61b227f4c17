import { defineConfig } from "vitest/config"
import { pages } from "./scripts/pages-project.js"

export default defineConfig({
  test: {
    ...pages,
    name: "webkit",
    // These need to watch requests or the console, or to size the window, which its driver cannot.
    exclude: ["test/pages/{csp,domo,gallery,tracker}.test.js"],
    env: { TEST_BROWSER: "webkit" },
  },
})
