import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { Lens } from 'monocle-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as L from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { right } from '../support/results.js'
import {
  build,
  Issue,
  Label,
  lines,
  SKIP,
  sources,
  targets,
  texts,
  toIssue,
  toTag,
  toTree,
  unread,
} from './fixtures.js'

/** A lens that is no path, since it changes the value. */
const upperCased = (key) =>
  new Lens(
    (whole) => whole[key]?.toUpperCase(),
    (value) => (whole) => ({ ...whole, [key]: value.toUpperCase() }),
  )

describe('sourcesOf and targetsOf', () => {
  it('turn a sort key into a column, from either form of path', () => {
    expect(L.sourcesOf(toIssue, 'author.name')).toEqual([['user', 'login']])
    expect(L.sourcesOf(toIssue, ['title'])).toEqual([['heading']])
    expect(L.targetsOf(toIssue, 'user.login')).toEqual([['author', 'name']])
  })

  it('give the leaves under a parent', () => {
    expect(sources(toIssue, 'tags')).toEqual(['labels.*.label_name'])
    expect(targets(toIssue, 'user')).toEqual(['author.name'])
  })

  it('keep an index or a wildcard', () => {
    expect(L.sourcesOf(toIssue, 'tags.2.name')).toEqual([['labels', 2, 'label_name']])
    expect(targets(toIssue, 'labels.*.label_name')).toEqual(['tags.*.name'])
  })

  it('give nothing for a constant, an unread field, or a path that the codec does not have', () => {
    for (const path of ['kind', 'nope', 'title.length', '__proto__', 'author.constructor', ''])
      expect(sources(toIssue, path)).toEqual([])
    for (const path of ['secret', 'labels.0.colour', 'nope']) expect(targets(toIssue, path)).toEqual([])
  })

  it('zip a list with a wildcard, and spread anything else', () => {
    const mapping = build(
      M.from(t.type({ items: t.array(texts('sku')), shop: texts('id', 'name') })),
      M.route('items.*.sku', 'lines.*.code'),
      M.route('shop', 'lines.*.seller'),
    )
    expect(sources(mapping, 'lines.1.code')).toEqual(['items.1.sku'])
    expect(sources(mapping, 'lines.1.seller.id')).toEqual(['shop.id'])
    expect(targets(mapping, 'shop.id')).toEqual(['lines.*.seller.id'])
  })

  it('let a deeper route override its leaf, and know what the target codec strips', () => {
    const mapping = build(
      M.between(
        t.type({ user: texts('id', 'name', 'password'), nick: t.string }),
        t.type({ author: texts('id', 'name') }),
      ),
      M.route('user', 'author'),
      M.route('nick', 'author.name'),
    )
    expect(sources(mapping, 'author.name')).toEqual(['nick'])
    expect(sources(mapping, 'author.id')).toEqual(['user.id'])
    expect(unread(mapping)).toEqual(['user.name', 'user.password'])
  })

  it('follow lists, Sets, records and Maps', () => {
    const mapping = build(
      M.from(
        t.type({
          list: t.array(Label),
          set: K.set(Label),
          record: t.record(t.string, Label),
          map: K.map(t.string, Label),
          deep: t.array(t.array(Label)),
        }),
      ),
      M.route('list', C.at(1), 'second'),
      M.route(
        'list',
        C.filter(() => true),
        C.each(C.nested(toTag)),
        'some',
      ),
      M.route('set', C.each(C.nested(toTag)), 'set'),
      M.route('record', C.values(C.nested(toTag)), 'record'),
      M.route('map', C.values(C.nested(toTag)), 'map'),
      M.route('deep', C.flatten, 'flat'),
    )
    expect(
      ['second.colour', 'some.0.name', 'set.*.name', 'record.en.name', 'map', 'flat.3.colour'].flatMap((path) =>
        sources(mapping, path),
      ),
    ).toEqual([
      'list.1.colour',
      'list.*.label_name',
      'set.*.label_name',
      'record.en.label_name',
      'map.*.label_name',
      'deep.*.*.colour',
    ])
    expect(targets(mapping, 'list.0.colour')).toEqual([])
    expect(unread(mapping)).toEqual(['set.*.colour', 'record.*.colour', 'map.*.colour'])
  })

  it('end at text that is parsed', () => {
    const mapping = build(
      M.to(t.type({ tag: texts('name'), words: t.array(t.string) })),
      M.route('raw', C.json, C.decode(toTag), 'tag'),
      M.route('csv', C.split(','), 'words'),
    )
    expect([...sources(mapping, 'tag.name'), ...sources(mapping, 'words.1')]).toEqual(['raw', 'csv'])
  })

  it('give every alternative of P.firstOf, match and firstOf', () => {
    const one = (tag, key) => build(M.from(t.type({ kind: t.literal(tag), [key]: t.string })), M.route(key, 'ref'))
    const [card, cash] = [one('card', 'pan'), one('cash', 'till')]
    expect(sources(build(M.from(texts('a', 'b')), M.route(P.firstOf('a', 'b'), 'c')), 'c')).toEqual(['a', 'b'])
    const [matched, first] = [M.match('kind', { card, cash }), M.firstOf(card, cash)]
    for (const mapping of [matched, first]) expect(sources(mapping, 'ref')).toEqual(['pan', 'till'])
    expect(unread(matched)).toEqual([])
    expect(L.routes(matched)[1].conditions).toEqual([{ kind: 'match', source: ['kind'], value: 'cash' }])
    expect(L.routes(first)[1].conditions).toEqual([{ kind: 'firstOf', index: 1 }])
  })

  it('go through a composition, a selection and a patch', () => {
    const both = M.compose(build(M.from(Issue), M.route('author.name', 'who')))(toIssue)
    expect(sources(both, 'who')).toEqual(['user.login'])
    expect(targets(both, 'user')).toEqual(['who'])
    expect(unread(both)).toEqual(['id', 'heading', 'user.email', 'labels', 'secret'])
    expect(targets(M.configure({ except: ['title'] })(toIssue), 'heading')).toEqual([])
    expect(sources(M.partial(toIssue), 'title')).toEqual(['heading'])
  })

  it('follow a recursion as deep as the path goes', () => {
    expect(sources(toTree, 'children.0.children.*.name')).toEqual(['kids.0.kids.*.label'])
    expect(sources(toTree, [])).toEqual(['label', 'kids'])
    expect(unread(toTree)).toEqual(['note'])
    expect(sources(toTree, 'children.0.'.repeat(100_000) + 'name')).toEqual([])
  })

  it('write the key * so that it can be handed back', () => {
    const mapping = build(M.from(texts('*')), M.route(['\\*'], ['a.b']))
    const [source] = L.sourcesOf(mapping, ['a.b'])
    expect(source).toEqual(['\\*'])
    expect(L.targetsOf(mapping, source)).toEqual([['a.b']])
  })
})

describe('opaque functions', () => {
  const Source = t.type({ a: t.string, b: t.string, meta: texts('x', 'y') })
  const withStep = (step) => build(M.from(Source), M.route('a', 'one'), step)

  it.each([
    ['a function', C.map((meta) => ({ x: meta.y }))],
    ['another library', C.decode(z.any().transform((meta) => ({ x: meta.y })))],
    [
      'a custom codec',
      C.decode(new t.Type('Swapped', t.UnknownRecord.is, (meta) => t.success({ x: meta.y }), t.identity)),
    ],
  ])('%s on a route takes its value as a whole', (_, checkPoint) => {
    const mapping = withStep(M.route('meta', checkPoint, 'two'))
    expect(sources(mapping, 'two.x')).toEqual(['meta'])
    expect(targets(mapping, 'meta.y')).toEqual(['two'])
    expect(unread(mapping)).toEqual(['b'])
    expect(L.routes(mapping).map(({ opaque }) => opaque)).toEqual([false, true])
  })

  it.each([
    ['compute', M.compute(({ b }) => b, 'two'), []],
    ['an optic', M.route(upperCased('b'), 'two'), []],
    ['a method', M.route(P.method('valueOf'), 'two'), []],
    [
      'scoped',
      M.route(
        'a',
        C.scoped((_, { source }) => E.right(source.b)),
        'two',
      ),
      ['a'],
    ],
  ])('%s may read any field, unless it is skipped', (_, step, declared) => {
    const mapping = withStep(step)
    expect(sources(mapping, 'two')).toEqual([...declared, ''])
    expect(sources(mapping, 'one')).toEqual(['a'])
    expect(targets(mapping, 'b')).toEqual(['two'])
    expect(unread(mapping)).toEqual([])
    expect(L.routes(mapping)[1].opaque).toBe(true)
    expect([sources(mapping, 'two', SKIP), targets(mapping, 'b', SKIP), unread(mapping, SKIP)]).toEqual([
      declared,
      [],
      ['b', 'meta'],
    ])
  })

  it('a condition reads the source, but gives no value', () => {
    const mapping = withStep(M.when(({ b }) => b === '', M.route('a', 'two')))
    expect([sources(mapping, 'two'), unread(mapping), unread(mapping, SKIP)]).toEqual([['a'], [], ['b', 'meta']])
  })

  it('a hook may fill a field from any other, unless it only validates', () => {
    for (const hook of [M.before, M.after]) {
      expect(sources(withStep(hook(E.right)), 'one')).toEqual(['a', ''])
      expect(sources(withStep(hook(C.refine(() => true, 'no'))), 'one')).toEqual(['a'])
    }
    expect(unread(withStep(M.before(C.refine(() => true, 'no'))))).toEqual([])
    expect(unread(withStep(M.after(E.right)))).toEqual(['b', 'meta'])
    expect(L.routes(withStep(M.before(E.right)))[0]).toMatchObject({ role: 'before', opaque: true, sources: [[]] })
  })

  it("a fragment's hook sees only the fragment's fields", () => {
    const fragment = build(M.from(texts('x', 'y')), M.before(E.right), M.route('x', 'two'))
    const mapping = withStep(M.include(fragment, { from: 'meta' }))
    expect([sources(mapping, 'two'), sources(mapping, 'two', SKIP), unread(mapping)]).toEqual([
      ['meta.x', 'meta.y'],
      ['meta.x'],
      ['b'],
    ])
  })

  it('an optic that is a path has the lineage of that path, at either end', () => {
    const mapping = withStep(M.route(Lens.fromProp()('b'), Lens.fromProp()('two')))
    expect([sources(mapping, 'one'), sources(mapping, 'two'), targets(mapping, 'b')]).toEqual([['a'], ['b'], ['two']])
  })

  it('any other target optic may fill any field', () => {
    const mapping = build(M.between(Source, texts('one', 'two')), M.route('a', 'one'), M.route('b', upperCased('two')))
    expect([sources(mapping, 'one'), sources(mapping, 'one', SKIP), targets(mapping, 'b')]).toEqual([
      ['a', 'b'],
      ['a'],
      [''],
    ])
  })

  it('keys that are matched for each input are not guessed', () => {
    const mapping = build(M.to(texts('userName')), M.auto())
    expect(L.sourcesOf(mapping, 'userName')).toEqual([[]])
    expect(L.routes(mapping)[0]).toMatchObject({ sources: [[]], opaque: true })
  })
})

describe('any argument', () => {
  const faulty = pipe(M.between(texts('a'), texts('b')), M.build)
  const hostile = new Proxy(
    {},
    {
      has: () => {
        throw new Error('no')
      },
    },
  )

  it.each([faulty, null, 'text', hostile].map((one, index) => [index, one]))(
    'a faulty mapping has no lineage, and its table says why (%i)',
    (_, mapping) => {
      expect([L.routes(mapping), L.sourcesOf(mapping, 'b'), L.targetsOf(mapping, 'a'), L.unread(mapping)]).toEqual([
        [],
        [],
        [],
        [],
      ])
      expect(L.toTable(mapping)).toContain('faulty mapping')
      expect(L.toMermaid(mapping)).toContain('faulty mapping')
    },
  )

  it('what is no path leads nowhere', () => {
    for (const path of [undefined, 1, [{}], hostile]) expect(L.sourcesOf(toIssue, path)).toEqual([])
  })

  it('mappings that share nested ones 2^24 times over are cut short, not followed', () => {
    let [codec, mapping] = [texts('a'), build(M.from(texts('a')), M.route('a', 'b'))]
    for (let level = 0; level < 24; level++) {
      codec = t.type({ l: codec, r: codec }, `Level${level}`)
      mapping = build(
        M.between(codec, t.type({ x: t.unknown, y: t.unknown })),
        M.route('l', C.nested(mapping), 'x'),
        M.route('r', C.nested(mapping), 'y'),
      )
    }
    expect(L.routes(mapping).at(-1)).toMatchObject({ sources: [['r']], target: ['y'], role: 'route' })
    expect(sources(mapping, 'y.'.repeat(24) + 'b')).toEqual(['r.'.repeat(24) + 'a'])
    expect(sources(mapping, []).at(-1)).toBe('r')
    expect(unread(mapping)).toEqual([])
  })
})

describe('other kinds of mapping', () => {
  it('the way back has the lineage of the way there, turned round', () => {
    const back = right(
      M.reverse(
        build(
          M.from(t.type({ created_at: t.string, user: texts('login') })),
          M.route('created_at', C.isoDate, 'at'),
          M.route('user.login', 'who'),
        ),
      ),
    )
    expect([sources(back, 'user.login'), targets(back, 'at')]).toEqual([['who'], ['created_at']])
  })

  it('a load shows by name, and its field comes from its key', () => {
    const customers = A.source({
      name: 'customers',
      codec: texts('name'),
      load: (id) => async () => E.right({ name: id }),
    })
    const fragment = build(M.from(texts('name')), M.route('name', C.trim, 'buyer'))
    const mapping = pipe(
      M.from(texts('customer_id', 'note')),
      A.load('customer_id', customers, 'customer'),
      A.include('customer_id', customers, fragment),
      A.build,
    )
    expect(lines(mapping)).toEqual([
      'customer_id > load(customers) > customer',
      'customer_id > load(customers) > required > trim > buyer',
    ])
    expect([sources(mapping, 'customer.name'), sources(mapping, 'buyer'), unread(mapping)]).toEqual([
      ['customer_id'],
      ['customer_id'],
      ['note'],
    ])
  })
})
