import * as t from 'io-ts'
import { NumberFromString, optionFromNullable, withFallback } from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { right } from '../../support/results.js'
import { cents, from, ISO, mapping } from '../support.js'
import { back, label, Label, returns, there, toLabel, toName } from './support.js'

const { string, number } = t

describe('reverse', () => {
  it('undoes renames, flattening and unflattening', () => {
    const Source = t.type({ user: t.type({ first_name: string }), home_city: string })
    const Target = t.type({ userFirstName: string, home: t.type({ city: string }) })
    returns(mapping(M.between(Source, Target), M.auto()), { user: { first_name: 'a' }, home_city: 'b' })
  })

  it.each([
    ['isoDate', string, C.isoDate, ISO],
    ['fromEpoch', number, C.fromEpoch('seconds'), 86400],
    ['lookup', t.keyof({ o: 0, c: 0 }), C.lookup({ o: 'open', c: 'closed' }), 'c'],
    ['toNumber', string, C.toNumber, '1.5'],
    ['twoWay', number, cents, 1999],
    ['split', string, C.split(','), 'a,b'],
    ['a codec', string, C.decode(NumberFromString), '7'],
    ['json and a codec', string, C.chain(C.json, C.decode(t.type({ at: K.isoDate }))), `{"at":"${ISO}"}`],
    ['json and a mapping', string, C.chain(C.json, C.decode(toLabel)), JSON.stringify(label)],
    ['toOption', K.nullable(string), C.toOption, null],
    ['ifPresent', K.nullable(string), C.ifPresent(C.isoDate), null],
    ['each', t.array(Label), C.each(C.nested(toLabel)), [label]],
    ['each on a Set', K.set(string), C.each(C.toNumber), new Set(['1'])],
    ['values', t.record(string, Label), C.values(C.nested(toLabel)), { a: label }],
    ['values on a Map', K.map(K.isoDate, string), C.values(C.toInt), new Map([[ISO, '2']])],
  ])('undoes %s', (_, codec, check, value) => returns(from({ a: codec }, M.route('a', check, 'b')), { a: value }))

  it('passes values back through validators, normalisers and defaults', () => {
    const forth = from(
      { a: K.nullable(string) },
      M.route('a', C.orElse('x'), C.matches(/^[a-z ]+$/), C.trim, C.upper, 'b'),
    )
    expect(there(forth, { a: ' hi ' })).toEqual({ a: 'hi' })
    expect(there(forth, { a: null })).toEqual({ a: 'x' })
  })

  it('turns a fallback that the source cannot hold into absence', () => {
    returns(mapping(M.from(t.partial({ a: string })), M.route('a', C.orElse(null), 'b')), {}, { a: 'x' })
  })

  it('gives wire data with only the declared keys, and none for absence', () => {
    const Source = t.intersection([
      t.type({ at: K.isoDate, o: optionFromNullable(NumberFromString) }),
      t.partial({ due: K.isoDate }),
    ])
    const forth = mapping(M.from(Source), M.auto())
    expect(there(forth, { at: ISO, o: '1', extra: 1 })).toStrictEqual({ at: ISO, o: '1' })
    returns(forth, { at: ISO, o: null, due: ISO })
  })

  it('encodes a union by the member that the value belongs to', () => {
    const Event = t.union([
      t.type({ k: t.literal('a'), v: K.isoDate }),
      t.type({ k: t.literal('b'), v: NumberFromString }),
      t.null,
    ])
    returns(from({ e: Event }, M.route('e', 'x')), { e: { k: 'a', v: ISO } }, { e: { k: 'b', v: '2' } }, { e: null })
  })

  it('keeps the fields of a union member beside one whose wire form is unknown', () => {
    const Either = t.union([t.strict({ n: NumberFromString }), t.type({ s: string })])
    returns(from({ e: Either }, M.route('e', 'x')), { e: { s: 'a' } }, { e: { n: '1' } })
  })

  it('copies a recursive value under a nullable field', () => {
    const Chain = t.recursion('Chain', () => t.type({ at: K.isoDate, next: K.nullable(Chain) }))
    const forth = mapping(
      M.between(t.type({ a: K.nullable(Chain) }), t.type({ b: t.union([Chain, t.null, string]) })),
      M.route('a', 'b'),
    )
    returns(forth, { a: { at: ISO, next: { at: ISO, next: null } } })
  })

  it('is a mapping like any other, which nests, updates and has lineage', () => {
    const forth = from({ l: Label, at: K.isoDate }, M.route('l', C.nested(toLabel), 'tag'), M.route('at', 'when'))
    expect(Lineage.sourcesOf(back(forth), 'l.label_id')).toEqual([['tag', 'id']])
    const existing = { l: label, at: ISO }
    expect(right(M.into(M.partial(back(forth)), existing)({ tag: { id: 2 } }))).toEqual({
      l: { ...label, label_id: 2 },
      at: ISO,
    })
    const outer = from(
      { tags: t.array(t.type({ name: string, id: number })) },
      M.route('tags', C.each(C.nested(back(toLabel))), 'labels'),
    )
    expect(right(outer.decode({ tags: [{ name: 'bug', id: 1 }] }))).toEqual({ labels: [label] })
  })

  it('takes a fragment and the context in a fill', () => {
    const fill = M.include(
      from(
        { name: string },
        M.compute((_, context) => context.id, 'label_id'),
      ),
    )
    expect(there(M.configure({ context: { id: 7 } })(toName), label, fill)).toEqual({ ...label, label_id: 7 })
  })

  it('drops constants and computed fields, and restores a literal from its codec', () => {
    const steps = [M.route('a', 'b'), M.constant(1, 'c'), M.compute((s) => s.a.length, 'd')]
    returns(from({ a: string, v: t.literal(2) }, ...steps), { a: 'x', v: 2 })
  })
})

it.each([
  ['K.option', K.option(string)],
  ['an opaque codec', withFallback(optionFromNullable(string), { _tag: 'None' })],
])('writes the None of %s as absence where null is a value of its own', (_, option) => {
  const forth = mapping(M.from(t.partial({ a: K.nullable(option) })), M.route('a', 'b'))
  for (const source of [{}, { a: null }, { a: 'x' }])
    expect(right(right(M.reverse(forth)).map(right(forth.decode(source))))).toStrictEqual(source)
})
