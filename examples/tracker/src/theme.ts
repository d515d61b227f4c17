import { createContext, observable } from "nyooom"

export type Scheme = "system" | "light" | "dark"

export const Theme = createContext(observable<Scheme>("system"))
