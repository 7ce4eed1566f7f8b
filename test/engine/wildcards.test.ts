import fc from 'fast-check'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import * as Spec from 'routelens/Spec'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'

const from = (props, ...steps) => pipe(M.from(t.type(props)), ...steps, M.build)
const between = (source, target, ...steps) => pipe(M.between(source, target), ...steps, M.build)
const file = (text) => right(Spec.parse(`version: 1\n${text}`))

describe('one value sent to a wildcard target', () => {
  const Contacts = t.type({ contacts: t.array(t.type({ value: t.string, kind: t.string })) })
  const phones = (codec) =>
    between(
      t.partial({ phone: codec }),
      Contacts,
      M.route('phone', 'contacts.*.value'),
      M.constant('tel', 'contacts.*.kind'),
    )

  it('makes a list of one item', () => {
    const one = { contacts: [{ value: '1', kind: 'tel' }] }
    for (const codec of [t.string, t.union([t.string, t.array(t.string)])]) {
      expect(right(phones(codec).decode({ phone: '1' }))).toEqual(one)
      expect(right(phones(codec).decode({}))).toEqual({ contacts: [] })
    }
    expect(right(phones(t.array(t.string)).decode({ phone: ['1'] }))).toEqual(one)
    expect(right(file('routes: { tags.*: tag }').decode({ tag: 'red' }))).toEqual({ tags: ['red'] })
  })

  it.each([
    ['a wildcard', 'names.*'],
    ['a list', 'names'],
  ])('is copied to each item that %s gives, and makes none by itself', (_, path) => {
    const mapping = between(
      t.intersection([t.type({ team: t.string }), t.partial({ names: t.array(t.string) })]),
      t.type({ rows: t.array(t.type({ name: t.string, team: t.string })) }),
      M.routes({ 'rows.*.name': path, 'rows.*.team': 'team' }),
    )
    expect(right(mapping.decode({ team: 'A', names: ['x', 'y'] })).rows).toEqual([
      { name: 'x', team: 'A' },
      { name: 'y', team: 'A' },
    ])
    expect(right(mapping.decode({ team: 'A', names: [] })).rows).toEqual([])
    expect(right(mapping.decode({ team: 'A' })).rows).toEqual([])
  })

  it('makes one item inside each item of an outer list', () => {
    const mapping = from({ users: t.array(t.type({ role: t.string })) }, M.route('users.*.role', 'users.*.roles.*'))
    expect(right(mapping.decode({ users: [{ role: 'a' }, { role: 'b' }] })).users).toEqual([
      { roles: ['a'] },
      { roles: ['b'] },
    ])
  })
})

describe('a wildcard over a record', () => {
  const Bin = t.type({ id: t.number })
  const stock = t.record(t.string, Bin)
  const input = JSON.parse('{ "stock": { "north": { "id": 1 }, "__proto__": { "id": 2 } } }')
  const ids = (...checks) => from({ stock }, M.route('stock.*.id', ...checks, 'ids'))

  it('gives a list of its values, in the order of its keys', () => {
    expect(right(ids().decode(input))).toEqual({ ids: [1, 2] })
    expect(right(M.configure({ maxDepth: 3 })(ids()).decode(input))).toEqual({ ids: [1, 2] })
    expect(right(file('strict: true\nroutes: { ids: stock.*.id }').decode(input))).toEqual({ ids: [1, 2] })
    const rows = from({ stock }, M.route('stock.*.id', 'bins.*.number'), M.constant(0, 'bins.*.count'))
    expect(right(rows.decode(input)).bins).toEqual([
      { number: 1, count: 0 },
      { number: 2, count: 0 },
    ])
  })

  it('has the key in the path of an error', () => {
    expect(faults(ids(C.each(C.min(2))).decode(input))).toEqual(['invalid_value stock.north.id -> ids.0'])
    expect(faults(ids().decode({ stock: { south: { id: '1' } } }))).toEqual(['invalid_type stock.south.id -> ids'])
  })

  it('has no way back, since the keys are gone', () => {
    expect(left(M.reverse(ids()))).toMatchObject([{ code: 'irreversible', message: expect.stringContaining('keys') }])
  })

  it('puts an edit back under its key, or refuses it', () => {
    const original = { stock: { north: { id: 1, note: 'kept' }, south: { id: 2 } } }
    const put = M.putBack(ids(), original)
    expect(right(put({ ids: [5, 2] })).stock).toEqual({ north: { id: 5, note: 'kept' }, south: { id: 2 } })
    expect(left(put({ ids: [1, 2, 3] }))).toMatchObject([{ code: 'irreversible' }])
  })

  it('is a lens that keeps the keys', () => {
    const lens = P.lens('stock.*.id')
    expect(lens.set([3])({ stock: { north: { id: 1, note: 'kept' } } })).toEqual({
      stock: { north: { id: 3, note: 'kept' } },
    })
  })

  it('cannot be written to', () => {
    const mapping = between(t.type({ ids: t.array(t.number) }), t.type({ stock }), M.route('ids', 'stock.*.id'))
    expect(left(M.verify(mapping))[0].message).toContain('the target has no stock[*].id')
  })

  it('refuses an object that is no record, and does not take it for no items', () => {
    const oneOrMany = from({ bins: t.union([Bin, t.array(Bin)]) }, M.route('bins.*.id', 'ids'))
    for (const mapping of [oneOrMany, M.configure({ maxDepth: 3 })(oneOrMany)]) {
      expect(right(mapping.decode({ bins: [{ id: 1 }] }))).toEqual({ ids: [1] })
      expect(faults(mapping.decode({ bins: { id: 1 } }))).toEqual(['invalid_type bins -> ids'])
    }
    expect(faults(file('routes: { ids: bins.*.id }').decode({ bins: new Map([['a', { id: 1 }]]) }))).toEqual([
      'invalid_type bins -> ids',
    ])
  })
})

// Under `maxDepth` wildcards are read value by value, and not rewritten as `each`. That makes it an oracle.
it('rewritten as each, wildcards give what they give value by value', () => {
  const Part = t.type({ code: t.string })
  const Line = t.intersection([
    t.type({ sku: t.string, parts: t.array(Part) }),
    t.partial({ note: t.string, maker: Part }),
  ])
  const part = fc.record({ code: fc.constantFrom('a', ' b ') })
  const line = fc.record(
    { sku: fc.constantFrom(' x', 'y'), parts: fc.array(part, { maxLength: 2 }), note: fc.constant('n'), maker: part },
    { requiredKeys: ['sku', 'parts'] },
  )
  const lines = fc.array(line, { maxLength: 3 })
  const trim = C.ifPresent(C.each(C.trim))
  const steps = [
    M.route('lines.*.sku', trim, 'out.rows.*.sku'),
    M.route('lines.*.note', 'out.rows.*.extra.note'),
    M.route('lines.*.maker', 'out.rows.*.maker'),
    M.route('lines.*.parts.*.code', C.ifPresent(C.each(trim)), 'out.rows.*.codes.*'),
    M.constant(1, 'out.rows.*.version'),
    M.route('id', 'out.rows.*.order'),
    M.route('lines.*.maker.code', 'makers'),
    M.route('lines.*.sku', trim, C.ifPresent(C.join('+')), 'summary'),
    M.route('lines.*.parts.*', 'parts'),
  ]
  const lists = fc.oneof(
    fc.tuple(fc.constant(t.array(Line)), lines),
    fc.tuple(
      fc.constant(t.union([t.array(Line), t.null, t.undefined])),
      fc.oneof(lines, fc.constantFrom(null, undefined)),
    ),
    fc.tuple(fc.constant(t.array(K.nullable(Line))), fc.array(fc.option(line), { maxLength: 3 })),
    fc.tuple(fc.constant(t.record(t.string, Line)), fc.dictionary(fc.constantFrom('k', '1'), line)),
  )
  let mapped = 0
  fc.assert(
    fc.property(fc.subarray(steps, { minLength: 1 }), lists, (chosen, [codec, value]) => {
      const mapping = from({ id: t.number, lines: codec }, ...chosen)
      const [fast, plain] = [mapping, M.configure({ maxDepth: 9 })(mapping)].map((one) =>
        one.decode({ id: 1, lines: value }),
      )
      expect(fast.right).toStrictEqual(plain.right)
      if (fast.right) mapped++
    }),
  )
  expect(mapped).toBeGreaterThan(50)
})
