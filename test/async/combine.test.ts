import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as Rows from 'routelens/Rows'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'
import { collect, Customer, customerOf, Order, range, table } from './support.js'

const order = { id: 1, customer: 7 }
const names = () => table('names', t.string, (id) => `n${id}`)
const named = (source) => pipe(M.from(Order), A.load('customer', source, 'name'))

describe('an async mapping', () => {
  it('is included, extended, composed and matched, in one batch', async () => {
    const { source, calls } = names()
    const inner = A.build(named(source))
    const shout = pipe(M.from(t.type({ name: t.string })), M.route('name', C.upper, 'loud'), M.build)
    const extended = pipe(M.extend(inner), A.load('id', source, 'own'), A.build)
    const mapping = pipe(
      M.from(t.type({ a: Order, b: Order, c: Order, d: Order })),
      M.include(inner, { from: 'a' }),
      M.route('b', C.nested(extended), 'b'),
      M.route('c', C.nested(M.compose(shout)(inner)), 'c'),
      M.route('d', C.decode(M.match('id', { 1: inner })), 'd'),
      A.build,
    )
    const [a, b, c, d] = [2, 3, 4, 5].map((customer) => ({ id: 1, customer }))
    expect(right(await mapping.decode({ a, b, c, d })())).toEqual({
      name: 'n2',
      b: { name: 'n3', own: 'n1' },
      c: { loud: 'N4' },
      d: { name: 'n5' },
    })
    expect(calls.map((keys) => keys.sort())).toEqual([[1, 2, 3, 4, 5]])
  })

  it('is found by auto, under lists', async () => {
    const { source, calls } = names()
    const Name = t.type({ name: t.string })
    const using = pipe(M.between(Order, Name), A.load('customer', source, C.required, 'name'), A.build)
    const mapping = pipe(
      M.between(t.type({ all: t.array(Order) }), t.type({ all: t.array(Name) })),
      M.auto({ using }),
      A.build,
    )
    expect(right(await mapping.decode({ all: [order, order] })())).toEqual({ all: [{ name: 'n7' }, { name: 'n7' }] })
    expect(calls).toEqual([[7]])
  })

  it('translates a patch, and loads only for what it mentions', async () => {
    const { source, calls } = table('names', t.string, (key) => JSON.stringify(key))
    const whole = pipe(
      M.from(t.type({ id: t.number, a: t.number, b: t.number })),
      A.load('id', source, C.required, 'one'),
      A.load({ a: 'a', b: 'b' }, source, C.required, 'pair'),
      A.include({ b: 'b' }, source, pipe(M.from(t.string), M.route([], 'text'), M.build)),
      A.build,
    )
    const patch = A.build(M.partial(whole))
    expect(right(await patch.decode({})())).toStrictEqual({})
    expect(calls).toEqual([])
    expect(right(await patch.decode({ id: 1 })())).toStrictEqual({ one: '1' })
    expect(right(await patch.decode({ a: 1, b: 2 })())).toStrictEqual({ pair: '{"a":1,"b":2}', text: '{"b":2}' })
    expect(faults(await patch.decode({ a: 1 })())).toEqual(['missing b -> pair'])
  })

  it('is a Standard Schema whose validate gives a promise', async () => {
    const { validate, version, jsonSchema } = A.build(named(names().source))['~standard']
    expect(version).toBe(1)
    expect(validate(order)).toBeInstanceOf(Promise)
    expect(await validate(order)).toEqual({ value: { name: 'n7' } })
    expect(await validate({ id: 1 })).toEqual({ issues: [{ message: expect.any(String), path: ['customer'] }] })
    expect(jsonSchema.output({ target: 'draft-2020-12' })).toMatchObject({ properties: { name: { type: 'string' } } })
  })

  it('shows its loads in its lineage', () => {
    const { source } = table('customers', Customer, customerOf)
    const contact = pipe(M.from(Customer), M.route('country', 'land'), M.build)
    const mapping = pipe(
      M.from(Order),
      A.load('customer', source, C.required, 'buyer'),
      A.lazy('id', names().source, 'later'),
      A.include('customer', source, contact),
      A.build,
    )
    const listed = JSON.stringify(Lineage.routes(mapping))
    expect(listed.match(/load\(customers\)/g)).toHaveLength(2)
    expect(listed).toContain('lazy(load(names))')
  })

  it('agrees with a mapping that looks the same values up at once', async () => {
    const next = (n) => (n % 7 === 0 ? undefined : (n * 3) % 20)
    const { source } = table('next', t.number, next)
    const Tree = t.recursion('Tree', () =>
      t.type({ n: t.number, kids: t.array(Tree), by: t.record(t.string, t.number) }),
    )
    const Out = t.recursion('Out', () => t.type({ a: t.number, kids: t.array(Out), by: t.record(t.string, t.unknown) }))
    const make = (step, build) => {
      const self = pipe(
        M.between(Tree, Out),
        M.route(
          'n',
          step,
          C.orElse(1),
          C.map((n) => n + 1),
          step,
          C.orElse(-1),
          'a',
        ),
        M.route(
          'by',
          C.values(
            C.chain(
              step,
              C.scoped((n, { source, path }) => E.right([n, source.n, path])),
            ),
          ),
          'by',
        ),
        M.route('kids', C.each(C.nested(M.lazy(() => self))), 'kids'),
        build,
      )
      return self
    }
    const [now, later] = [make(C.map(next), M.build), make(A.lookup(source), A.build)]
    const n = fc.oneof({ weight: 40, arbitrary: fc.nat(20) }, fc.constant('bad'))
    const { tree } = fc.letrec((tie) => ({
      tree: fc.record({
        n,
        by: fc.dictionary(fc.constantFrom('x', '__proto__'), n),
        kids: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 3 })),
      }),
    }))
    await fc.assert(
      fc.asyncProperty(fc.array(tree, { maxLength: 3 }), async (trees) => {
        const rows = trees.map((one) => ({ n: 1, by: {}, kids: [one, one] }))
        expect(await later.decodeAll(rows)()).toEqual(Rows.all(now)(rows))
      }),
    )
  })
})

describe('firstOf', () => {
  it('waits for an option before it tries the next, and moves on if its load fails', async () => {
    const first = table('first', t.string, (id) => (id === 7 ? 'first' : 0))
    const second = table('second', t.string, () => 'second')
    const mapping = A.build(M.firstOf(A.build(named(first.source)), A.build(named(second.source))))
    expect(right(await mapping.decodeAll([order, { id: 2, customer: 8 }])())).toEqual([
      { name: 'first' },
      { name: 'second' },
    ])
    expect([first.calls, second.calls]).toEqual([[[7, 8]], [[8]]])
  })

  it('loads nothing for an option that the input does not fit, and tries its functions once', async () => {
    const [first, second] = [names(), names()]
    let tries = 0
    const refusing = pipe(
      M.from(Order),
      M.route([], C.nested(M.firstOf(A.build(named(first.source)))), 'inner'),
      M.route('id', () => E.left(`refused ${++tries}`), 'id'),
      A.build,
    )
    expect(right(await A.build(M.firstOf(refusing, A.build(named(second.source)))).decode(order)())).toEqual({
      name: 'n7',
    })
    expect([first.calls, second.calls, tries]).toEqual([[], [[7]], 1])
  })
})

describe('recursion through loads', () => {
  const Person = t.type({ name: t.string, boss: K.nullable(t.number) })
  const Chain = t.recursion('Chain', () => t.type({ name: t.string, boss: K.nullable(Chain) }))
  const chainOf = (bossOf) => {
    const { source, calls } = table('people', Person, (id) => ({ name: `p${id}`, boss: bossOf(id) }))
    const mapping = pipe(
      M.between(Person, Chain),
      M.route('name', C.map(String), 'name'),
      A.load('boss', source, C.ifPresent(C.nested(M.lazy(() => mapping))), C.orElse(null), 'boss'),
      A.build,
    )
    return { mapping, calls }
  }
  const me = { name: 'me', boss: 1 }

  it('makes one batch for each level', async () => {
    const { mapping, calls } = chainOf((id) => (id < 10 ? id * 10 : null))
    const [mine] = right(await mapping.decodeAll([me, { name: 'you', boss: 2 }])())
    expect(mine).toEqual({ name: 'me', boss: { name: 'p1', boss: { name: 'p10', boss: null } } })
    expect(calls).toEqual([
      [1, 2],
      [10, 20],
    ])
  })

  it('finds a cycle among loaded values, or keeps it', async () => {
    const { mapping } = chainOf((id) => 3 - id)
    expect(faults(await mapping.decode(me)())).toEqual(['cycle boss -> boss.boss.boss'])
    const { boss } = right(await M.configure({ cycles: 'preserve' })(mapping).decode(me)())
    expect([boss.name, boss.boss.name]).toEqual(['p1', 'p2'])
    expect(boss.boss.boss).toBe(boss)
  })

  it('ends an endless chain at maxDepth, or else at the depth limit', async () => {
    const { mapping, calls } = chainOf((id) => id + 1)
    const cut = await M.configure({ maxDepth: 1 })(mapping).decode(me)()
    expect(right(cut)).toEqual({ name: 'me', boss: { name: 'p1', boss: null } })
    expect(calls).toEqual([[1]])
    expect(left(await mapping.decode(me)()).map(({ code }) => code)).toEqual(['too_deep'])
  })
})

describe('a faulty definition', () => {
  it('is what M.build makes of a draft that loads, however deep the load and whatever the input', () => {
    const { source, calls } = names()
    const inner = A.build(named(source))
    const contact = pipe(M.from(t.string), M.route([], 'name'), M.build)
    for (const mapping of [
      M.build(named(source)),
      pipe(M.from(t.array(Order)), M.route([], C.each(C.nested(inner)), 'all'), M.build),
      pipe(M.from(Order), A.include('id', source, contact), M.build),
      pipe(M.from(Order), M.before(A.lookup(source)), M.build),
      M.firstOf(inner),
    ]) {
      const message = 'load(names) has to be waited for, so finish the mapping with A.build from routelens/Async'
      for (const result of [M.verify(mapping), mapping.decode([])])
        expect(result).toEqual(E.left([{ code: 'invalid_mapping', message, source: [] }]))
    }
    expect(right(M.verify(inner))).toBe(inner)
    expect(calls).toEqual([])
  })

  it('is what the synchronous ways to run make of an async mapping', () => {
    const mapping = A.build(named(names().source))
    const results = [
      M.into(mapping, {})(order),
      Rows.all(mapping)([order]),
      Rows.first(mapping)([order]),
      ...Rows.iterate(mapping)([order]),
      C.nested(mapping)(order),
    ]
    expect(results.map(faults)).toEqual(results.map(() => ['invalid_mapping']))
  })

  const sound = { name: 'names', codec: t.string, load: () => TE.right('x') }
  const using = (options) => A.build(named(A.batchSource({ ...sound, ...options })))
  const good = A.build(named(A.source(sound)))

  it.each([
    ['a source', A.build(named({}))],
    ['a source', A.build(named(A.fallback(null)(A.source(sound))))],
    ['an object of options', A.build(named(A.source(null)))],
    ['the name', using({ name: '' })],
    ['an io-ts codec', using({ codec: String })],
    ['a function as the work of names', using({ load: 1 })],
    ['timeout', using({ timeout: NaN })],
    ['concurrency', using({ concurrency: 0 })],
    ['maxBatchSize', using({ maxBatchSize: 1.5 })],
    ['the cache', using({ cache: {} })],
    ['maxAge', using({ cache: A.cache({ maxAge: -1 }) })],
    ['AbortSignal', A.supervise({ signal: new AbortController() })(good)],
    ['observer', A.supervise({ observer: 'log' })(good)],
    ['maxDepth', M.configure({ maxDepth: -1 })(good)],
    ['a draft', A.build(undefined)],
    ['the source has no custmer', pipe(M.from(Order), A.load({ id: 'custmer' }, A.source(sound), 'name'), A.build)],
    ['the source has no custmer', pipe(M.from(Order), A.include('custmer', A.source(sound), good), A.build)],
    ['a built mapping', pipe(M.from(Order), A.lazy('id', A.source(sound), C.nested(1), 'name'), A.build)],
  ])('says %s in every way of running', async (words, mapping) => {
    const results = [
      M.verify(mapping),
      await mapping.decode(order)(),
      await mapping.decodeAll([])(),
      await A.partition(mapping)([order])(),
      ...(await collect(A.stream(mapping)([order, order]))),
    ]
    expect(results.map(left)).toEqual(
      range(5).map(() => [
        expect.objectContaining({ code: 'invalid_mapping', message: expect.stringContaining(words) }),
      ]),
    )
  })
})

it('neither throws nor rejects, whatever it is given or loads', async () => {
  const anything = fc.anything({ withBigInt: true, withMap: true, withDate: true, withNullPrototype: true })
  await fc.assert(
    fc.asyncProperty(anything, anything, async (input, loaded) => {
      const load = () => TE.right(loaded)
      const source = A.fallback(A.source({ name: 'b', codec: Customer, load }))(
        A.batchSource({ name: 'a', codec: Customer, load }),
      )
      const Target = t.partial({ found: K.nullable(Customer) })
      const mapping = pipe(M.between(t.unknown, Target), A.load([], source, 'found'), A.build)
      const results = [
        await mapping.decode(input)(),
        await A.supervise(input)(mapping).decode(1)(),
        await A.build(input).decode(1)(),
        ...(await collect(A.stream(mapping, loaded)(input))),
      ]
      for (const result of results)
        expect(E.isLeft(result) ? result.left.length > 0 : Target.is(result.right)).toBe(true)
      const all = await mapping.decodeAll(input)()
      expect(E.isLeft(all) ? all.left.length > 0 : t.array(Target).is(all.right)).toBe(true)
    }),
  )
})
