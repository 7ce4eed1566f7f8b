import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { toProblem } from 'routelens/MappingError'
import { expect } from 'vitest'
import { frozen, left, right } from '../support/results.js'

export const { string, number, boolean } = t
export const object = (required, optional) => t.intersection([t.type(required), t.partial(optional)])
export const from = (source, ...steps) => M.build(pipe(M.from(source), ...steps))
export const between = (source, target, ...steps) => M.build(pipe(M.between(source, target), ...steps))
export const copy = (codec) => between(codec, codec, M.auto())

export const patching = (mapping, existing, patch, options) =>
  M.into(M.partial(mapping), frozen(existing), options)(frozen(patch))

/** Patching the result of `source` gives the result of `merged`. */
export const follows = (mapping, source, patch, merged, options) =>
  expect(right(patching(mapping, right(mapping.decode(source)), patch, options))).toStrictEqual(
    right(mapping.decode(merged)),
  )

export const statusOf = (result) => toProblem(left(result)).status
