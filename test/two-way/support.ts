import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'

export const mapping = (start, ...steps) => M.build(steps.reduce((draft, step) => step(draft), start))
export const from = (props, ...steps) => mapping(M.from(t.type(props)), ...steps)

export const ISO = '2024-03-01T10:00:00.000Z'
export const cents = C.twoWay(
  C.map((n) => n / 100),
  C.map((n) => Math.round(n * 100)),
)
export const size = C.map(function size(text) {
  return text.length
})

/** A mapping from `{ a }` to `{ b }`. */
export const field = (codec, ...checks) => from({ a: codec }, M.route('a', ...checks, 'b'))
