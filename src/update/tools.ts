// What every part of an update is planned with.
import type { Check, Plan } from '../model/plan.js'
import type { Mode, Shape } from '../model/shape/shape.js'
import type { Env } from '../engine/env.js'
import { lowerChecks } from '../engine/lower/checks.js'
import type { Node } from '../engine/program.js'
import { ROOT, type Op, type Place, type Run } from '../engine/run.js'
import type { Change } from './change.js'
import type { Known } from './known/known.js'
import type { Policy } from './options.js'

/**
 * `patch` and `whole` are `into`, with a patch and with a whole input. `translate` is `partial` by itself, which has no
 * existing target. `probe` translates what it can and reports nothing, to learn the keys of a patch's rows.
 */
export type Task = 'patch' | 'whole' | 'translate' | 'probe'

/** Takes a change of an input to the change of its result. `was` and `old` are that input and that result before. */
export type Follow = (change: Change, was: Known, old: Known, place: Place | undefined, run: Run) => Change

/** Checks and decodes a change of a value. */
export type Read = (change: Change, was: Known, place: Place | undefined, run: Run) => Change

/** Parts are restored later, when the run may be inside a mapping with other groups. So these go with the question. */
export type Restore = (result: Known, groups: Run['groups'], run: Run) => Known

/** `target` checks a result, and `either` decodes what has not been decoded yet. */
export type Reading = Mode | 'either' | 'target'

export interface Tools {
  readonly task: Task
  readonly policy: Policy
  readonly env: Env
  /** The change that an absent value stands for. With a whole input, it leaves the existing value. */
  readonly absent: Change
  /** Builds a node when it is first run: most patches reach only a few. */
  readonly opOf: (node: () => Node) => Op
  /** The same, for a part that has settings of its own. */
  readonly under: (env: Env) => Tools
  /** The same, for a probe. */
  readonly probing: () => Tools
  // These are handed down, since plans, checks and shapes contain each other. Each is planned once, on first use.
  readonly follower: (plan: Plan, mode: Mode) => Follow
  readonly restorer: (plan: Plan) => Restore
  readonly reader: (shape: Shape, reading: Reading) => Read
}

/** Some checks, run in the ordinary way on a whole value. */
export const opOfChecks = (checks: ReadonlyArray<Check>, input: Shape, tools: Tools, env = tools.env): Op =>
  tools.opOf(() => lowerChecks(checks, { shape: input }, ROOT, env))

/** A wing remembers what a function gave, and would then not call it on a view again. */
export const opForViews = (checks: ReadonlyArray<Check>, input: Shape, tools: Tools): Op =>
  opOfChecks(checks, input, tools, {
    ...tools.env,
    wrap: undefined,
    shared: tools.env.wrap ? new Map() : tools.env.shared,
  })

/** A plan, run in the ordinary way on a whole value. */
export const opOfPlan = (plan: Plan, mode: Mode, { opOf, env }: Tools): Op =>
  opOf(() => env.nest(plan, { shape: plan.source, mode }, ROOT, env))
