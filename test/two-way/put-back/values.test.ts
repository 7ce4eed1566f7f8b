import * as t from 'io-ts'
import { DateFromISOString, JsonFromString, optionFromNullable } from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { toProblem } from 'routelens/MappingError'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../../support/results.js'
import { field, from, ISO, mapping } from '../support.js'

const { string, number } = t
const written = (forth, old, value) => right(M.putBack(forth, { a: old })({ b: value })).a

describe.each([
  ['C.isoDate', field(string, C.isoDate)],
  ['K.isoDate', field(K.nullable(K.isoDate))],
  ["io-ts-types' codec", field(DateFromISOString)],
])('a date that %s reads', (_, forth) => {
  it.each([
    ['2020-01-01', '2031-05-06T00:00:00.000Z', '2031-05-06'],
    ['2020-01-01', ISO, ISO],
    ['2020-01-01T08:00:00Z', ISO, '2024-03-01T10:00:00Z'],
    ['2020-01-01T08:00:00Z', '2024-03-01T10:00:00.250Z', '2024-03-01T10:00:00.25Z'],
    ['2020-01-01T08:00+05:30', ISO, '2024-03-01T15:30+05:30'],
    ['2020-01-01T08:00-11:00', '2024-03-01T10:00:07.000Z', '2024-02-29T23:00:07-11:00'],
    ['2020-01-01T08:00:00.000000Z', ISO, '2024-03-01T10:00:00.000000Z'],
  ])('keeps the form of %s for %s', (old, instant, text) => expect(written(forth, old, new Date(instant))).toBe(text))
})

it('keeps the form of a date that was trimmed', () => {
  expect(written(field(string, C.trim, C.isoDate), '2024-05-17 ', new Date('2024-05-18'))).toBe('2024-05-18')
})

it('does not take an empty record for an object of empty columns', () => {
  const Part = t.type({ n: number })
  const Tag = t.type({ kind: string, parts: t.record(string, Part) })
  const parts = C.ifPresent(C.values(C.nested(from({ n: number }, M.auto()))))
  const forth = from({ tags: t.array(Tag) }, M.route(P.find('tags', { kind: 'a' }, 'parts'), parts, 'parts'))
  const tag = { kind: 'a', parts: {} }
  expect(faults(M.putBack(forth, { tags: [tag, { ...tag }] })({}))[0]).toContain('irreversible')
})

it('keeps the form of each date in a list, and of an epoch time', () => {
  const dates = ['2020-01-01', '2020-01-02T00:00Z']
  expect(written(field(t.array(string), C.each(C.isoDate)), dates, [new Date(0), new Date(864e5)])).toEqual([
    '1970-01-01',
    '1970-01-02T00:00Z',
  ])
  const epoch = field(t.union([number, string]), C.fromEpoch('seconds'))
  expect([5, '5'].map((old) => written(epoch, old, new Date(9000)))).toEqual([9, '9'])
})

it('writes text that only looks like a date as it is', () => {
  expect(written(field(string), '2020-01-01', '2031-05-06T00:00:00.000Z')).toBe('2031-05-06T00:00:00.000Z')
})

describe('a lookup with no inverse', () => {
  const state = C.lookup({ n: 'new', d: 'done', x: 'gone', y: 'gone' }, { fallback: 'other' })
  const forth = field(string, state)

  it('writes back the values that one key gives, and refuses the others', () => {
    expect(written(forth, '?', 'done')).toBe('d')
    expect(written(forth, 'n', 'other')).toBe('other')
    expect(faults(M.putBack(forth, { a: 'n' })({ b: 'gone' }))).toEqual(['irreversible a -> b'])
    const byNumber = field(number, C.lookup({ 1: 'new' }, { fallback: 'other' }))
    expect(faults(M.putBack(byNumber, { a: 1 })({ b: 'other' }))).toEqual(['irreversible a -> b'])
    expect(faults(M.reverse(forth))).toEqual(['irreversible a -> b'])
  })

  it('does so in a new row', () => {
    const rows = field(t.array(t.type({ a: string })), C.each(C.nested(forth)))
    expect(written(rows, [], [{ b: 'new' }])).toEqual([{ a: 'n' }])
  })

  it('gives way to a route that has the key itself', () => {
    const both = from({ a: string }, M.route('a', state, 'label'), M.route('a', 'code'))
    expect(right(M.putBack(both, { a: 'n' })({ label: 'other', code: 'q' }))).toEqual({ a: 'q' })
  })
})

it('refuses a text that makes a list too long', () => {
  const forth = field(t.array(string), C.maxLength(2), C.join(','))
  expect(faults(M.putBack(forth, { a: ['x'] })({ b: 'x,y,z' }))).toEqual(['invalid_value a -> b'])
})

it('writes a tidied text as the source spells it', () => {
  expect(written(field(t.keyof({ GET: 0, PUT: 0 }), C.lower), 'GET', 'put')).toBe('PUT')
  expect(written(field(string, C.matches(/^[A-Z]+$/), C.lower), 'EUR', 'usd')).toBe('USD')
})

describe.each([
  ['a record', t.record(string, string)],
  ['an object with no required field', t.partial({ note: string })],
])('in a union with %s', (_, loose) => {
  it.each([
    ['a Date', K.isoDate, '2020-01-01T00:00:00.000Z', new Date(ISO), ISO],
    ['a Set', K.set(number), new Set([1]), new Set([1, 2]), new Set([1, 2])],
    ['a Map', K.map(string, number), new Map([['k', 1]]), new Map([['k', 2]]), new Map([['k', 2]])],
  ])('%s goes back as what it is', (_, codec, old, value, wire) => {
    const forth = field(t.union([loose, codec]))
    expect(written(forth, old, value)).toStrictEqual(wire)
    expect(written(forth, { note: 'x' }, value)).toStrictEqual(wire)
    expect(written(forth, old, { note: 'x' })).toStrictEqual({ note: 'x' })
    expect(right(right(M.reverse(forth)).map({ b: value }))).toStrictEqual({ a: wire })
  })
})

it('writes a field by the route that fills it after the edit', () => {
  const forth = from(
    { metric: t.boolean, km: number, miles: number },
    M.route('metric', 'metric'),
    M.when(({ metric }) => metric, M.route('km', 'length')),
    M.route('miles', 'length'),
  )
  const original = { metric: true, km: 8, miles: 5 }
  expect(right(M.putBack(forth, original)({ metric: false, length: 6 }))).toEqual({ metric: false, km: 8, miles: 6 })
})

it('leaves a source field alone that a route brings into view as it is', () => {
  const forth = from(
    { loud: t.boolean, text: string },
    M.auto(),
    M.when(({ loud }) => loud, M.route('text', C.upper, 'shout')),
  )
  const result = M.putBack(forth, { loud: false, text: 'hi' })({ loud: true, text: 'hi', shout: 'HI' })
  expect(right(result)).toEqual({ loud: true, text: 'hi' })
})

it('removes a flattened parent under a hook', () => {
  const forth = mapping(
    M.from(t.partial({ car: t.type({ plate: string }) })),
    M.before(C.refine(() => true, 'never')),
    M.route('car.plate', 'plate'),
  )
  expect(right(M.putBack(forth, { car: { plate: 'B 1' } })({}))).toStrictEqual({})
})

it('keeps the undeclared keys of a value that a codec reads from text', () => {
  const forth = field(string.pipe(JsonFromString).pipe(t.type({ n: number })))
  expect(written(forth, '{"n":1,"z":0}', { n: 2 })).toBe('{"n":2,"z":0}')
})

it("keeps the undeclared keys of an instance inside another library's codec", () => {
  class Pin {}
  const forth = field(optionFromNullable(K.instance(Pin, { n: number })))
  expect(written(forth, { n: 1, z: 0 }, { _tag: 'Some', value: Object.assign(new Pin(), { n: 2 }) })).toStrictEqual({
    n: 2,
    z: 0,
  })
})

it('clears a field under all of its names', () => {
  const forth = mapping(M.from(t.partial({ mail: string, email: string })), M.route(P.firstOf('mail', 'email'), 'to'))
  expect(right(M.putBack(forth, { mail: 'a', email: 'b', z: 0 })({}))).toStrictEqual({ z: 0 })
})

describe('blame', () => {
  const forth = field(number, C.min(0))
  const problem = (original, edited) => toProblem(left(M.putBack(forth, original)(edited)))

  it.each([[{ b: 'one' }], [{}], [null], [{ b: -1 }]])('for the edit %j is on the caller', (edited) => {
    expect(problem({ a: 1 }, edited)).toMatchObject({ status: 422, errors: [expect.anything()] })
  })

  it.each([[{ a: 'one' }], [{}], [{ a: -1 }]])('for the original %j is not', (original) => {
    expect(problem(original, { b: 2 })).toMatchObject({ status: 500, errors: [] })
  })

  it('is on the caller for an edit that makes another field invalid', () => {
    const halved = mapping(
      M.between(t.type({ a: number }), t.type({ b: number, half: t.Int })),
      M.route('a', 'b'),
      M.compute(({ a }) => a / 2, 'half'),
    )
    expect(toProblem(left(M.putBack(halved, { a: 2 })({ b: 3, half: 1 }))).status).toBe(422)
  })
})

it.each([{}, { ext: null }])('refuses a removal that would show %j in place of nothing', (value) => {
  const Contact = t.type({ system: t.string, value: t.record(t.string, K.nullable(t.number)) })
  const forth = from({ all: t.array(Contact) }, M.route(P.find('all', { system: 'phone' }, 'value'), 'phone'))
  const all = [{ ext: 1 }, value].map((one) => ({ system: 'phone', value: one }))
  expect(M.putBack(forth, { all })({})).toMatchObject({ left: [{ code: 'irreversible', target: ['phone'] }] })
})

it('names the field that a new value of an Option lacks', () => {
  const Post = t.type({ title: string, tags: t.array(t.type({ at: K.isoDate })) })
  const toTitle = mapping(M.between(Post, t.type({ name: string })), M.route('title', 'name'))
  const forth = mapping(
    M.between(t.type({ post: K.option(Post) }), t.type({ post: K.option(t.type({ name: string })) })),
    M.route('post', C.ifSome(C.nested(toTitle)), 'post'),
  )
  expect(M.putBack(forth, { post: null })({ post: { _tag: 'Some', value: { name: 'a' } } })).toMatchObject({
    left: [{ code: 'irreversible', source: ['post', 'tags'] }],
  })
})

describe('an instance in an Option that is known only by its functions', () => {
  class Parcel {}
  const Note = string.pipe(JsonFromString).pipe(t.type({ text: string }))
  const Parcels = K.instance(Parcel, { note: Note, to: string })
  const note = '{ "text": "fragile", "lang": "en" }'
  const saved = (codec, old, change) => {
    const forth = field(optionFromNullable(codec))
    const { b } = right(forth.decode({ a: old }))
    change(b.value)
    return written(forth, old, b)
  }

  it('keeps the JSON text of a field that was not edited', () => {
    expect(saved(Parcels, { note, to: 'Ida', kg: 2 }, (one) => (one.to = 'Max'))).toEqual({ note, to: 'Max', kg: 2 })
  })

  it('keeps the hidden keys in JSON text that was', () => {
    const found = saved(Parcels, { note, to: 'Ida' }, (one) => (one.note = { text: 'heavy' }))
    expect(JSON.parse(found.note)).toEqual({ text: 'heavy', lang: 'en' })
  })

  it('keeps them inside another instance', () => {
    class Van {}
    const Vans = K.instance(Van, { load: Parcels })
    expect(saved(Vans, { load: { note, to: 'Ida' } }, (van) => (van.load.to = 'Max'))).toEqual({
      load: { note, to: 'Max' },
    })
  })

  it('takes an edit of its private state', () => {
    class Safe {
      #code = ''
      get code() {
        return this.#code
      }
      set code(code) {
        this.#code = code
      }
    }
    const Safes = K.instance(Safe, { code: string, to: string })
    const found = saved(Safes, { code: '1', to: 'Ida' }, (one) => Object.assign(one, { code: '2', to: 'Max' }))
    expect(found).toEqual({ code: '2', to: 'Max' })
  })
})

it('refuses to remove a found value if the next element would be read in its place', () => {
  const Contact = t.type({ system: string, value: t.array(t.type({ size: string })) })
  const forth = mapping(
    M.from(t.type({ contacts: t.array(Contact) })),
    M.route(P.find('contacts', { system: 'email' }, 'value'), C.ifPresent(C.groupBy('size')), 'bySize'),
  )
  const email = { system: 'email', value: [] }
  expect(left(M.putBack(forth, { contacts: [{ ...email, label: 'work' }, email] })({}))[0].code).toBe('irreversible')
})
