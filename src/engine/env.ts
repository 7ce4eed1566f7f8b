// What lowering needs to know beside the plan itself.
import type { Check, Plan, Route, RoutesPlan } from '../model/plan.js'
import type { Mode, Shape } from '../model/shape/shape.js'
import type { Branch } from '../plan/tree.js'
import type { Build, Node } from './program.js'
import type { Op, Place, Run, Site } from './run.js'

/** How a plan gets its source: by which shape, and whether it is still to be decoded, checked, or neither. */
export interface Via {
  readonly shape: Shape
  readonly mode: Mode | 'trusted'
}

/** The values that a plan's routes gave, before they are put together. */
export interface Routed {
  /** For each branch that has routes, its value, or `UNROUTED` if none of them ran. */
  readonly at: (branch: Branch) => unknown
  /** The values of the routes to optics and setters, in order. */
  readonly blind: ReadonlyArray<unknown>
}

/** What `into` does differently. */
export interface Update {
  /** Whether the elements of lists are merged, and not only added or replaced. */
  readonly mergesLists: boolean
  /** The source is another mapping's result, and may hold its defaults. */
  readonly isSecondHand?: boolean
  /** Wraps a route's node, to tell a default from a value that the input has. */
  readonly route: (node: Node, route: Route, input: Shape, site: Site, update: Update) => Node
  /** Gives a plan's result, from what its routes gave and the function that runs its `after` hooks. */
  readonly finish: (
    plan: RoutesPlan,
    tree: Branch,
    site: Site,
    env: Env,
    build: Build,
  ) => (routed: Routed, after: Op, place: Place | undefined, run: Run) => unknown
}

export interface Env {
  readonly preserve: boolean
  readonly maxDepth: number | undefined
  /** Set only where a result goes straight into the target that is being updated. */
  readonly update?: Update | undefined
  /** Lets a wing wrap each call of a user's function. */
  readonly wrap?: ((node: Node, site: Site) => Node) | undefined
  /** Lowers a mapping that a route runs. It is handed down, since plans and checks each contain the other. */
  readonly nest: (plan: Plan, via: Via, site: Site, env: Env) => Node
  /** The parts of a program that are called and not inlined, by what they were made from. */
  readonly shared: Map<object, Map<string, object>>
}

/** What a `native` check holds as its `lower`. Scoped places and `run.call.extension` are there for it to use. */
export type Lowerer = (
  input: Shape,
  site: Site,
  env: Env,
  lower: (checks: ReadonlyArray<Check>, input: Shape, site: Site) => Node,
) => Node

/** What a `configured` plan may hold as its `lower`. It is given the inner plan. */
export type PlanLowerer = (plan: Plan, mode: Mode, site: Site, env: Env) => Node
