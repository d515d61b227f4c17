export { head } from "../head/head.js"
export type { NavigateOptions } from "./options.js"
export { createRouter, type Router, type RouterOptions } from "./router.js"
