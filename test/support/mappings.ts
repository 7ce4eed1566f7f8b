// Generated mappings. Each is a list of routes that fit their two codecs, put through the whole vocabulary.
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { Lens } from 'monocle-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { anyCodec, key } from './codecs.js'

const optional = (codec) => t.union([codec, t.undefined])
const picky = (value) => (typeof value === 'number' && value < 0 ? E.left('negative') : E.right(value))
const boom = (value) => {
  if (value === true) throw new Error('boom')
  return value
}

/** Ways to fill the field `to` from the field `from`: its steps, and the codec that the target field then has. */
const ways = [
  (from, to, codec) => [codec, M.route([from], [to])],
  (from, to, codec) => [codec, M.route([from], picky, C.map(boom), [to])],
  (from, to, codec) => [codec, M.compute((source) => source[from], [to])],
  (from, to, codec) => [codec, M.route(Lens.fromProp()(from), [to])],
  (from, to, codec) => [codec, M.route([from], Lens.fromProp()(to))],
  (from, to, codec) => [optional(t.union([codec, t.string])), M.route([from], C.orElse('none'), [to])],
  (from, to, codec) => [optional(codec), M.route(P.firstOf([from], [from]), C.ifPresent(picky), [to])],
  (from, to, codec) => [optional(codec), M.when((source) => source[from] !== 0, M.route([from], [to]))],
  (from, to, codec) => [optional(codec), M.group('detail', M.route([from], [to]))],
  (from, to, codec) => [t.type({ in: codec }), M.route([from], [to, 'in'])],
  (from, to, codec) => [optional(t.type({ in: codec })), M.route([from], [to, 'in'])],
  (from, to) => [
    t.unknown,
    M.route(
      [from],
      C.scoped((_, { path, context }) => E.right([path, context])),
      [to],
    ),
  ],
  (from, to) => [t.string, M.route([from], C.toText, C.trim, [to])],
  (from, to) => [t.array(t.number), M.constant([1], [to])],
  // Most sources do not fit this target, which must then refuse them.
  (from, to) => [K.finite, M.route([from], [to])],
]

const plain = fc
  .tuple(anyCodec, fc.constantFrom(...ways))
  .map(([{ codec, valid }, way]) => ({ codec, valid, way: (from, to) => way(from, to, codec) }))

const nestings = [
  (inner) => ({
    codec: inner.source,
    valid: inner.valid,
    way: (from, to) => [inner.target, M.route([from], C.nested(inner.mapping), [to])],
  }),
  (inner) => ({
    codec: inner.source,
    valid: inner.valid,
    way: (from, to) => [inner.target, M.include(inner.mapping, { from: [from], to: [to] })],
  }),
  (inner) => ({
    codec: t.unknown,
    valid: inner.valid,
    way: (from, to) => [inner.target, M.route([from], C.decode(inner.mapping), [to])],
  }),
  (inner) => ({
    codec: t.array(inner.source),
    valid: fc.array(inner.valid, { maxLength: 3 }),
    way: (from, to) => [t.array(inner.target), M.route([from], C.each(C.nested(inner.mapping)), [to])],
  }),
  (inner) => ({
    codec: K.nullable(inner.source),
    valid: fc.option(inner.valid),
    way: (from, to) => [K.nullable(inner.target), M.route([from], C.ifPresent(C.nested(inner.mapping)), [to])],
  }),
  (inner) => ({
    codec: t.record(t.string, inner.source),
    valid: inner.valid.map((a) => ({ a })),
    way: (from, to) => [t.record(t.string, inner.target), M.route([from], C.values(C.nested(inner.mapping)), [to])],
  }),
]

const extras = [
  (draft) => draft,
  (draft) => draft,
  M.strict,
  M.before(E.right),
  M.after(E.right),
  M.after(C.refine((target) => target.a !== 1, { message: 'one', path: ['a'] })),
]

const wrappers = [
  (mapping) => mapping,
  (mapping) => mapping,
  (mapping, _, target) => M.compose(pipe(M.between(target, target), M.auto(), M.build))(mapping),
  (mapping, source) => M.compose(mapping)(pipe(M.from(source), M.auto(), M.build)),
  (mapping) => M.firstOf(M.custom(t.never, t.never, E.right), mapping),
  (mapping) => M.lazy(() => mapping),
  (mapping) => M.build(M.extend(mapping)),
  (mapping) => M.configure({ groups: ['detail'], context: 'inner' })(mapping),
]

const assemble = ([fields, extra, wrap]) => {
  const entries = Object.entries(fields).map(([from, field], index, all) => {
    const [to] = all[(index + 1) % all.length]
    return { from, to, ...field, filled: field.way(from, to) }
  })
  const source = t.type(Object.fromEntries(entries.map(({ from, codec }) => [from, codec])))
  const target = t.type(Object.fromEntries(entries.map(({ to, filled }) => [to, filled[0]])))
  const draft = entries.reduce((sofar, { filled }) => filled[1](sofar), M.between(source, target))
  const valid = fc.record(Object.fromEntries(entries.map(({ from, valid: own }) => [from, own])), {
    noNullPrototype: true,
  })
  return {
    source,
    target,
    valid,
    mapping: wrap(M.build(extra(draft)), source, target),
    [fc.toStringMethod]: () =>
      `${source.name} -> ${target.name} by ${entries.map(({ way }) => way).join('; ')}; ${extra}; ${wrap}`,
  }
}

export const { anyMapping } = fc.letrec((tie) => ({
  field: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: plain },
    fc.tuple(tie('anyMapping'), fc.constantFrom(...nestings)).map(([inner, nest]) => nest(inner)),
  ),
  anyMapping: fc
    .tuple(
      fc.dictionary(key, tie('field'), { minKeys: 1, maxKeys: 4 }),
      fc.constantFrom(...extras),
      fc.constantFrom(...wrappers),
    )
    .map(assemble),
}))
