// Functions for `M.compute` and `M.when` that can be checked against the source that they will be given.
import type { Shape } from './shape/shape.js'

/** Gives a value or a `Refusal`. */
export type Formula = (source: unknown, context?: unknown) => unknown

const formulas = /* @__PURE__ */ new WeakMap<object, (source: Shape | undefined) => Formula>()

/** Ties a function to the one that a mapping runs in its place. `prepare` may throw `Faulty`. */
export const withFormula = <F extends object>(fn: F, prepare: (source: Shape | undefined) => Formula): F => {
  formulas.set(fn, prepare)
  return fn
}

export const formulaOf = (fn: Formula, source: Shape | undefined): Formula => formulas.get(fn)?.(source) ?? fn
