import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'

const copy = (codec, ...steps) => pipe(M.from(codec), M.auto(), ...steps, M.build)
const places = (result) => result.left.map(({ code, source }) => `${code} at ${source.join('.')}`)
const query = (text) => new URLSearchParams(text)
const formData = (...entries) => entries.reduce((data, entry) => (data.append(...entry), data), new FormData())

describe.each([
  ['URLSearchParams', query('page=3'), /K\.form/],
  ['FormData', formData(['page', '3']), /K\.form/],
  ['Headers', new Headers({ page: '3' }), /K\.form/],
  ['a Map', new Map([['page', '3']]), /K\.map/],
  ['a promise', Promise.resolve({ page: '3' }), /await/],
])('%s is no plain object', (_, container, fix) => {
  const Page = t.partial({ page: t.string })
  const inField = (codec, ...route) =>
    pipe(M.from(t.type({ it: codec })), M.route(...route, 'out'), M.build).decode({ it: container })

  it.each([
    ['an object codec', () => copy(Page).decode(container)],
    ['a record', () => inField(t.record(t.string, t.string), 'it')],
    ['a field', () => inField(Page, 'it.page')],
    ['an element', () => copy(t.type({ all: t.array(Page) })).decode({ all: [container] })],
    ['a path into an unknown value', () => inField(t.unknown, 'it.page')],
    ['M.to and a route', () => pipe(M.to(Page), M.route('page', 'page'), M.build).decode(container)],
    ['M.to and auto', () => pipe(M.to(Page), M.auto(), M.build).decode(container)],
    ['a patch', () => M.partial(copy(Page)).decode(container)],
    ['a patch for M.to', () => M.partial(pipe(M.to(Page), M.route('page', 'page'), M.build)).decode(container)],
    ['an update', () => M.into(M.partial(copy(Page)), { page: '1' })(container)],
  ])('to %s', (_, run) => {
    expect(run().left).toMatchObject([{ code: 'invalid_type', message: expect.stringMatching(fix) }])
  })

  it('but passes by reference where anything may', () => {
    expect(inField(t.unknown, 'it').right.out).toBe(container)
  })
})

it("a Map's own properties can still be read", () => {
  expect(copy(t.type({ size: t.number })).decode(new Map([[1, 2]]))).toEqual(E.right({ size: 1 }))
})

describe('K.form', () => {
  const Search = K.form(
    t.partial({
      q: t.string,
      page: T.IntFromString,
      tag: t.array(t.string),
      ids: T.nonEmptyArray(T.IntFromString),
      near: t.partial({ city: t.string, zips: t.array(t.string) }),
      lines: t.array(t.type({ sku: t.string })),
      by: t.record(t.string, t.string),
      'hub.mode': t.string,
    }),
  )

  it.each([
    ['q=tea&page=2&other=1&other=2', { q: 'tea', page: 2 }],
    ['tag=a', { tag: ['a'] }],
    ['tag=a&q=&tag=b', { q: '', tag: ['a', 'b'] }],
    ['tag[]=a&tag[]=b&ids=7', { tag: ['a', 'b'], ids: [7] }],
    ['near.city=Gent&near[zips]=1', { near: { city: 'Gent', zips: ['1'] } }],
    ['lines[1][sku]=b&lines.0.sku=a', { lines: [{ sku: 'a' }, { sku: 'b' }] }],
    ['by[a.b]=1&by[__proto__]=2', { by: { 'a.b': '1', ['__proto__']: '2' } }],
    ['hub.mode=on', { 'hub.mode': 'on' }],
  ])('reads %s', (text, expected) => {
    expect(copy(Search).decode(query(text))).toEqual(E.right(expected))
    expect(copy(Search).decode(formData(...query(text)))).toEqual(E.right(expected))
    expect(Search.decode(query(text)).right).toMatchObject(expected)
  })

  it.each([
    ['q=a&q=b', 'duplicate_key at q'],
    ['near.city=a&near[city]=b', 'duplicate_key at near.city'],
    ['near=a&near.city=b', 'duplicate_key at near'],
    ['q[]=a', 'invalid_type at q'],
    ['tag[0]=a&tag[999999999]=b', 'invalid_value at tag'],
    ['tag=a&tag[0]=b', 'invalid_value at tag'],
    ['lines[][sku]=a', 'invalid_value at lines'],
  ])('refuses %s', (text, place) => {
    expect(places(copy(Search).decode(query(text)))).toEqual([place])
  })

  it('reports the errors of codecs, of strict and of check points in one run', () => {
    const mapping = copy(Search, M.route('q', C.minLength(2), 'q'), M.strict)
    expect(places(mapping.decode(query('q=a&page=x&other=1')))).toEqual([
      'invalid_type at page',
      'unknown_key at other',
      'invalid_value at q',
    ])
  })

  it('reads headers in any letter case, and a repeated one into a list', () => {
    const codec = K.form(
      t.type({
        'X-Id': t.string,
        accept: t.array(t.string),
        'set-cookie': t.array(t.string),
        etag: K.option(t.string),
      }),
    )
    const headers = new Headers([
      ['x-id', '1, 2'],
      ['Accept', 'a;v="1,2"'],
      ['accept', 'b'],
      ['set-cookie', 'a=1; Expires=Mon, 1 Jan'],
    ])
    expect(copy(codec).decode(headers)).toEqual(
      E.right({ 'X-Id': '1, 2', accept: ['a;v="1,2"', 'b'], 'set-cookie': ['a=1; Expires=Mon, 1 Jan'], etag: O.none }),
    )
  })

  it('passes a file, takes a plain object too, and is a patch', () => {
    const upload = copy(K.form(t.type({ file: t.unknown }))).decode(formData(['file', new Blob(['abc'])]))
    expect(upload.right.file.size).toBe(3)
    expect(copy(Search).decode({ page: '2' })).toEqual(E.right({ page: 2 }))
    const update = M.into(M.partial(copy(K.form(t.type({ a: t.string, b: t.string })))), { a: '1', b: '2' })
    const Holder = t.partial({ it: K.option(K.form(t.partial({ a: t.string, b: t.string }))) })
    const inside = M.into(M.partial(copy(Holder)), { it: O.some({ a: '1' }) })
    expect(inside({ it: query('b=3') })).toEqual(E.right({ it: O.some({ a: '1', b: '3' }) }))
    expect(update(query('b=3'))).toEqual(E.right({ a: '1', b: '3' }))
  })
})

describe('a form with a tag', () => {
  const Post = t.type({ by: t.literal('post'), to: t.array(t.string) })
  const Hand = t.type({ by: t.literal('hand'), to: t.string })
  const reading = (codec) => pipe(M.from(codec), M.route('to', 'to'), M.build)
  const cases = { post: reading(K.form(Post)), hand: reading(K.form(Hand)) }
  const other = (codec) => ({ fallback: pipe(M.from(codec), M.constant('nobody', 'to'), M.build) })
  const withFallback = M.match('by', cases, other(K.form(t.partial({ by: t.string }))))

  it.each([reading(K.form(t.union([Post, Hand]))), M.match('by', cases), withFallback])(
    'is read by the member or case that it names (%#)',
    (mapping) => {
      expect(mapping.decode(new URLSearchParams('by=post&to=Uma')).right).toEqual({ to: ['Uma'] })
      expect(mapping.decode(new Headers({ By: 'hand', To: 'Uma' })).right).toEqual({ to: 'Uma' })
      expect(mapping.decode(new URLSearchParams('by=post&by=hand')).left).toMatchObject([
        { code: 'duplicate_key', source: ['by'] },
      ])
    },
  )

  it('is a patch of the case that it names', () => {
    expect(M.partial(withFallback).decode(new URLSearchParams('by=post&to=Uma')).right).toEqual({ to: ['Uma'] })
    expect(M.partial(withFallback).decode(new URLSearchParams('by=hand')).right).toEqual({})
  })

  it('goes to the fallback only if it names no case', () => {
    expect(withFallback.decode(new URLSearchParams('by=air')).right).toEqual({ to: 'nobody' })
  })

  it('is refused, like a promise, where no case reads forms', () => {
    const mapping = M.match('by', { hand: reading(Hand) }, other(t.unknown))
    expect(mapping.decode(new URLSearchParams('by=hand&to=Uma')).left[0].message).toMatch(/K\.form/)
    expect(mapping.decode(Promise.resolve({ by: 'hand', to: 'Uma' })).left[0].message).toMatch(/await/)
  })
})
