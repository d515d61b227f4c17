import { getProgram } from "./programs.js"

getProgram(process.argv[2])
