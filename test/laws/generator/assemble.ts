// Puts what the tables give together.
import { C, K, M, P, pipe, t } from './code.js'
import { object, struct } from './kinds.js'

/** A path, as text if its keys allow. */
export const at = (...keys) => (keys.every((key) => /^(\w+|\*)$/.test(key)) ? keys.join('.') : keys)

/** A conversion's check points as one. */
export const asOne = ({ via }) => {
  if (via.length === 0) return C.annotate({})
  return via.length === 1 ? via[0] : C.chain(...via)
}

/** The target of a conversion under `ifPresent`, which lets absence by where the source takes that, as `t.unknown` does. */
export const orAbsent = ({ from, to }) =>
  from.codec.is(undefined) && !to.is(undefined) ? t.union([to, t.undefined]) : to

/** The conversion, letting `null` and absence by. */
export const ifPresent = (conversion) => {
  const { from, via } = conversion
  if (via.length === 0) return conversion
  const to = orAbsent(conversion)
  return { from, to: from.codec.is(null) ? K.nullable(to) : to, via: [C.ifPresent(asOne(conversion))] }
}

/** A piece of one route, from a field to a field. */
export const plainRoute = (from, { from: kind, to: codec, via }, to) => ({
  source: { [from]: kind },
  target: { [to]: codec },
  steps: [M.route(at(from), ...via, at(to))],
})

export const copyOf = (kind) => ({ from: kind, to: kind.codec, via: [] })

/** One to three pieces. */
export const somePieces = (draw) => Array.from({ length: draw.pick([1, 1, 2, 2, 3]) }, draw.piece)

/** Several pieces as one. */
export const joined = (pieces) => ({
  source: Object.fromEntries(pieces.flatMap(({ source = {} }) => Object.entries(source))),
  target: Object.fromEntries(pieces.flatMap(({ target = {} }) => Object.entries(target))),
  steps: [...new Set(pieces.flatMap(({ steps = [] }) => steps))],
})

const starts = {
  between: (source, target) => M.between(source, target),
  from: (source) => M.from(source),
  to: (_, target) => M.to(target),
}

/** The mapping of some pieces, by a start that they allow. */
export const mappingOf = (draw, pieces, wanted = draw.pick(['between', 'from'])) => {
  const whole = joined(pieces)
  const source = object(whole.source)
  const target = struct(whole.target)
  const start = wanted === 'from' && draw.has('needsTarget') ? 'between' : wanted
  if (start === 'from') draw.note('inferredTarget')
  return { source, target, mapping: pipe(starts[start](source.codec, target), ...whole.steps, M.build) }
}

/** A mapping that gives its input back. */
export const copying = (codec) =>
  pipe(M.between(codec, codec), codec._tag === 'InterfaceType' ? M.auto() : M.route(P.whole, P.whole), M.build)
