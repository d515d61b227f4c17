import { getProgram } from "./programs.js"

getProgram("redis")
