import { createContext, type Router } from "nyooom"

/** The router comes by a context, since a server makes one for each request. */
export const Routing = createContext<Router>()

export const useRouter = () => Routing.use() as Router
