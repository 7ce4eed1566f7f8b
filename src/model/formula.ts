// Functions for `M.compute` and `M.when` that can be checked against the source that they will be given.
import { settled } from './error.js'
import type { Pattern } from './path.js'
import type { Shape } from './shape/shape.js'

export interface Formula {
  /** Gives a value or a `Refusal`. */
  readonly fn: (source: unknown, context?: unknown, run?: object) => unknown
  /** The only parts of the source that it reads, where that is known. */
  readonly reads?: ReadonlyArray<Pattern>
}

const formulas = /* @__PURE__ */ new WeakMap<object, (source: Shape | undefined) => Formula>()

/** Ties a function to the formula that a mapping runs in its place. `prepare` may throw `Faulty`. */
export const withFormula = <F extends object>(fn: F, prepare: (source: Shape | undefined) => Formula): F => {
  formulas.set(fn, prepare)
  return fn
}

/** A user's own function is shown the source and the context, and not the run. */
export const formulaOf = (fn: (source: unknown, context: unknown) => unknown, shape: Shape | undefined): Formula =>
  formulas.get(fn)?.(shape) ?? { fn: (source, context) => settled(fn(source, context)) }
