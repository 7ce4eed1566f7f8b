import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { env, faultsOf, mappingOf, order } from './support.js'

describe('a file is an ordinary mapping', () => {
  const ARTICLE = `source: Post
target: Article
include: stamps
ignore: draft
routes:
  postId: { from: post_id, via: { twoWay: { forth: { expression: value + 1 }, back: { expression: value - 1 } } } }
  tags: { from: tags, via: { each: { nested: { target: Label, routes: { text: tag_name } } } } }`
  const post = frozen({ post_id: 1, created_at: '2024-05-17T00:00:00.000Z', tags: [{ tag_name: 'a' }] })

  test('with errors that have both paths', () => {
    expect(faults(mappingOf(ARTICLE).decode({ ...post, post_id: 'x', tags: [{}] }))).toEqual([
      'invalid_type post_id -> postId',
      'missing tags.0.tag_name -> tags.0.text',
    ])
  })

  test('with a way back', () => {
    const mapping = mappingOf(ARTICLE)
    expect(right(right(M.reverse(mapping)).map(right(mapping.decode(post))))).toStrictEqual(post)
  })

  test('with lineage', () => {
    expect(Lineage.sourcesOf(mappingOf(ARTICLE), 'tags.*.text')).toEqual([['tags', '*', 'tag_name']])
  })

  test('with patches, in which an expression runs only if its fields are there', () => {
    const patch = M.partial(
      mappingOf('source: Order\nroutes: { name: client.name, total: { expression: source.qty * source.price } }'),
    )
    expect(right(patch.decode({ client: { name: 'x' } }))).toStrictEqual({ name: 'x' })
    expect(right(patch.decode({ qty: 2, price: 3 }))).toStrictEqual({ total: 6 })
  })

  test('that nests in code, and in another file', () => {
    const inner = mappingOf('routes: { text: tag_name }')
    const outer = pipe(M.from(env.codecs.Post), M.route('tags', C.each(C.nested(inner)), 'labels'), M.build)
    expect(right(outer.decode(post))).toStrictEqual({ labels: [{ text: 'a' }] })
    const wider = mappingOf('extends: inner\nroutes: { size: { expression: size(source.tag_name) } }', {
      mappings: { inner },
    })
    expect(right(wider.decode({ tag_name: 'ab' }))).toStrictEqual({ text: 'ab', size: 2 })
  })

  test('that code can extend, though it has no codecs', () => {
    const wider = pipe(M.extend(mappingOf('routes: { a: a }')), M.route('b', 'b'), M.build)
    expect(right(wider.decode({ a: 1, b: 2 }))).toStrictEqual({ a: 1, b: 2 })
  })

  test('that is strict about the keys it reads, with no source codec', () => {
    expect(faults(mappingOf('strict: true\nroutes: { a: b.c }').decode({ b: { c: 1, d: 2 } }))).toEqual([
      'unknown_key b.d',
    ])
  })

  test.each(['', 'target: Lines\n'])('that gives one value to every item, with no source codec (%j)', (target) => {
    const Lines = t.type({ lines: t.array(t.type({ sku: t.string, shop: t.string })) })
    const mapping = mappingOf(`${target}routes: { lines.*.sku: skus, lines.*.shop: shop }`, { codecs: { Lines } })
    expect(right(mapping.decode({ skus: ['a', 'b'], shop: 's' })).lines).toEqual([
      { sku: 'a', shop: 's' },
      { sku: 'b', shop: 's' },
    ])
    if (target)
      expect(faults(mapping.decode({ skus: ['a', 1], shop: 's' }))).toEqual(['invalid_type skus.1 -> lines.1.sku'])
  })

  test('in which keys are data', () => {
    const mapping = mappingOf('routes: { __proto__.polluted: constructor, toString: toString }')
    const result = right(mapping.decode({ constructor: 1 }))
    expect([Object.entries(result), Object.getPrototypeOf(result)]).toEqual([
      [['__proto__', { polluted: 1 }]],
      Object.prototype,
    ])
  })
})

describe('named mappings', () => {
  test.each([
    ['no codecs', ''],
    ['codecs', 'source: Team, '],
  ])('refer to each other, with %s', (_, source) => {
    const Team = t.recursion('Team', () => t.type({ name: t.string, teams: t.array(Team) }))
    const mapping = mappingOf(
      `extends: odd
mappings:
  odd: { ${source}routes: { odd: name, below: { from: teams, via: { each: { nested: even } } } } }
  even: { ${source}routes: { even: name, below: { from: teams, via: { each: { nested: odd } } } } }`,
      { codecs: { Team } },
    )
    const team = (name, ...teams) => ({ name, teams })
    expect(right(mapping.decode(team('a', team('b', team('c')))))).toStrictEqual({
      odd: 'a',
      below: [{ even: 'b', below: [{ odd: 'c', below: [] }] }],
    })
    const circle = team('a')
    circle.teams.push(circle)
    expect(left(mapping.decode(circle))[0].code).toBe('cycle')
  })

  test.each(['node', 'child'])('may nest a mapping that extends them (%s first)', (name) => {
    const mapping = mappingOf(`extends: ${name}
mappings:
  node: { routes: { id: id, next: { from: next, via: { ifPresent: { nested: child } } } } }
  child: { extends: node, routes: { inner: { value: true } } }`)
    expect(right(mapping.decode({ id: 1, next: { id: 2 } })).next).toStrictEqual({ id: 2, inner: true })
  })

  test('may leave the codecs to the mappings that extend them', () => {
    const mapping = mappingOf(`source: Order
target: Invoice
extends: common
routes: { total: qty }
ignore: note
mappings:
  common: { routes: { customer: client, kind: { value: trade } } }`)
    expect(right(mapping.decode(order))).toStrictEqual({ customer: order.client, kind: 'trade', total: 3 })
  })

  test('have the paths that they inherit checked against their own codecs', () => {
    expect(faultsOf('source: Order\nextends: common\nmappings:\n  common: { routes: { a: qyt } }')).toEqual([
      '3:10 the source has no qyt; did you mean "qty"?',
    ])
  })

  test('do not decode again what a source codec has decoded', () => {
    const mapping = mappingOf(
      'extends: base\nsource: Event\nmappings: { base: { target: Event, routes: { at: at, count: count } } }',
    )
    expect(right(mapping.decode({ at: '2024-05-17', count: 1 }))).toEqual({ at: new Date('2024-05-17'), count: 1 })
  })

  test('inherit strictness, unless they turn it off', () => {
    const base = '\nmappings:\n  base: { source: Tag, strict: true, auto: true }'
    const input = { tag_name: 'a', more: 1 }
    expect(faults(mappingOf(`extends: base${base}`).decode(input))).toEqual(['unknown_key more'])
    expect(right(mappingOf(`extends: base\nstrict: false${base}`).decode(input))).toEqual({ tag_name: 'a' })
  })

  test('extend a mapping made in code', () => {
    const mapping = mappingOf(
      'extends: stamps\nafter: { refine: { test: value.createdAt.getFullYear() > 2000, message: is old } }',
    )
    expect(right(mapping.decode({ created_at: '2024-05-17' }))).toEqual({ createdAt: new Date('2024-05-17') })
    expect(left(mapping.decode({ created_at: '1999-05-17' }))[0].message).toBe('is old')
  })
})

describe('check points', () => {
  test('of the environment come before built-in ones, so that a later release changes no file', () => {
    const mapping = mappingOf('routes: { a: { from: a, via: trim } }', { checkPoints: { trim: () => E.right('own') } })
    expect(right(mapping.decode({ a: ' x' }))).toEqual({ a: 'own' })
  })

  test('after a filter blame the item at its place in the input', () => {
    const mapping = mappingOf(
      `routes: { a: { from: rows, via: [{ filter: value.n > 1 }, { each: { nested: { routes: { v: { from: v, via: toInt } } } } }] } }`,
    )
    expect(faults(mapping.decode({ rows: [{ n: 0 }, { n: 2, v: 'x' }] }))).toEqual(['invalid_value rows.1.v -> a.0.v'])
    expect(faults(mapping.decode({ rows: [{ n: 0 }, {}] }))).toEqual(['missing rows.1.n -> a'])
  })

  test('see the source and the context in a filter', () => {
    const mapping = mappingOf(
      'routes: { a: { from: list, via: { filter: value > source.least && value < context.most } } }',
    )
    expect(right(M.configure({ context: { most: 4 } })(mapping).decode({ list: [1, 2, 3, 4], least: 1 }))).toEqual({
      a: [2, 3],
    })
  })
})

describe('loads', () => {
  const calls = []
  const customers = A.batchSource({
    name: 'customers',
    codec: t.type({ name: t.string, city: t.string }),
    load: (ids) => (calls.push(ids), TE.right(new Map(ids.map((id) => [id, { name: `n${id}`, city: `c${id}` }])))),
  })
  const field = (name) => ({ from: 'id', via: [{ load: 'customers' }, { expression: `value.${name}` }] })
  const document = {
    version: 1,
    mappings: { full: { routes: { name: field('name'), city: field('city') } }, bare: { routes: { id: 'id' } } },
  }

  test('are batched, and one load fills several fields', async () => {
    const mapping = right(Spec.fromObjectAsync(document, { sources: { customers } }, { mapping: 'full' }))
    expect(right(await mapping.decodeAll([{ id: 1 }, { id: 2 }, { id: 1 }])())).toEqual([
      { name: 'n1', city: 'c1' },
      { name: 'n2', city: 'c2' },
      { name: 'n1', city: 'c1' },
    ])
    expect(calls).toEqual([[1, 2]])
  })

  test('keep only the mappings that have them from being read as synchronous', () => {
    const read = (mapping) => Spec.fromObject(document, { sources: { customers } }, { mapping })
    expect(right(right(read('bare')).decode({ id: 1 }))).toEqual({ id: 1 })
    expect(left(read('full')).map(({ message }) => message)).toEqual(
      Array(2).fill('has to be waited for, so read this mapping with Spec.fromObjectAsync'),
    )
  })

  test('are found in a mapping of the environment too', async () => {
    const loads = pipe(M.from(t.type({ id: t.number })), A.load('id', customers, 'customer'), A.build)
    expect(faultsOf('extends: loads', { mappings: { loads } })).toEqual([
      '2:10 has to be waited for, so read this mapping with Spec.parseAsync',
    ])
    expect(faultsOf('routes: { a: { from: a, via: inner } }', { checkPoints: { inner: C.nested(loads) } })).toEqual([
      '1:1 has to be waited for, so read this mapping with Spec.parseAsync',
    ])
    const mapping = right(Spec.parseAsync('version: 1\nextends: loads', { mappings: { loads } }))
    expect(right(await mapping.decode({ id: 7 })())).toEqual({ customer: { name: 'n7', city: 'c7' } })
  })
})
