// Rows that do not keep to the premises of the laws: a function throws, a target does not fit, or a codec's members
// overlap, so that no oracle can say what a patch means. Only the Engines law and the properties outside this folder
// take mappings that hold one.
import { plainRoute } from '../generator/assemble.js'
import { C, E, K, recursion, T, t } from '../generator/code.js'
import { digit, flag, leaf, literal, mapValues, maybe, object, oneOf } from '../generator/kinds.js'
import { sample } from '../generator/values.js'
import { carrying, ODD_KEYS } from './routes.js'

const wild = (rows) =>
  mapValues(rows, (row) => (draw) => {
    draw.note('wild')
    return row(draw)
  })

/** An object with few keys to choose from, so that two of them often share one. */
const crowded = (draw, mark = (kind) => kind) => {
  const keys = Array.from({ length: draw.pick([1, 2, 3, 0]) }, () =>
    draw.pick(['a', 'b', 'c', draw.pick([...ODD_KEYS, '0'])]),
  )
  return object(Object.fromEntries(keys.map((key) => [key, mark(draw.kind())])))
}

const either = (...members) =>
  leaf(t.union(members.map(({ codec }) => codec)), (dice) => sample(dice.pick(members), dice, 3))

const both = (a, b) =>
  leaf(t.intersection([a.codec, b.codec]), (dice) => ({ ...sample(a, dice, 3), ...sample(b, dice, 3) }))

const Json = recursion('Json', (self) => t.union([t.null, t.number, t.array(self), t.record(t.string, self)]))
const Term = recursion('Term', (self) =>
  t.union([t.type({ tag: t.literal('x') }), t.type({ tag: t.literal('y'), a: K.nullable(self) })]),
)

export const tangles = wild({
  'wild union': (draw) => either(draw.kind(), draw.kind()),
  'wild union of objects': (draw) => either(crowded(draw), crowded(draw, draw.pick([undefined, maybe]))),
  'wild tagged union': (draw) =>
    either(...['x', 'y'].map((tag) => object({ ...crowded(draw).declared, tag: literal(tag) }))),
  'wild intersection': (draw) => both(crowded(draw), crowded(draw, draw.pick([maybe, undefined]))),
  'wild keys': crowded,
  'wild record': (draw) => {
    const value = draw.kind()
    return leaf(t.record(t.keyof({ a: null }), value.codec), (dice) => ({ a: sample(value, dice, 3) }))
  },
  'wild Map': (draw) => {
    const value = draw.kind()
    return leaf(K.map(t.string, value.codec), (dice) => new Map([['a', sample(value, dice, 3)]]))
  },
  'wild scalar': (draw) =>
    draw.pick([
      oneOf(t.undefined, undefined),
      oneOf(t.number, NaN, -0, Infinity),
      oneOf(t.unknown, null, { a: [1] }, undefined),
      oneOf(T.withFallback(t.number, 0), 1, 'x', undefined),
      oneOf(Json, 1, [null, { a: [1] }]),
      oneOf(Term, { tag: 'x' }, { tag: 'y', a: { tag: 'y', a: null } }),
    ]),
})

const boom = (value) => {
  if (value) throw new Error('boom')
  return value
}

export const mishaps = wild({
  'wild function': (draw) =>
    plainRoute(draw.key('a'), { from: flag, via: [C.map(boom)], to: t.boolean }, draw.key('b')),
  'wild scope': (draw) => {
    const via = [C.scoped((_, { path, context }) => E.right([path, context]))]
    return plainRoute(draw.key('a'), { from: digit, via, to: t.unknown }, draw.key('b'))
  },
  'wild target': carrying((conversion, a, b, draw) => {
    draw.note('needsTarget')
    return plainRoute(a, { ...conversion, to: K.finite }, b)
  }),
})
