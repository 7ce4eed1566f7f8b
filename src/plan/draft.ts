// A draft is a mapping's steps, not yet looked at. Nothing is read until it resolves, so no step throws.
import { isObject } from '../model/access.js'
import { misused } from '../model/error.js'
import type { Pattern } from '../model/path.js'
import type { Beside, Condition, Definition, Guarded, Route } from '../model/plan.js'
import type { Shape } from '../model/shape/shape.js'

/** The two codecs' shapes. A side that has no codec has none. */
export interface Sides {
  readonly source?: Shape
  readonly target?: Shape
}

export interface DraftSides extends Sides {
  /** A target codec that decodes what the routes make. `target` is then the shape of its input. */
  readonly finishedBy?: Shape
}

/** Finds routes once the others are known. */
export type Discovery = (known: {
  /** The target paths that the other routes always fill. */
  readonly taken: ReadonlyArray<Pattern>
  /** Keeps the reason why a field was passed over, for the fault that it may become. */
  readonly note: (path: Pattern, why: string) => void
  readonly strict: boolean
  /** The mapping itself, if this discovery is all that it does. */
  readonly self: Definition | undefined
}) => ReadonlyArray<Route>

/** What one step adds to a mapping. */
export interface Parts {
  readonly routes?: ReadonlyArray<Route>
  readonly discoveries?: ReadonlyArray<Discovery>
  readonly before?: ReadonlyArray<Guarded>
  readonly after?: ReadonlyArray<Guarded>
  /** The source paths below which undeclared keys are errors. */
  readonly closed?: ReadonlyArray<Pattern>
}

/** May throw `Faulty`. */
export type Contribution = (sides: Sides & Beside) => Parts

export interface Draft {
  readonly sides: () => DraftSides
  readonly steps: ReadonlyArray<Contribution>
}

export type Step = (draft: Draft) => Draft

/** Anything but a draft becomes a faulty one. */
export const asDraft = (value: unknown): Draft =>
  isObject(value) && typeof value['sides'] === 'function' && Array.isArray(value['steps'])
    ? (value as unknown as Draft)
    : { sides: () => misused('a draft from M.between, M.from, M.to or M.extend', value), steps: [] }

export const stepOf =
  (contribution: Contribution): Step =>
  (draft) => {
    const { sides, steps } = asDraft(draft)
    return { sides, steps: [...steps, contribution] }
  }

export const allParts = (all: ReadonlyArray<Parts>): Required<Parts> => ({
  routes: all.flatMap((parts) => parts.routes ?? []),
  discoveries: all.flatMap((parts) => parts.discoveries ?? []),
  before: all.flatMap((parts) => parts.before ?? []),
  after: all.flatMap((parts) => parts.after ?? []),
  closed: all.flatMap((parts) => parts.closed ?? []),
})

/** The same parts, run only when a condition holds. */
export const under = (condition: Condition, parts: Parts): Parts => {
  const guard = <G extends Guarded>(guarded: G): G => ({ ...guarded, conditions: [condition, ...guarded.conditions] })
  return {
    ...parts,
    routes: parts.routes?.map(guard),
    before: parts.before?.map(guard),
    after: parts.after?.map(guard),
    discoveries: parts.discoveries?.map((discovery) => (known) => discovery({ ...known, self: undefined }).map(guard)),
  }
}
