import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { right } from '../support/results.js'

export const built = (start, ...steps) => M.build(steps.reduce((draft, step) => step(draft), start))

/** A mapping of one route, from `in` to `out`. */
export const through = (codec, ...checks) => built(M.from(t.type({ in: codec })), M.route('in', ...checks, 'out'))

export const outOf = (mapping, value) => right(mapping.decode({ in: value })).out

export const backOf = (mapping, value) => right(right(M.reverse(mapping)).map({ out: value })).in

export const putIn = (mapping, original, edited) => right(M.putBack(mapping, { in: original })({ out: edited })).in
