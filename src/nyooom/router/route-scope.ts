import type { Scope } from "../../observable/scope/context.js"
import type { Observable } from "../../observable/sources/contract.js"

/** The scope of a route carries its router's path, so that a `boundary` inside can follow it. */
export interface RouteScope extends Scope {
  _routePath?: Observable<string>
}

/** The path of the nearest route around `scope`, if there is one. */
export const routePathOf = (scope: RouteScope | undefined): Observable<string> | undefined =>
  scope && (scope._routePath ?? routePathOf(scope._parent))
