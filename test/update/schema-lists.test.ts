import { type } from 'arktype'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { left, right } from '../support/results.js'
import { between, follows, from, number, object, patching, string } from './support.js'

const BY_ID = { lists: { by: 'id' } }
const APPEND = { lists: 'append' }
const [a, b, c, d] = [1, 2, 3, 4].map((id) => ({ id, amount: id * 10 }))
const order = { name: 'x', lines: [a, b] }
const sumOf = ({ lines }) => lines.reduce((sum, { amount }) => sum + amount, 0)
const totalled = M.compute(sumOf, 'total')
const places = (result) => left(result).map(({ code, source }) => `${code} at ${source.join('.')}`)

const Lines = t.array(t.type({ id: number, amount: number }))
const Order = t.type({ name: string, lines: Lines })
const Totalled = t.type({ name: string, lines: Lines, total: number })
const routed = (source, ...steps) =>
  between(source, Totalled, M.routes({ name: 'name', lines: 'lines' }), totalled, ...steps)

const zLine = z.object({ id: z.number(), amount: z.number() })
const zLines = z.array(zLine).min(2).max(3)
const vLines = v.pipe(v.array(v.object({ id: v.number(), amount: v.number() })), v.minLength(2), v.maxLength(3))
const aLines = type({ id: 'number', amount: 'number' }).array().atLeastLength(2).atMostLength(3)
const vOrder = v.object({ name: v.string(), lines: vLines })
const holding = (lines) => t.type({ name: string, lines: K.standard(lines) })
const withLines = (lines) => K.standard(z.object({ name: z.string(), lines }))

describe.each([
  ['zod', (...steps) => from(withLines(zLines), M.auto(), totalled, ...steps)],
  ['zod, to io-ts', (...steps) => routed(withLines(zLines), ...steps)],
  ['a zod field', (...steps) => from(holding(zLines), M.auto(), totalled, ...steps)],
  ['arktype', (...steps) => from(K.standard(type({ name: 'string', lines: aLines })), M.auto(), totalled, ...steps)],
  ['valibot', (...steps) => routed(K.standard(vOrder), ...steps)],
  ['a valibot field', (...steps) => routed(holding(vLines), ...steps)],
  ['valibot like io-ts', (...steps) => from(K.like(K.standard(vOrder), Order), M.auto(), totalled, ...steps)],
])('a merged list under %s', (_, mappingWith) => {
  const mapping = mappingWith()
  const patch = (lines, options, one = mapping) => patching(one, right(one.decode(order)), { lines }, options)

  it.each([
    [[c], [a, b, c], BY_ID],
    [[c], [a, b, c], { ...BY_ID, stale: 'refuse' }],
    [[a], [a, b, a], APPEND],
    [[{ id: 2, amount: 1 }], [a, { id: 2, amount: 1 }], BY_ID],
    [[{ id: 2 }], [a, b], BY_ID],
    [[c, { id: 1 }], [c, a], { lists: { by: 'id', others: 'drop' } }],
  ])('is what functions see: %#', (lines, merged, options) => {
    follows(mapping, order, { lines }, { ...order, lines: merged }, options)
  })

  it('is what rules judge', () => {
    expect(places(patch([c, d], BY_ID))).toEqual(['invalid_value at lines'])
    expect(places(patch([c, d], APPEND))).toEqual(['invalid_value at lines'])
    const limited = mappingWith(M.before(C.refine((one) => sumOf(one) < 50, 'is too dear')))
    expect(places(patch([c], BY_ID, limited))).toEqual(['invalid_value at '])
  })

  it('has its errors at the indexes of the patch', () => {
    expect(left(patch([{ id: 2, amount: 'x' }], BY_ID))).toMatchObject([{ source: ['lines', 0, 'amount'] }])
    expect(left(patch([{ id: 3 }], BY_ID))).toMatchObject([{ source: ['lines', 0, 'amount'] }])
  })

  it('is parsed as it came in a whole source', () => {
    const result = M.into(mapping, right(mapping.decode(order)), BY_ID)({ name: 'x', lines: [c] })
    expect(places(result)).toEqual(['invalid_value at lines'])
    expect(right(M.into(mapping, right(mapping.decode(order)), BY_ID)({ name: 'x', lines: [b, c] })).lines).toEqual([
      a,
      b,
      c,
    ])
  })
})

it('pairs by a key that a route renames, and merges the lists in a row', () => {
  const Row = t.type({ no: number, parts: Lines })
  const Source = K.standard(z.object({ rows: z.array(z.object({ no: z.number(), parts: zLines })) }))
  const toRow = from(
    Row,
    M.routes({ id: 'no', lines: 'parts' }),
    M.compute(({ parts }) => parts.length, 'count'),
  )
  const mapping = from(Source, M.route('rows', C.each(C.nested(toRow)), 'rows'))
  const rows = (...parts) => ({ rows: [{ no: 7, parts }] })
  follows(mapping, rows(a, b), rows(c), rows(a, b, c), BY_ID)
})

it('does not append twice where a transform adds a field', () => {
  const Source = K.standard(z.object({ lines: z.array(zLine) }).transform((one) => ({ ...one, name: `${sumOf(one)}` })))
  follows(routed(Source), order, { lines: [c] }, { lines: [a, b, c] }, APPEND)
})

it('pairs by the parsed key, or refuses', () => {
  const lines = z.array(z.object({ id: z.coerce.number(), amount: z.number() }))
  const mapping = routed(withLines(lines))
  const patch = { lines: [{ id: '1', amount: 5 }] }
  follows(mapping, order, { ...patch, name: 'x' }, { ...order, lines: [{ id: 1, amount: 5 }, b] }, BY_ID)
  expect(places(patching(mapping, right(mapping.decode(order)), patch, BY_ID))).toEqual(['missing at lines'])
})

it('refuses where the schema cannot be shown the other elements', () => {
  const sorted = from(withLines(zLines), M.route('name', 'name'), M.route('lines', C.sortBy('amount'), 'lines'))
  expect(places(patching(sorted, order, { lines: [c, d] }, BY_ID))).toEqual(['missing at lines'])
  follows(sorted, order, { lines: [d, c] }, { ...order, lines: [d, c] }, { lists: { by: 'id', others: 'drop' } })

  const Items = z.object({ name: z.string(), items: z.array(zLine) })
  const renaming = routed(K.standard(Items.transform(({ name, items }) => ({ name, lines: items }))))
  const result = patching(renaming, { ...order, total: 30 }, { name: 'x', items: [c] }, BY_ID)
  expect(places(result)).toEqual(['missing at items'])
})

describe('a merged list under an opaque codec', () => {
  const isFew = (lines) => Lines.is(lines) && lines.length <= 3
  const opaque = (is, unwrap = (wire) => wire, wrap = (value) => value) =>
    new t.Type('Opaque', is, (wire, at) => (is(unwrap(wire)) ? t.success(unwrap(wire)) : t.failure(wire, at)), wrap)
  const Enveloped = opaque(
    isFew,
    (wire) => wire?.data,
    (data) => ({ data }),
  )

  it.each([
    ['a list', t.type({ name: string, lines: opaque(isFew) }), (lines) => lines],
    ['a described list', t.type({ name: string, lines: K.like(opaque(isFew), Lines) }), (lines) => lines],
    ['an envelope', t.type({ name: string, lines: Enveloped }), (data) => ({ data })],
    ['text', t.type({ name: string, lines: opaque(isFew, JSON.parse, JSON.stringify) }), JSON.stringify],
    ['an object', opaque((one) => Order.is(one) && isFew(one.lines)), (lines) => lines],
  ])('is what functions and its guard see: %s', (_, source, wire) => {
    const mapping = routed(source)
    const of = (...lines) => ({ name: 'x', lines: wire(lines) })
    for (const options of [BY_ID, APPEND]) {
      follows(mapping, of(a, b), of(c), of(a, b, c), options)
      expect(left(patching(mapping, { ...order, total: 30 }, of(c, d), options))).toHaveLength(1)
    }
  })

  it('does not keep a key that the new value lacks', () => {
    const Noted = object({ lines: Lines }, { note: string })
    const Text = opaque(Noted.is, JSON.parse, JSON.stringify)
    const text = (value) => ({ it: JSON.stringify(value) })
    for (const mapping of [
      between(t.type({ it: Text }), t.type({ it: Noted }), M.route('it', 'it')),
      between(t.type({ it: Text }), Noted, M.routes({ lines: 'it.lines', note: 'it.note' })),
      from(t.type({ it: K.like(Text, Noted) }), M.auto()),
    ])
      follows(mapping, text({ lines: [a], note: 'old' }), text({ lines: [b] }), text({ lines: [a, b] }), BY_ID)
  })
})

describe('a merged list in a value that a patch gives whole', () => {
  const Untagged = t.union([t.type({ lines: Lines, x: number }), t.type({ lines: Lines, y: number })])
  const totalOf = (linesIn) => M.compute(({ it }) => sumOf({ lines: linesIn(it) }), 'total')

  it.each([
    ['an untagged union', Untagged, 'lines', (lines) => ({ lines, x: 1 })],
    ['a tuple', t.tuple([Lines, number]), '0', (lines) => [lines, 1]],
  ])('is what functions see: %s', (_, codec, key, holder) => {
    const total = totalOf((it) => it[key])
    const of = (...lines) => ({ it: holder(lines) })
    const routedOut = from(t.type({ it: codec }), M.route(`it.${key}`, 'lines'), total)
    for (const options of [BY_ID, APPEND]) {
      follows(routedOut, of(a), of(b), of(a, b), options)
      follows(from(t.type({ it: codec }), M.auto(), total), of(a), of(b), of(b), options)
    }
  })

  it('is paired where the rows themselves are such values', () => {
    const Row = t.union([t.type({ id: number, x: t.array(string) }), t.type({ id: number, y: number })])
    const mapping = from(t.type({ rows: t.array(Row) }), M.auto())
    const [old, other, edited] = [
      { id: 1, y: 1 },
      { id: 2, y: 1 },
      { id: 1, x: ['a'] },
    ]
    follows(mapping, { rows: [old, other] }, { rows: [edited] }, { rows: [edited, other] }, BY_ID)
  })
})
