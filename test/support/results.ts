import { inspect } from 'node:util'

/** The value of a Right; fails the test on a Left. */
export const right = (result) => {
  if (result._tag !== 'Right') throw new Error(`expected a Right, got ${inspect(result, { depth: 6 })}`)
  return result.right
}

/** The errors of a Left; fails the test on a Right. */
export const left = (result) => {
  if (result._tag !== 'Left') throw new Error(`expected a Left, got ${inspect(result, { depth: 6 })}`)
  return result.left
}

/** Each error as `code source -> target`, with dotted paths. */
export const faults = (result) =>
  left(result).map(({ code, source, target }) =>
    [code, source.join('.'), target && `-> ${target.join('.')}`].filter(Boolean).join(' '),
  )

/** Freezes a value at every depth, so that a write to it throws. */
export const frozen = (value) => {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value
  Object.values(Object.freeze(value)).forEach(frozen)
  return value
}
