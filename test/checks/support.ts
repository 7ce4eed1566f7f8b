import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { left, right } from '../support/results.js'

/** A mapping from `{ a }` to `{ b }` through some check points. */
export const between = (source, target, ...checkPoints) =>
  pipe(M.between(t.type({ a: source }), t.type({ b: target })), M.route('a', ...checkPoints, 'b'), M.build)

/** Runs check points in a mapping that lets any value reach them. */
export const run = (value, ...checkPoints) => between(t.unknown, t.unknown, ...checkPoints).decode({ a: value })

export const gives = (value, ...checkPoints) => right(run(value, ...checkPoints)).b

/** The codes of the errors, joined. */
export const refuses = (value, ...checkPoints) =>
  left(run(value, ...checkPoints))
    .map(({ code }) => code)
    .join()

export const messageOf = (value, ...checkPoints) => left(run(value, ...checkPoints))[0].message

/** The result of the reversed mapping for `{ b: value }`. */
export const back = (source, checkPoint, value) =>
  right(M.reverse(between(source, t.unknown, checkPoint))).decode({ b: value })

export const isReversible = (source, checkPoint) => M.reverse(between(source, t.unknown, checkPoint))._tag === 'Right'
