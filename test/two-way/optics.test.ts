import * as fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import { PathReporter } from 'io-ts/lib/PathReporter.js'
import * as Op from 'monocle-ts/lib/Optional.js'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Laws from 'routelens/Laws'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'
import { cents, from, mapping, size } from './support.js'

const { string, number } = t
const record = (fields) => fc.record(fields, { noNullPrototype: true })
const date = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
const holds = (...args) => fc.assert(fc.property(...args))

describe('toCodec', () => {
  const forth = from(
    { at: K.isoDate, rows: t.array(t.type({ csv: string })) },
    M.route('at', 'when'),
    M.route('rows.*.csv', C.each(C.split(',')), 'lists'),
  )
  const codec = right(M.toCodec(forth))

  it('decodes what it encodes, and holds what it decodes', () =>
    holds(record({ when: date, lists: fc.array(fc.array(fc.stringMatching(/^[a-z]+$/))) }), (value) => {
      expect(codec.is(value)).toBe(true)
      expect(codec.decode(JSON.parse(JSON.stringify(codec.encode(value))))).toEqual(E.right(value))
    }))

  it('holds no value that it cannot encode', () => {
    expect(codec.is({ when: new Date(0), lists: [['a,b']] })).toBe(false)
    holds(fc.anything(), (value) => !codec.is(value) && codec.encode(value) === undefined)
  })

  it('gives io-ts errors with their contexts, inside other codecs too', () => {
    const result = t.type({ doc: codec }).decode({ doc: { at: '2020-01-01', rows: [{ csv: 1 }] } })
    const [{ context, value }] = left(result)
    expect(context.map(({ key }) => key)).toEqual(['', 'doc', 'rows', '0', 'csv'])
    expect([value, context.at(-1).type.name, context.at(-2).actual]).toEqual([1, 'string', { csv: 1 }])
    expect(PathReporter.report(result)).toEqual(['doc.rows[0].csv: expected string, received number'])
  })

  it('needs a reversible mapping', () => {
    expect(faults(M.toCodec(from({ a: string }, M.route('a', size, 'n'))))).toEqual(['irreversible a -> n'])
  })
})

describe('toIso', () => {
  const Item = t.type({ sku: string, state: t.keyof({ o: 0, c: 0 }) })
  const toItem = mapping(
    M.from(Item),
    M.route('sku', 'code'),
    M.route('state', C.lookup({ o: true, c: false }), 'open'),
  )
  const forth = from(
    {
      user: t.type({ at: K.isoDate }),
      items: t.array(Item),
      ids: t.array(t.type({ id: number })),
      note: K.nullable(string),
    },
    M.routes({ when: 'user.at', ids: 'ids.*.id', 'more.note': 'note' }),
    M.route('items', C.each(C.nested(toItem)), 'lines'),
  )

  it('goes there and back, and back and there', () => {
    const { get, reverseGet } = right(M.toIso(forth))
    const [text, note] = [fc.string(), fc.option(fc.string())]
    const sources = record({
      user: record({ at: date }),
      items: fc.array(record({ sku: text, state: fc.constantFrom('o', 'c') })),
      ids: fc.array(record({ id: fc.nat() })),
      note,
    })
    const targets = record({
      when: date,
      lines: fc.array(record({ code: text, open: fc.boolean() })),
      ids: fc.array(fc.nat()),
      more: record({ note }),
    })
    holds(sources, targets, (source, target) => {
      expect(reverseGet(get(source))).toEqual(source)
      expect(get(reverseGet(target))).toEqual(target)
    })
  })

  it('takes a match with literal tags on both sides', () => {
    const side = (tag) =>
      mapping(
        M.between(t.type({ k: t.literal(tag) }), t.type({ type: t.literal(`${tag}!`) })),
        M.constant(`${tag}!`, 'type'),
      )
    expect(right(M.toIso(M.match('k', { a: side('a'), b: side('b') }))).reverseGet({ type: 'b!' })).toEqual({ k: 'b' })
  })

  const pairs = t.array(t.type({ x: number, y: number }))
  it.each([
    ['a normaliser', from({ a: string }, M.route('a', C.trim, 'b'))],
    ['a validator', from({ a: string }, M.route('a', C.email, 'b'))],
    ['a conversion that can fail', from({ a: string }, M.route('a', C.toNumber, 'b'))],
    ['a conversion whose inverse can fail', from({ a: string }, M.route('a', C.split(','), 'b'))],
    ['a pair of functions', from({ a: number }, M.route('a', cents, 'b'))],
    ['a default', from({ a: K.nullable(string) }, M.route('a', C.orElse(''), 'b'))],
    ['an unread field', from({ a: string, z: string }, M.route('a', 'b'))],
    ['a field read twice', from({ a: string }, M.routes({ b: 'a', c: 'a' }))],
    ['a constant of a wider type', from({ a: string }, M.auto(), M.constant(1, 'n'))],
    ['a wider target', mapping(M.between(t.type({ a: t.Int }), t.type({ a: number })), M.auto())],
    ['a nullable parent', from({ a: K.nullable(t.type({ x: string })) }, M.route('a.x', 'b'))],
    ['a list that is unzipped', from({ a: pairs }, M.routes({ xs: 'a.*.x', ys: 'a.*.y' }))],
    ['a hook', from({ a: number }, M.auto(), M.after(C.refine(({ a }) => a > 0, 'no')))],
    ['a patch', M.partial(from({ a: string, z: string }, M.route('a', 'b')))],
  ])('refuses %s, and points to toOptional', (_, one) => {
    expect(left(M.toIso(one))[0]).toMatchObject({
      code: 'irreversible',
      message: expect.stringContaining('M.toOptional'),
    })
  })
})

describe('toOptional', () => {
  const forth = from(
    { n: string, at: K.isoDate, rest: number },
    M.route('n', C.toInt, C.min(0), 'count'),
    M.route('at', 'when'),
    M.constant('x', 'kind'),
  )
  const optic = right(M.toOptional(forth))
  const sources = record({ n: fc.oneof(fc.integer().map(String), fc.string()), at: date, rest: fc.nat() })
  const targets = record({ count: fc.nat(), when: date, kind: fc.constant('x') })

  it('keeps the laws of an Optional', () =>
    holds(sources, targets, targets, (source, a, b) => {
      const { getOption, set } = optic
      expect(
        pipe(
          getOption(source),
          O.fold(
            () => source,
            (own) => set(own)(source),
          ),
        ),
      ).toBe(source)
      expect(getOption(set(a)(source))).toEqual(O.map(() => a)(getOption(source)))
      expect(set(b)(set(a)(source))).toEqual(set(b)(source))
    }))

  it('composes, and leaves the source as it is for a refused value', () => {
    const source = { n: '1', at: new Date(0), rest: 7 }
    expect(
      pipe(
        optic,
        Op.prop('count'),
        Op.modify((n) => n + 1),
      )(source),
    ).toEqual({ ...source, n: '2' })
    expect(pipe(optic, Op.prop('count')).set(-1)(source)).toBe(source)
    expect(pipe(optic, Op.prop('kind')).set('y')(source)).toBe(source)
  })

  it('names the fields that cannot be written back', () => {
    const inner = from({ a: string }, M.route('a', size, 'n'))
    const outer = from(
      { l: t.array(t.type({ a: string })) },
      M.route('l', C.each(C.nested(inner)), 'ls'),
      M.compute(() => 1, 'c'),
    )
    expect(faults(M.toOptional(outer))).toEqual(['irreversible l.*.a -> ls.*.n', 'irreversible -> c'])
  })
})

describe('Laws', () => {
  const inputs = record({ cents: fc.nat(10_000) })
  const sound = from({ cents: number }, M.route('cents', cents, 'euros'))
  const faulty = from(
    { cents: number },
    M.route(
      'cents',
      C.twoWay(
        C.map((n) => n / 100),
        C.map((n) => Math.floor(n) * 100),
      ),
      'euros',
    ),
  )

  it('passes a lawful mapping', () => {
    expect(Laws.roundTrip(sound, inputs, { exact: true })).toEqual(E.right(undefined))
    expect(Laws.putBack(sound, inputs)).toEqual(E.right(undefined))
  })

  it('gives a shrunk counter-example, and the seed that finds it', () => {
    const result = Laws.roundTrip(faulty, inputs, { seed: 3 })
    expect(left(result)).toMatchObject({
      example: { cents: 1 },
      seed: 3,
      errors: [{ source: ['cents'], target: ['euros'] }],
    })
    const { original, other } = left(Laws.putBack(faulty, inputs, { seed: 3 })).example
    expect([original.cents, other.cents].sort()).toEqual([0, 1])
  })

  it('demands the same source only when asked', () => {
    const trimmed = from({ a: string }, M.route('a', C.trim, 'b'))
    const texts = record({ a: fc.constantFrom('x', ' x') })
    right(Laws.roundTrip(trimmed, texts))
    expect(left(Laws.roundTrip(trimmed, texts, { exact: true }))).toMatchObject({
      example: { a: ' x' },
      errors: [{ source: ['a'] }],
    })
  })

  it('takes a way back with a fill, and lets a one-way field refuse', () => {
    const lossy = from(
      { cents: number },
      M.compute(({ cents }) => cents % 2, 'odd'),
    )
    expect(left(Laws.roundTrip(lossy, inputs))).toMatchObject({ errors: [{ code: 'irreversible', source: ['cents'] }] })
    right(Laws.roundTrip(lossy, inputs, { back: right(M.reverse(lossy, M.route('odd', 'cents'))) }))
    right(Laws.putBack(lossy, inputs))
  })

  it('fails when nothing was tried, and never throws', () => {
    expect(left(Laws.roundTrip(sound, fc.string(), { runs: 2 })).errors[0].code).toBe('no_match')
    const throwing = fc.nat().map(() => {
      throw new Error('no')
    })
    for (const law of [Laws.roundTrip, Laws.putBack])
      for (const args of [
        [null, inputs],
        [sound, null],
        [sound, throwing],
      ])
        expect(left(law(...args)).errors).toHaveLength(1)
  })
})
