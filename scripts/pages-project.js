/** The Vitest project for whole pages, which runs in Chromium and in Firefox. */
export const pages = {
  name: "pages",
  include: ["test/pages/**/*.test.js"],
  testTimeout: 60_000,
  hookTimeout: 60_000,
  fileParallelism: false,
  expect: { poll: { timeout: 10_000, interval: 20 } },
  sequence: { groupOrder: 4 },
}
