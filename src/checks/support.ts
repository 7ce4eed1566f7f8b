// What the built-in check points share.
import type { Probing } from '../types/tools.js'
import { builtIn, described, type BuiltIn } from '../model/check.js'
import { failed, fault, faultsOf, Faulty } from '../model/error.js'
import { describe, literal, type Leaf } from '../model/shape/shape.js'

/** The parameter of a generic check point: an `A` of some kind, or an unknown one, whose kind it tests as it runs. */
export type Taking<A, Kind> = Probing<A, unknown extends A ? unknown : Kind>

export const NUMBER: Leaf = { kind: 'leaf', type: 'number' }
export const FINITE: Leaf = { kind: 'leaf', type: 'finite' }
export const INT: Leaf = { kind: 'leaf', type: 'int' }
export const BIGINT: Leaf = { kind: 'leaf', type: 'bigint' }
export const BOOLEAN: Leaf = { kind: 'leaf', type: 'boolean' }
export const ARRAY: Leaf = { kind: 'leaf', type: 'array' }

/** `builtIn` for a check point whose type is generic or branded, which no function body can show: so it is a cast. */
export const typed = <F>(traits: BuiltIn, fn: (value: never) => unknown): F => builtIn(traits, fn) as F

/** Gives up on a check point's arguments. */
export const refuseArguments = (message: string): never => {
  throw new Faulty(fault(message))
}

/** Makes a check point from a user's arguments. If that throws, it gives one that makes its mapping faulty. */
export const fromArguments = <F>(name: string, make: () => F): F => {
  try {
    return make()
  } catch (cause) {
    const faults = faultsOf(cause).map((found) => ({ ...found, message: `${name}: ${found.message}` }))
    // A function that only ever gives a `Left` fits the type of every check point.
    return described(
      () => failed(faults),
      () => {
        throw new Faulty(...faults)
      },
    ) as F
  }
}

/** Whether `===` can compare a value. */
export const isLiteral = (value: unknown): boolean =>
  Object(value) !== value && typeof value !== 'symbol' && !Number.isNaN(value)

/** The first few of some values from a definition, for a message. */
export const listed = (values: ReadonlyArray<unknown>): string =>
  describe(literal(...values.slice(0, 12))) + (values.length > 12 ? ' | ...' : '')

/** Like `text.replace` with a global pattern, but without holding all the matches in memory at once. */
export const replaceEach = (text: string, pattern: RegExp, change: (match: string) => string): string => {
  let result = ''
  let pieces: Array<string> = []
  let done = 0
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    pieces.push(text.slice(done, match.index), change(match[0]))
    done = pattern.lastIndex
    if (pieces.length < 4096) continue
    result += pieces.join('')
    pieces = []
  }
  return result + pieces.join('') + text.slice(done)
}
