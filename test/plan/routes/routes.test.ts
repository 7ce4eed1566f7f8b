import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it, vi } from 'vitest'
import { faults, left, right } from '../../support/results.js'
import { label, one, raw, RawLabel, stamps, Tag, toIssue, toTag } from './fixtures.js'

describe('a mapping', () => {
  it('gives the declared fields and nothing else, from frozen input', () => {
    expect(right(toIssue.decode(raw))).toStrictEqual({
      htmlUrl: 'https://example.com/1',
      description: '',
      createdAt: new Date('2024-05-17T09:30:00Z'),
      author: { name: 'ada' },
      tags: [{ title: 'bug' }, { title: 'ui' }, { title: 'p1' }],
      provider: 'github',
    })
  })

  it('needs no `this` and ignores further arguments', () => {
    expect([raw, raw].map(toIssue.decode).map(E.isRight)).toEqual([true, true])
    expect(pipe(E.right(raw), E.flatMap(toIssue.map))).toEqual(toIssue.decode(raw))
  })

  it.each([null, 7, [], 'text'])('refuses %j where an object is expected', (input) => {
    expect(faults(toIssue.decode(input))).toEqual(['invalid_type'])
    expect(faults(toIssue.decode({ ...raw, user: input }))).toEqual(['invalid_type user -> author.name'])
  })

  it('reports every bad field, with both paths', () => {
    const bad = { ...raw, html_url: 1, created_at: '2023-02-30T00:00:00Z', labels: [label('a'), label('b'), label(3)] }
    expect(left(toIssue.decode(bad))).toMatchObject([
      { code: 'invalid_type', source: ['html_url'], target: ['htmlUrl'], expected: 'string', received: 'number' },
      { code: 'invalid_type', source: ['labels', 2, 'name'], target: ['tags', 2, 'title'] },
      { code: 'invalid_value', source: ['created_at'], target: ['createdAt'] },
    ])
  })

  it('reports the check points of good elements beside the bad ones', () => {
    expect(faults(toIssue.decode({ ...raw, labels: [label(' '), label(3)] }))).toEqual([
      'invalid_value labels.0.name -> tags.0.title',
      'invalid_type labels.1.name -> tags.1.title',
    ])
  })

  it('does the same for the values of a record', () => {
    const mapping = one(t.record(t.string, RawLabel), [C.values(C.nested(toTag))], t.record(t.string, Tag))
    expect(faults(mapping.decode({ a: { x: label(' '), y: label(3) } }))).toEqual([
      'invalid_value a.x.name -> b.x.title',
      'invalid_type a.y.name -> b.y.title',
    ])
  })

  it('checks source fields that no route reads, and gives them no target', () => {
    const bad = { ...raw, user: { login: 'ada' }, labels: [{ name: 'a', color: 1 }] }
    expect(faults(toIssue.decode(bad))).toEqual(['missing user.id', 'invalid_type labels.0.color'])
  })

  it('reports a throwing getter at its key, and goes on', () => {
    const cause = new Error('no')
    const input = Object.defineProperty({ ...raw, body: 1 }, 'user', {
      get: () => {
        throw cause
      },
    })
    expect(faults(toIssue.decode(input))).toEqual(['invalid_type body -> description', 'threw user -> author.name'])
    expect(left(toIssue.decode(input))[1].cause).toBe(cause)
  })

  it('reads each field once, so a getter cannot change its mind', () => {
    const get = vi.fn().mockReturnValueOnce('ok').mockReturnValue(1)
    expect(right(one(t.string, [], t.string).decode(Object.defineProperty({}, 'a', { get })))).toEqual({ b: 'ok' })
  })

  it('never quotes a value in an error', () => {
    expect(JSON.stringify(left(toIssue.decode({ ...raw, user: 'hunter2', created_at: 'hunter2' })))).not.toContain(
      'hunter2',
    )
  })

  it('decodes wire data in `decode`, and takes decoded data in `map`', () => {
    const mapping = one(K.isoDate, [], K.date)
    expect(right(mapping.decode({ a: '2024-01-02' }))).toEqual({ b: new Date('2024-01-02') })
    expect(right(mapping.map({ a: new Date(5) }))).toEqual({ b: new Date(5) })
    expect(faults(mapping.map({ a: '2024-01-02' }))).toEqual(['invalid_type a -> b'])
  })
})

describe('a route', () => {
  it('runs up to six check points in order', () => {
    const steps = [1, 2, 3, 4, 5, 6].map((n) => C.map((text) => text + n))
    expect(right(one(t.string, steps, t.string).decode({ a: '' }))).toEqual({ b: '123456' })
  })

  it('is not run when its source failed, while the others are', () => {
    const [bad, good, whole] = [vi.fn(E.right), vi.fn(E.right), vi.fn()]
    const Pair = t.type({ a: t.string, b: t.string })
    const mapping = pipe(
      M.from(t.type({ pair: Pair })),
      M.route('pair.a', bad, 'a'),
      M.route('pair.b', good, 'b'),
      M.compute(whole, 'c'),
      M.route('pair.b', C.scoped(whole), 'd'),
      M.when(whole, M.constant(1, 'e')),
      M.build,
    )
    expect(faults(mapping.decode({ pair: { a: 1, b: 'b' } }))).toEqual(['invalid_type pair.a -> a'])
    expect([bad, good, whole].map((fn) => fn.mock.calls)).toEqual([[], [['b']], []])
  })

  it.each([
    ['text', 'no', { code: 'invalid_value', message: 'no', source: ['a'], target: ['b'] }],
    ['an Error', new Error('no'), { code: 'invalid_value', message: 'no', cause: new Error('no') }],
    ['an object', { message: 'no', code: 'missing', path: ['x', 0] }, { code: 'missing', source: ['a', 'x', 0] }],
    ['an unknown code', { message: 'no', code: 'mine' }, { code: 'invalid_value', message: 'no' }],
    ['anything else', 7, { code: 'invalid_value', cause: 7 }],
  ])('takes %s as a failure', (_, failure, error) => {
    expect(left(one(t.string, [() => E.left(failure)], t.string).decode({ a: '' }))).toMatchObject([error])
  })

  it("takes another mapping's decode as a check point", () => {
    expect(faults(one(t.unknown, [toTag.decode], Tag).decode({ a: { name: 1 } }))).toEqual([
      'invalid_type a.name -> b.title',
      'missing a.color -> b',
    ])
  })

  it('turns what a function throws into an error with its cause', () => {
    const boom = () => {
      throw 'boom'
    }
    for (const checkPoint of [boom, C.map(boom), C.refine(boom, 'x'), C.scoped(boom), C.chain(C.trim, boom)]) {
      expect(left(one(t.string, [checkPoint], t.string).decode({ a: '' }))).toMatchObject([
        { code: 'threw', cause: 'boom', source: ['a'] },
      ])
    }
  })

  it('refuses a promise, and leaves no unhandled rejection', () => {
    const reject = () => Promise.reject(new Error('late'))
    for (const checkPoint of [
      reject,
      () => E.right(reject()),
      C.map(reject),
      C.refine(reject, 'x'),
      C.scoped(reject),
    ]) {
      expect(left(one(t.string, [checkPoint], t.unknown).decode({ a: '' }))).toMatchObject([
        { code: 'invalid_mapping', message: expect.stringContaining('promise') },
      ])
    }
  })

  it('refuses a function that returns no Either', () => {
    expect(left(one(t.string, [(a) => a], t.string).decode({ a: '' }))[0].message).toContain('C.map')
  })

  it('gives no result that the target codec rejects', () => {
    expect(faults(one(t.number, [C.map((n) => n / 0)], K.finite).decode({ a: 1 }))).toEqual(['invalid_target a -> b'])
    expect(faults(one(t.number, [C.map(() => [{ title: 1 }])], t.array(Tag)).decode({ a: 1 }))).toEqual([
      'invalid_target a -> b.0.title',
    ])
    expect(faults(one(t.number, [C.map(() => undefined)], t.number).decode({ a: 1 }))).toEqual([
      'invalid_target a -> b',
    ])
  })

  it('shows a scoped check point the source, the context and its path', () => {
    const seen = []
    const spy = C.scoped((value, scope) => (seen.push(scope), E.right(value)))
    const mapping = pipe(one(t.array(t.number), [C.each(spy)], t.array(t.number)), M.configure({ context: 'ctx' }))
    right(mapping.decode({ a: [5, 6], password: 'secret' }))
    expect(seen).toEqual([0, 1].map((index) => ({ source: { a: [5, 6] }, context: 'ctx', path: ['a', index] })))
  })

  it('points at the index in the input after a filter', () => {
    const mapping = one(t.array(t.string), [C.filter((text) => text !== ''), C.each(C.toInt)], t.array(t.number))
    expect(faults(mapping.decode({ a: ['', '1', '', 'x'] }))).toEqual(['invalid_value a.3 -> b.1'])
  })

  it('does not guess at a path inside what an opaque function gave', () => {
    const mapping = one(t.string, [C.map((text) => [text]), C.each(C.toInt)], t.array(t.number))
    expect(faults(mapping.decode({ a: 'x' }))).toEqual(['invalid_value a -> b.0'])
  })

  it('decodes wire data with a codec or a mapping, with whole paths', () => {
    const json = (schema, to) => one(t.string, [C.json, C.decode(schema)], to)
    expect(faults(json(RawLabel, RawLabel).decode({ a: '{"name":1,"color":""}' }))).toEqual([
      'invalid_type a.name -> b.name',
    ])
    expect(right(json(stamps, t.type({ createdAt: K.date })).decode({ a: '{"created_at":"1970-01-01"}' }))).toEqual({
      b: { createdAt: new Date(0) },
    })
  })

  it('works as a plain function too', () => {
    expect(C.each(C.nested(toTag))([label(' a ')])).toEqual(E.right([{ title: 'a' }]))
    expect(faults(C.each(C.nested(toTag))([label(1)]))).toEqual(['invalid_type 0.name -> 0.title'])
    expect(C.orElse(1)(null)).toEqual(E.right(1))
  })
})

describe('absence', () => {
  const Loose = t.partial({ a: t.union([t.null, t.number, t.string, t.boolean]) })
  const through = (...checkPoints) => pipe(M.between(Loose, Loose), M.route('a', ...checkPoints, 'a'), M.build)

  it('writes no key for an absent value, and keeps null', () => {
    expect([{}, { a: undefined }, { a: null }].map((input) => right(through().decode(input)))).toStrictEqual([
      {},
      {},
      { a: null },
    ])
  })

  it('replaces only absent and null with a fallback', () => {
    const results = [undefined, null, 0, '', false].map((a) => right(through(C.orElse('x')).decode({ a })).a)
    expect(results).toEqual(['x', 'x', 0, '', false])
  })

  it('lets absent and null by `ifPresent`', () => {
    const results = [undefined, null, 0].map((a) => right(through(C.ifPresent(C.map(String))).decode({ a })))
    expect(results).toStrictEqual([{}, { a: null }, { a: '0' }])
  })

  it('leaves out an optional parent with nothing in it, and nulls a nullable one', () => {
    const Inner = t.type({ a: t.number })
    const into = (Target) => pipe(M.between(t.partial({ a: t.number }), Target), M.route('a', 'inner.a'), M.build)
    expect(right(into(t.partial({ inner: Inner })).decode({}))).toStrictEqual({})
    expect(right(into(t.partial({ inner: Inner })).decode({ a: 1 }))).toStrictEqual({ inner: { a: 1 } })
    expect(right(into(t.type({ inner: K.nullable(Inner) })).decode({}))).toStrictEqual({ inner: null })
    expect(right(into(t.type({ inner: t.partial({ a: t.number }) })).decode({}))).toStrictEqual({ inner: {} })
  })
})

describe('sharing', () => {
  it('gives each result its own constants and fallbacks, as they were when defined', () => {
    const value = { list: [1], at: new Date(0) }
    const mapping = pipe(
      M.from(t.partial({ a: t.unknown })),
      M.constant(value, 'constant'),
      M.route('a', C.orElse(value), 'fallback'),
      M.build,
    )
    value.list.push(2)
    const [first, second] = [right(mapping.decode({})), right(mapping.decode({}))]
    expect(first).toEqual({ constant: { list: [1], at: new Date(0) }, fallback: { list: [1], at: new Date(0) } })
    for (const key of ['constant', 'fallback']) {
      expect(first[key].list).not.toBe(second[key].list)
      expect(first[key].at).not.toBe(second[key].at)
    }
  })

  it('copies declared objects for each field, and passes opaque values by reference', () => {
    const Box = t.type({ list: t.array(t.number), any: t.unknown })
    const mapping = pipe(
      M.between(t.type({ box: Box }), t.type({ a: Box, b: Box })),
      M.routes({ a: 'box', b: 'box' }),
      M.build,
    )
    const box = { list: [1], any: {} }
    const { a, b } = right(mapping.decode({ box }))
    expect(new Set([a.list, b.list, box.list]).size).toBe(3)
    expect(a.any).toBe(box.any)
  })

  it('strips undeclared keys on the way to an opaque target, and from what a function gives', () => {
    const input = { a: { ...label('a'), password: 'secret' } }
    expect(right(one(RawLabel, [], t.unknown).decode(input))).toStrictEqual({ b: label('a') })
    expect(right(one(t.unknown, [C.map((a) => a)], RawLabel).decode(input))).toStrictEqual({ b: label('a') })
  })

  it('strips what only the outer mapping declares from a nested or included one', () => {
    const Account = t.type({ user: t.type({ login: t.string, token: t.string }) })
    const inner = pipe(
      M.between(t.type({ user: t.type({ login: t.string }) }), t.type({ raw: t.unknown })),
      M.route('user', 'raw'),
      M.build,
    )
    const account = { user: { login: 'ada', token: 'secret' } }
    const expected = { raw: { login: 'ada' } }
    expect(right(one(Account, [C.nested(inner)], t.unknown).decode({ a: account })).b).toStrictEqual(expected)
    expect(right(pipe(M.from(Account), M.include(inner), M.build).decode(account))).toStrictEqual(expected)
    expect(right(pipe(M.from(Account), M.auto(), M.build, M.compose(inner)).decode(account))).toStrictEqual(expected)
  })
})
