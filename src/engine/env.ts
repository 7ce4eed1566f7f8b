// What lowering needs to know beside the plan itself.
import type { Check, Plan } from '../model/plan.js'
import type { Mode, Shape } from '../model/shape/shape.js'
import type { Node } from './program.js'
import type { Site } from './run.js'

/** How a plan gets its source: by which shape, and whether it is still to be decoded, checked, or neither. */
export interface Via {
  readonly shape: Shape
  readonly mode: Mode | 'trusted'
}

export interface Env {
  readonly preserve: boolean
  readonly maxDepth: number | undefined
  /** A recursive value that a check has made is not checked again. */
  readonly remembersChecks?: boolean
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
