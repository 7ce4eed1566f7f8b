import * as E from 'fp-ts/lib/Either.js'
import * as O from 'fp-ts/lib/Option.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import * as Rows from 'routelens/Rows'
import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { faults, right } from '../support/results.js'

const Row = t.type({ shop_id: t.number, name: t.string, open: t.keyof({ Y: null, N: null }) })
const Shop = t.type({ id: t.number, name: t.string, open: t.boolean })
const shops = pipe(
  M.between(Row, Shop),
  M.auto(),
  M.route('shop_id', 'id'),
  M.route('open', C.lookup({ Y: true, N: false }), 'open'),
)
const toShop = M.build(shops)
const [row, otherRow] = [
  { shop_id: 1, name: 'Loaf', open: 'Y' },
  { shop_id: 2, name: 'Rind', open: 'N' },
]
const [shop, otherShop] = [
  { id: 1, name: 'Loaf', open: true },
  { id: 2, name: 'Rind', open: false },
]

describe('hydration', () => {
  test('hydrates and extracts, with a converter each way', () => {
    expect(toShop.decode(row)).toStrictEqual(E.right(shop))
    expect(right(M.reverse(toShop)).map(otherShop)).toStrictEqual(E.right(otherRow))
  })

  test('fills in defaults', () => {
    const mapping = pipe(M.from(t.partial({ tills: t.number })), M.route('tills', C.orElse(1), 'tills'), M.build)
    expect([{}, { tills: 0 }].map(mapping.decode).map(right)).toStrictEqual([{ tills: 1 }, { tills: 0 }])
  })

  test('uses custom getters and setters', () => {
    class Sign {
      #text = ''
      paint(text: string) {
        this.#text = text
      }
      read() {
        return this.#text
      }
    }
    const codec = K.instance(Sign, {})
    const sign = pipe(M.between(Row, codec), M.route('name', P.setter('paint')), M.build).decode(row)
    const extract = pipe(M.from(codec), M.route(P.method('read'), 'name'), M.build)
    expect(E.flatMap(sign, extract.map)).toStrictEqual(E.right({ name: 'Loaf' }))
  })

  test('has a mapping for each language, chosen at run time', () => {
    const Names = t.type({ name_en: t.string, name_fr: t.string })
    const inLanguage = (language: 'en' | 'fr') =>
      pipe(M.between(Names, t.type({ name: t.string })), M.route(`name_${language}`, 'name'), M.build)
    const names = { name_en: 'Loaf', name_fr: 'Miche' }
    expect([inLanguage('en').map(names), inLanguage('fr').map(names)].map(right)).toStrictEqual([
      { name: 'Loaf' },
      { name: 'Miche' },
    ])
  })

  test('reads one value object under two key prefixes', () => {
    const address = pipe(M.from(t.type({ city: t.string })), M.route('city', 'town'), M.build)
    const mapping = pipe(
      M.from(t.type({ shop_city: t.string, depot_city: t.string })),
      M.include(address, { prefix: 'shop_', to: 'shop' }),
      M.include(address, { prefix: 'depot_', to: 'depot' }),
      M.build,
    )
    const [flat, nested] = [
      { shop_city: 'Lyon', depot_city: 'Metz' },
      { shop: { town: 'Lyon' }, depot: { town: 'Metz' } },
    ]
    expect(mapping.map(flat)).toStrictEqual(E.right(nested))
    expect(right(M.reverse(mapping)).map(nested)).toStrictEqual(E.right(flat))
  })

  test('runs hooks before and after, both ways', () => {
    const calls: Array<string> = []
    const note =
      (name: string) =>
      <T>(value: T) => (calls.push(name), E.right(value))
    const mapping = pipe(
      shops,
      M.before(C.twoWay(note('before hydration'), note('after extraction'))),
      M.after(C.twoWay(note('after hydration'), note('before extraction'))),
      M.build,
    )
    expect(E.flatMap(mapping.decode(row), right(M.reverse(mapping)).decode)).toStrictEqual(E.right(row))
    expect(calls).toEqual(['before hydration', 'after hydration', 'before extraction', 'after extraction'])
  })

  test('includes all fields but some, or excludes all but some', () => {
    expect(pipe(M.from(Shop), M.auto(), M.ignore('open'), M.build).map(shop)).toStrictEqual(
      E.right({ id: 1, name: 'Loaf' }),
    )
    expect(pipe(M.from(Shop), M.route('open', 'open'), M.build).map(shop)).toStrictEqual(E.right({ open: true }))
  })

  test('neither hydrates nor extracts a transient field', () => {
    const target = t.intersection([Shop, t.partial({ queue: t.number })])
    const mapping = pipe(M.extend(toShop, { target }), M.ignore('queue'), M.build)
    expect(mapping.decode({ ...row, queue: 5 })).toStrictEqual(E.right(shop))
    expect(right(M.reverse(mapping)).map({ ...shop, queue: 5 })).toStrictEqual(E.right(row))
  })
})

describe('results', () => {
  const rows = [row, otherRow]

  test('all', () => {
    expect(Rows.all(toShop)(rows)).toStrictEqual(E.right([shop, otherShop]))
  })

  test('single', () => {
    expect(Rows.single(toShop)([row])).toStrictEqual(E.right(shop))
    expect([[], rows].map(Rows.single(toShop)).map(faults)).toEqual([['missing'], ['too_many_rows 1']])
  })

  test('one', () => {
    expect([[], [row]].map(Rows.one(toShop)).map(right)).toStrictEqual([O.none, O.some(shop)])
    expect(faults(Rows.one(toShop)(rows))).toEqual(['too_many_rows 1'])
  })

  test('first', () => {
    expect([[], rows].map(Rows.first(toShop)).map(right)).toStrictEqual([O.none, O.some(shop)])
  })

  test('indexed by a simple id', () => {
    expect(Rows.indexBy(toShop, 'id')(rows)).toStrictEqual(
      E.right(
        new Map([
          [1, shop],
          [2, otherShop],
        ]),
      ),
    )
  })

  test('indexed by a composite id', () => {
    expect(Rows.indexBy(toShop, ({ id, name }) => `${id}/${name}`)([row])).toStrictEqual(
      E.right(new Map([['1/Loaf', shop]])),
    )
  })

  test('iterated lazily', () => {
    const pending = [...rows]
    function* cursor() {
      while (pending.length > 0) yield pending.shift()
    }
    const [first] = Rows.iterate(toShop)(cursor())
    expect([first, pending]).toStrictEqual([E.right(shop), [otherRow]])
  })
})

describe('data sources', () => {
  const Owner = t.type({ name: t.string, town: t.string })
  const owner = { name: 'owner 1', town: 'Lyon' }
  const ownersOf = (asked: Array<number>, cache?: A.Cache) =>
    A.source({
      name: 'owners',
      codec: Owner,
      cache,
      load: (id: number) => (asked.push(id), TE.right({ name: `owner ${id}`, town: 'Lyon' })),
    })
  const owners = ownersOf([])
  const signs = A.source({
    name: 'signs',
    codec: t.string,
    load: ({ name, at }: { name: string; at: number }) => TE.right(`${name} at ${at}`),
  })
  const weather = A.source({ name: 'weather', codec: t.string, load: (town: string) => TE.right(`rain in ${town}`) })

  test('fill one field', async () => {
    expect(await pipe(M.from(Shop), A.load('id', owners, 'owner'), A.build).map(shop)()).toStrictEqual(
      E.right({ owner }),
    )
  })

  test('fill many fields with one load', async () => {
    const asked: Array<number> = []
    const contact = pipe(M.from(Owner), M.routes({ keeper: 'name', place: 'town' }), M.build)
    const mapping = pipe(M.from(Shop), A.include('id', ownersOf(asked), contact), A.build)
    expect([await mapping.map(shop)(), asked]).toStrictEqual([E.right({ keeper: 'owner 1', place: 'Lyon' }), [1]])
  })

  test('take arguments from fields', async () => {
    const mapping = pipe(M.from(Shop), A.load({ name: 'name', at: 'id' }, signs, 'sign'), A.build)
    expect(await mapping.map(shop)()).toStrictEqual(E.right({ sign: 'Loaf at 1' }))
  })

  test('take arguments from other sources', async () => {
    const mapping = pipe(
      M.from(Shop),
      A.load(
        'id',
        owners,
        C.map(({ town }) => town),
        A.lookup(weather),
        'sky',
      ),
      A.build,
    )
    expect(await mapping.map(shop)()).toStrictEqual(E.right({ sky: 'rain in Lyon' }))
  })

  test('load lazily, once', async () => {
    const asked: Array<number> = []
    const lazy = right(await pipe(M.from(Shop), A.lazy('id', ownersOf(asked), 'owner'), A.build).map(shop)())
    expect(asked).toEqual([])
    expect([await lazy.owner(), await lazy.owner(), asked]).toStrictEqual([E.right(owner), E.right(owner), [1]])
  })

  test.each([
    ['an error', TE.left(new Error('down'))],
    ['a bad value', TE.right({ name: '', town: '' })],
  ])('fall back on %s', async (_, answer) => {
    const first = A.source({ name: 'mirror', codec: Owner, load: (_: number) => answer })
    const source = pipe(first, A.fallback(owners, { isBad: ({ name }) => name === '' }))
    expect(await pipe(M.from(Shop), A.load('id', source, 'owner'), A.build).map(shop)()).toStrictEqual(
      E.right({ owner }),
    )
  })

  test('have pre- and post-processors', async () => {
    const mapping = pipe(M.from(Owner), M.route('town', C.upper, A.lookup(weather), C.capitalize, 'sky'), A.build)
    expect(await mapping.map(owner)()).toStrictEqual(E.right({ sky: 'Rain in LYON' }))
  })

  const forecast = pipe(M.from(Owner), A.load('town', weather, 'sky'), A.build)

  test('load what they depend on first', async () => {
    const order: Array<string> = []
    const mapping = pipe(
      M.from(Shop),
      A.include('id', owners, forecast),
      A.build,
      A.supervise({ observer: ({ source }) => order.push(source) }),
    )
    expect([await mapping.map(shop)(), order]).toStrictEqual([E.right({ sky: 'rain in Lyon' }), ['owners', 'weather']])
  })

  test('cache their results', async () => {
    const asked: Array<number> = []
    const run = pipe(M.from(Shop), A.load('id', ownersOf(asked, A.cache()), 'owner'), A.build).map(shop)
    expect([await run(), await run(), asked]).toStrictEqual([E.right({ owner }), E.right({ owner }), [1]])
  })

  test('are logged', async () => {
    const log: Array<unknown> = []
    await pipe(
      forecast,
      A.supervise({ observer: ({ source, keys, outcome }) => log.push([source, keys, outcome]) }),
    ).map(owner)()
    expect(log).toEqual([['weather', ['Lyon'], 'loaded']])
  })
})

describe('configuration', () => {
  const titled = E.right({ title: 'Loaf' })

  test.each([
    ['YAML', 'version: 1\nroutes:\n  title: name'],
    ['JSON', '{ "version": 1, "routes": { "title": "name" } }'],
  ])('is %s', (_, text) => {
    expect(right(Spec.parse(text)).decode(row)).toStrictEqual(titled)
  })

  test('has a custom format', () => {
    const routes = Object.fromEntries(new URLSearchParams('title=name'))
    expect(right(Spec.fromObject({ version: 1, routes })).decode(row)).toStrictEqual(titled)
  })

  test('is inherited', () => {
    const text = `
version: 1
extends: base
routes: { title: { from: name, via: upper } }
mappings:
  base: { routes: { id: shop_id, title: name } }`
    expect(right(Spec.parse(text)).decode(row)).toStrictEqual(E.right({ id: 1, title: 'LOAF' }))
  })

  test('has an expression language, with functions of your own', () => {
    const text = `version: 1\nroutes: { code: { expression: 'initial(source.name) + string(source.shop_id * 10)' } }`
    const functions = { initial: (name: string) => name.charAt(0) }
    expect(right(Spec.parse(text, { functions })).decode(row)).toStrictEqual(E.right({ code: 'L10' }))
  })
})
