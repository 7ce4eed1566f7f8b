import * as E from 'fp-ts/lib/Either.js'
import { flow, pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it, vi } from 'vitest'
import { faults, frozen, left, right } from './support/results.js'

const RawLabel = t.type({ name: t.string, color: t.string })
const Raw = t.type({
  html_url: t.string,
  body: K.nullable(t.string),
  created_at: t.string,
  user: t.type({ login: t.string, id: t.number }),
  labels: t.array(RawLabel),
})
const Tag = t.type({ title: t.string })
const Issue = t.type({
  htmlUrl: t.string,
  description: t.string,
  createdAt: K.date,
  author: t.type({ name: t.string }),
  tags: t.array(Tag),
  provider: t.literal('github'),
})
const toTag = pipe(M.between(RawLabel, Tag), M.route('name', C.trim, C.nonEmpty, 'title'), M.build)
const stamps = pipe(
  M.between(t.type({ created_at: t.string }), t.type({ createdAt: K.date })),
  M.route('created_at', C.isoDate, 'createdAt'),
  M.build,
)
const toIssue = pipe(
  M.between(Raw, Issue),
  M.auto(),
  M.include(stamps),
  M.route('body', C.orElse(''), C.trim, 'description'),
  M.route('user.login', 'author.name'),
  M.route('labels', C.each(C.nested(toTag)), 'tags'),
  M.constant('github', 'provider'),
  M.build,
)
const label = (name) => ({ name, color: 'red' })
const raw = frozen({
  html_url: 'https://example.com/1',
  body: null,
  created_at: '2024-05-17T09:30:00Z',
  user: { login: 'ada', id: 1, password: 'secret' },
  labels: [label(' bug '), label('ui'), label('p1')],
  password: 'secret',
})

/** A mapping of one route from `a` to `b`. */
const one = (from, checkPoints, to) =>
  pipe(M.between(t.type({ a: from }), t.type({ b: to })), M.route('a', ...checkPoints, 'b'), M.build)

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

describe('paths', () => {
  const Order = t.type({ items: t.array(t.type({ sku: t.string, qty: t.number })), 'a.b': t.type({ c: t.string }) })
  const order = {
    items: [
      { sku: 'x', qty: 1 },
      { sku: 'y', qty: 2 },
    ],
    'a.b': { c: 'dots' },
  }

  it('read indexes, wildcards and keys with dots', () => {
    const mapping = pipe(
      M.from(Order),
      M.routes({ first: 'items.0.sku', none: 'items.5.sku', skus: 'items.*.sku', c: ['a.b', 'c'] }),
      M.build,
    )
    expect(right(mapping.decode(order))).toStrictEqual({ first: 'x', skus: ['x', 'y'], c: 'dots' })
  })

  it('zip wildcards into a list of objects, with the index in both paths of an error', () => {
    const Lines = t.type({ lines: t.array(t.type({ code: t.string, n: t.number, kind: t.string })) })
    const mapping = pipe(
      M.between(Order, Lines),
      M.route('items.*.sku', C.each(C.nonEmpty), 'lines.*.code'),
      M.route('items.*.qty', 'lines.*.n'),
      M.constant('line', 'lines.*.kind'),
      M.build,
    )
    expect(right(mapping.decode(order)).lines).toEqual([
      { code: 'x', n: 1, kind: 'line' },
      { code: 'y', n: 2, kind: 'line' },
    ])
    expect(right(mapping.decode({ ...order, items: [] }))).toEqual({ lines: [] })
    expect(faults(mapping.decode({ ...order, items: [order.items[0], { sku: '', qty: 1 }] }))).toEqual([
      'invalid_value items.1.sku -> lines.1.code',
    ])
    expect(faults(mapping.decode({ ...order, items: [{ sku: 'x' }] }))).toEqual(['missing items.0.qty -> lines.0.n'])
  })

  it('make an array or an object as the target codec says', () => {
    const at = (codec) =>
      pipe(M.between(t.type({ a: t.number }), t.type({ b: codec })), M.route('a', 'b.0'), M.build).decode({ a: 1 })
    expect(
      [t.tuple([t.number]), t.array(t.number), t.type({ 0: t.number }), t.record(t.string, t.number)].map(
        (codec) => right(at(codec)).b,
      ),
    ).toStrictEqual([[1], [1], { 0: 1 }, { 0: 1 }])
  })

  it('take the first alternative that has a value, and name it in an error', () => {
    const Source = t.partial({ old: K.nullable(t.string), new: t.string })
    const mapping = pipe(M.from(Source), M.route(P.firstOf('old', 'new'), C.required, C.toInt, 'n'), M.build)
    expect(right(mapping.decode({ old: null, new: '2' }))).toEqual({ n: 2 })
    expect(right(mapping.decode({ old: '1', new: '2' }))).toEqual({ n: 1 })
    expect(faults(mapping.decode({ new: 'x' }))).toEqual(['invalid_value new -> n'])
    expect(faults(mapping.decode({}))).toEqual(['missing old -> n'])
  })
})

describe('ranks', () => {
  const Name = t.type({ first: t.string, last: t.string })
  const Person = t.type({ name: Name, other: Name })
  const person = { name: { first: 'a', last: 'b' }, other: { first: 'c', last: 'd' } }
  const Named = t.type({ name: Name })
  const fragment = pipe(M.between(Person, Named), M.route('other', 'name'), M.build)
  const nameBy = (...steps) =>
    [steps, steps.toReversed()].map(
      (order) => right(pipe(M.between(Person, Named), flow(...order), M.build).decode(person)).name,
    )

  it('put included routes over discovered ones, and explicit ones over both, in any order', () => {
    expect(nameBy(M.auto(), M.include(fragment))).toEqual([person.other, person.other])
    expect(nameBy(M.auto(), M.include(fragment), M.route('name', 'name'))).toEqual([person.name, person.name])
  })

  it('let a deeper path override just its leaf', () => {
    const mixed = { first: 'x', last: 'd' }
    expect(nameBy(M.include(fragment), M.constant('x', 'name.first'))).toEqual([mixed, mixed])
    expect(nameBy(M.auto(), M.constant('x', 'name.first'))[0]).toEqual({ first: 'x', last: 'b' })
  })

  it('try conditional routes in order, before the unconditional one', () => {
    const [yes, no] = [() => true, () => false]
    expect(nameBy(M.auto(), M.when(yes, M.route('other', 'name')))).toEqual([person.other, person.other])
    expect(nameBy(M.auto(), M.when(no, M.route('other', 'name')))).toEqual([person.name, person.name])
    const firsts = nameBy(
      M.when(yes, M.constant('1', 'name.first')),
      M.auto(),
      M.when(yes, M.constant('2', 'name.first')),
    )
    expect(firsts.map(({ first }) => first)).toEqual(['1', '2'])
  })

  it('let a conditional route to a parent beat lower routes to its fields', () => {
    const leaves = pipe(
      M.between(Person, Named),
      M.routes({ 'name.first': 'name.last', 'name.last': 'name.first' }),
      M.build,
    )
    expect(
      nameBy(
        M.include(leaves),
        M.when(() => true, M.route('other', 'name')),
      )[0],
    ).toEqual(person.other)
    expect(
      nameBy(
        M.include(leaves),
        M.when(() => false, M.route('other', 'name')),
      )[0],
    ).toEqual({ first: 'b', last: 'a' })
  })
})

describe('a faulty definition', () => {
  const Target = t.intersection([t.type({ name: t.string }), t.partial({ note: t.string })])
  const faulty = (...steps) => {
    const mapping = pipe(M.between(RawLabel, Target), flow(...steps), M.build)
    const errors = left(M.verify(mapping))
    expect(left(mapping.decode(label('a')))).toEqual(errors)
    expect(left(mapping.map(label('a')))).toEqual(errors)
    expect(errors.map(({ code }) => code)).toEqual(errors.map(() => 'invalid_mapping'))
    return errors.map(({ message }) => message)
  }

  it('names each field without a route, optional ones too', () => {
    expect(faulty(M.strict)).toEqual([
      'no route to name; add a route',
      'no route to note; add a route, or name it in M.ignore',
    ])
  })

  it('offers the neighbour of a mistyped path', () => {
    expect(faulty(M.route('nmae', 'name'), M.ignore('note'))).toEqual(['the source has no nmae; did you mean "name"?'])
    expect(faulty(M.auto(), M.route('color', 'notes'))[0]).toBe('the target has no notes; did you mean "note"?')
  })

  it('refuses two unconditional routes of one rank', () => {
    expect(faulty(M.route('name', 'name'), M.route('color', 'name'), M.ignore('note'))).toEqual([
      expect.stringContaining('name has two explicit routes'),
    ])
  })

  it('refuses a required field that is ignored or only conditional', () => {
    expect(faulty(M.ignore('name', 'note'))).toEqual([expect.stringContaining('cannot be ignored')])
    expect(faulty(M.group('g', M.auto()), M.ignore('note'))).toEqual([expect.stringContaining('conditional')])
  })

  it('refuses arguments of the wrong kind', () => {
    const steps = [
      M.route(1, 'name'),
      M.route('name', null, 'name'),
      M.route('name'),
      M.routes(null),
      M.compute(1, 'name'),
      M.include({}),
      M.when(1, 2),
      M.when(
        () => true,
        () => 1,
      ),
      M.discover(1),
      M.route('name', C.nested(undefined), 'name'),
      M.route('name', C.map(1), 'name'),
    ]
    for (const step of steps) expect(faulty(step)).toEqual([expect.stringMatching(/^expected /)])
    for (const mapping of [
      M.build(undefined),
      M.build(M.between(1, Target)),
      M.compose(toTag)(1),
      M.partial(1),
      M.configure({ maxDepth: -1 })(toTag),
      M.lazy(() => 1),
    ]) {
      expect(faults(mapping.decode({}))).toEqual(['invalid_mapping'])
    }
  })

  it('is found inside a nested mapping, even one that no input reaches', () => {
    const inner = pipe(M.between(RawLabel, Tag), M.build)
    expect(faults(one(t.array(RawLabel), [C.each(C.nested(inner))], t.array(Tag)).decode({ a: [] }))).toEqual([
      'invalid_mapping -> b.*.title',
    ])
  })

  it('is told from a sound one, which `verify` gives back', () => {
    expect(right(M.verify(toIssue))).toBe(toIssue)
  })
})
