// A function of ours may have a twin in source, made for its own arguments, which the compiler runs in its place.

/**
 * Gives the body of a function of `value`, `context` and `run` that does exactly what the original does. Anything but
 * escaped keys must enter it through `constant`, which gives a name for a value.
 */
export type Generate = (constant: (value: unknown) => string) => string

const twins = /* @__PURE__ */ new WeakMap<object, Generate>()

export const withGenerated = <F extends object>(fn: F, generate: Generate): F => {
  twins.set(fn, generate)
  return fn
}

export const generatedOf = (fn: object): Generate | undefined => twins.get(fn)
