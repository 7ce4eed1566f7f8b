import * as A from 'fp-ts/lib/Array.js'
import { flow, pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as RA from 'fp-ts/lib/ReadonlyArray.js'
import * as t from 'io-ts'
import { DateFromISOString, optionFromNullable } from 'io-ts-types'
import * as Old from 'monocle-ts'
import { indexArray } from 'monocle-ts/lib/Index/Array.js'
import { indexRecord } from 'monocle-ts/lib/Index/Record.js'
import * as L from 'monocle-ts/lib/Lens.js'
import * as Op from 'monocle-ts/lib/Optional.js'
import * as Tr from 'monocle-ts/lib/Traversal.js'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

const Line = t.type({
  sku: t.string,
  gift: K.nullable(t.type({ to: t.string })),
  note: K.nullable(t.string),
  tags: t.array(t.string),
})
const Order = t.type({
  buyer: t.type({ name: t.string, nick: K.nullable(t.string), age: t.number }),
  seller: K.nullable(t.type({ name: t.string })),
  agent: optionFromNullable(t.type({ name: t.string })),
  lines: t.array(Line),
  extras: K.nullable(t.array(t.string)),
  prices: t.record(t.string, t.number),
  pair: t.tuple([t.string, t.number]),
})
const full = frozen({
  buyer: { name: 'Ida', nick: 'id', age: 40 },
  seller: { name: 'Bo' },
  agent: { name: 'Cy' },
  lines: [
    { sku: 'a', gift: null, note: 'n', tags: ['x', 'y'] },
    { sku: 'b', gift: { to: 'Di' }, note: null, tags: [] },
    { sku: 'secret', gift: { to: 'Ed' }, note: '', tags: ['z'] },
  ],
  extras: ['e'],
  prices: { eur: 0 },
  pair: ['p', 1],
})
const sparse = frozen({
  ...full,
  buyer: { name: 'secret', nick: null, age: -3 },
  seller: null,
  agent: null,
  lines: [],
  extras: null,
  prices: {},
})

const prop = (...keys) => keys.reduce((lens, key) => L.prop(key)(lens), L.id())
const lines = pipe(prop('lines'), L.traverse(RA.Traversable))
const oldLines = Old.Lens.fromProp()('lines').composeTraversal(Old.fromTraversable(A.Traversable)())
const reading = (point, ...checks) => pipe(M.from(Order), M.route(point, ...checks, 'out'), M.build)

/** What monocle-ts itself finds. */
const foundBy = (optic, input) => {
  const source = right(Order.decode(input))
  if (optic.get) return optic.get(source)
  return optic.getOption ? O.toUndefined(optic.getOption(source)) : Tr.getAll(source)(optic)
}
const expectSameAsMonocle = (optic) => {
  for (const input of [full, sparse]) expect(right(reading(optic).decode(input)).out).toEqual(foundBy(optic, input))
}

describe('an optic that is a path', () => {
  it.each([
    ['buyer.name', prop('buyer', 'name')],
    ['buyer.name', Old.Lens.fromPath()(['buyer', 'name'])],
    ['buyer', Old.Lens.fromProp()('buyer')],
    ['buyer.nick', prop('buyer', 'nick')],
    ['buyer.nick', L.fromNullable(prop('buyer', 'nick'))],
    ['seller.name', pipe(prop('seller'), L.fromNullable, Op.prop('name'))],
    ['seller.name', Old.Optional.fromNullableProp()('seller').composeLens(Old.Lens.fromProp()('name'))],
    ['agent.value.name', pipe(prop('agent'), L.some, Op.prop('name'))],
    ['agent.value', Old.Optional.fromOptionProp()('agent')],
    ['lines.0.sku', pipe(prop('lines'), L.index(0), Op.prop('sku'))],
    ['lines.2.tags.0', pipe(prop('lines'), L.index(2), Op.prop('tags'), Op.index(0))],
    ['lines.40', Old.Lens.fromProp()('lines').composeOptional(indexArray().index(40))],
    ['prices.eur', pipe(prop('prices'), L.key('eur'))],
    ['prices.eur', Old.Lens.fromProp()('prices').composeOptional(indexRecord().index('eur'))],
    ['pair.1', pipe(prop('pair'), L.component(1))],
    ['lines.*.sku', pipe(lines, Tr.prop('sku'))],
    ['lines.*.sku', oldLines.composeLens(Old.Lens.fromProp()('sku'))],
    ['lines.*.note', pipe(lines, Tr.prop('note'))],
    ['lines.*.note', pipe(lines, Tr.prop('note'), Tr.fromNullable)],
    ['lines.*.gift.to', pipe(lines, Tr.prop('gift'), Tr.fromNullable, Tr.prop('to'))],
    ['lines.*.tags.0', pipe(lines, Tr.prop('tags'), Tr.index(0))],
    ['lines.*.tags.*', pipe(lines, Tr.prop('tags'), Tr.traverse(RA.Traversable))],
    ['extras.*', pipe(prop('extras'), L.fromNullable, Op.traverse(RA.Traversable))],
  ])('reads %s, and gives what monocle-ts gives (%#)', (path, optic) => {
    expectSameAsMonocle(optic)
    expect(Lineage.routes(reading(optic))).toMatchObject([{ opaque: false, checkPoints: [] }])
    expect(Lineage.sourcesOf(reading(optic), 'out').map((one) => one.join('.'))).toEqual([path])
  })

  it('has its path in errors, and runs though another field is bad', () => {
    const result = reading(prop('buyer', 'name'), C.email).decode({ ...full, pair: 1 })
    expect(faults(result)).toEqual(['invalid_type pair', 'invalid_value buyer.name -> out'])
    const receivers = pipe(lines, Tr.prop('gift'), Tr.fromNullable, Tr.prop('to'))
    expect(faults(reading(receivers, C.each(C.oneOf(['Di']))).decode(full))).toEqual([
      'invalid_value lines.2.gift.to -> out.1',
    ])
  })

  it('is a path among the alternatives of firstOf', () => {
    const mapping = reading(P.firstOf(prop('buyer', 'nick'), prop('buyer', 'name')))
    expect(right(mapping.decode(sparse))).toEqual({ out: 'secret' })
    expect(Lineage.sourcesOf(mapping, 'out')).toHaveLength(2)
  })

  it('is decoded by the target when there is no source codec', () => {
    const Target = t.type({ at: DateFromISOString, skus: t.array(t.string) })
    const mapping = pipe(
      M.to(Target),
      M.route(Old.Lens.fromPath()(['meta', 'at']), Old.Lens.fromPath()(['at'])),
      M.route(pipe(lines, Tr.prop('sku')), 'skus'),
      M.build,
    )
    const input = { meta: { at: '2024-05-17T00:00:00.000Z' }, lines: [{ sku: 'a' }] }
    expect(right(mapping.decode(input))).toEqual({ at: new Date(input.meta.at), skus: ['a'] })
    expect(faults(mapping.decode({ ...input, lines: [{ sku: 1 }] }))).toEqual(['invalid_type lines.0.sku -> skus.0'])
  })
})

describe.each([
  ['the new API', prop],
  ['the old API', (...keys) => Old.Lens.fromPath()(keys)],
])('lenses of %s at both ends', (_, lens) => {
  const Row = t.type({ user: t.type({ login: t.string, nick: K.nullable(t.string) }), n: t.number })
  const Card = t.intersection([
    t.type({ who: t.type({ name: t.string }), count: t.number }),
    t.partial({ nick: t.string, unused: t.string }),
  ])
  const steps = [
    M.route(lens('user', 'login'), lens('who', 'name')),
    M.route(L.fromNullable(lens('user', 'nick')), lens('nick')),
  ]
  const mapping = pipe(M.between(Row, Card), ...steps, M.route(lens('n'), lens('count')), M.build)
  const row = { user: { login: 'ida', nick: null }, n: 1 }
  const card = { who: { name: 'ida' }, count: 1 }

  it('build the parents of their fields', () => expect(right(mapping.decode(row))).toStrictEqual(card))

  it('let verify name a required field that is forgotten', () => {
    expect(faults(M.verify(pipe(M.between(Row, Card), ...steps, M.build)))).toEqual(['invalid_mapping -> count'])
    right(M.verify(M.build(M.extend(mapping))))
  })

  it('take patches', () => {
    expect(right(M.partial(mapping).decode({ user: { login: 'eva' } }))).toEqual({ who: { name: 'eva' } })
    expect(right(M.into(M.partial(mapping), card)({ n: 2 }))).toEqual({ ...card, count: 2 })
  })

  it('have a way back', () => {
    const back = right(M.reverse(mapping))
    expect(right(back.map(card))).toEqual(row)
    expect(right(back.map({ ...card, nick: 'i' })).user.nick).toBe('i')
    expect(right(M.putBack(mapping, { ...row, own: 1 })({ ...card, count: 2 }))).toEqual({ ...row, own: 1, n: 2 })
  })
})

describe('any other optic keeps its own meaning', () => {
  const name = prop('buyer', 'name')
  const getting = (get, like = name) => L.lens(get, like.set)

  it.each(
    Object.entries({
      'an iso': pipe(
        name,
        L.imap((text) => text.toUpperCase(), String),
      ),
      'a filter': pipe(
        prop('buyer', 'age'),
        L.filter((age) => age > 0),
      ),
      'a filter of objects': pipe(
        lines,
        Tr.filter((line) => line.sku !== 'a'),
      ),
      'a default': getting((order) => order.buyer.nick ?? 'none', prop('buyer', 'nick')),
      'a second field': getting((order) => order.buyer.nick ?? order.buyer.name, prop('buyer', 'nick')),
      'a look at another field': getting((order) => (order.buyer.age === -3 ? '?' : order.buyer.name)),
      'a length': prop('lines', 'length'),
      'the last element': getting((order) => order.lines.at(-1), L.index(1)(prop('lines'))),
      findFirst: pipe(
        prop('lines'),
        L.findFirst((line) => line.sku !== 'a'),
      ),
      props: pipe(prop('buyer'), L.props('name', 'age')),
      atKey: pipe(prop('prices'), L.atKey('eur')),
    }),
  )('%s', (_, optic) => {
    expectSameAsMonocle(optic)
    expect(Lineage.routes(reading(optic))[0].opaque).toBe(true)
  })

  it.each([
    pipe(
      name,
      L.filter((text) => text !== 'secret'),
    ),
    pipe(
      name,
      L.imap(
        (text) => (text === 'secret' ? '?' : text),
        (text) => text,
      ),
    ),
    pipe(
      lines,
      Tr.prop('sku'),
      Tr.filter((text) => text !== 'secret'),
    ),
  ])('even where only one text tells it from a path (%#)', (optic) => expectSameAsMonocle(optic))

  const Source = t.type({ a: t.string, box: K.nullable(t.type({ v: t.string })) })
  const Target = t.partial({ a: t.string, touched: t.boolean, box: K.nullable(t.type({ v: t.string })) })
  const writing = (input, ...steps) => right(pipe(M.between(Source, Target), ...steps, M.build).decode(input))
  const input = { a: 'secret', box: null }

  it('a setter that does more', () => {
    const setting = (more) =>
      L.lens(
        (whole) => whole.a,
        (a) => (whole) => ({ ...whole, ...more(a) }),
      )
    expect(
      writing(
        input,
        M.route(
          'a',
          setting((a) => ({ a, touched: true })),
        ),
      ),
    ).toEqual({ a: 'secret', touched: true })
    expect(
      writing(
        input,
        M.route(
          'a',
          setting((a) => ({ a: a === 'secret' ? '?' : a })),
        ),
      ),
    ).toEqual({ a: '?' })
  })

  it('an optic that writes over what another route wrote', () => {
    expect(writing(input, M.route('a', prop('a')), M.constant('first', 'a'))).toEqual({ a: 'secret' })
    const inBox = [M.route('box', 'box'), M.route('a', pipe(prop('box'), L.fromNullable, Op.prop('v')))]
    expect(writing(input, ...inBox)).toEqual({ box: null })
    expect(writing({ a: 'new', box: { v: 'old' } }, ...inBox)).toEqual({ box: { v: 'new' } })
  })

  it('an optic that throws', () => {
    const throwing = getting(() => JSON.parse('{'))
    expect(left(reading(throwing).decode(full))).toMatchObject([{ code: 'threw', cause: expect.any(SyntaxError) }])
  })
})

describe('an optic that only one text tells from a path', () => {
  const Shelf = t.type({ label: t.string, books: t.array(t.type({ title: t.string })) })
  const shelf = { label: 'secret', books: [{ title: 'secret' }, { title: 'b' }] }
  const isShown = (text) => text !== 'secret'
  const books = pipe(prop('books'), L.traverse(RA.Traversable))
  const from = (optic, ...steps) => pipe(M.from(Shelf), M.route(optic, 'out'), ...steps, M.build)

  it('is no path if it is a traversal that ends in a filter', () => {
    const mapping = from(pipe(books, Tr.prop('title'), Tr.filter(isShown)), M.route('label', 'label'))
    expect(Lineage.routes(mapping)[0].opaque).toBe(true)
    expect(M.reverse(mapping)._tag).toBe('Left')
  })

  it('takes no edit of what it hides', () => {
    const titles = from(pipe(books, Tr.composeOptional(L.filter(isShown)(prop('title')))))
    expect(right(titles.decode(shelf))).toEqual({ out: ['b'] })
    expect(M.putBack(titles, shelf)({ out: ['c'] }).left).toMatchObject([{ code: 'irreversible' }])
    const label = from(L.filter(isShown)(prop('label')))
    expect(M.putBack(label, shelf)({ out: 'c' }).left).toMatchObject([{ code: 'irreversible' }])
    expect(right(M.putBack(label, { ...shelf, label: 'a' })({ out: 'c' })).label).toBe('c')
  })

  it('writes back no value that it would hide', () => {
    const back = right(M.reverse(from(L.filter(isShown)(prop('label')), M.route('books', 'books'))))
    expect(right(back.map({ out: 'a', books: [] }))).toEqual({ label: 'a', books: [] })
    expect(back.map({ out: 'secret', books: [] }).left).toMatchObject([{ code: 'irreversible' }])
  })

  const codes = { UK: 'GB', GB: 'UK' }
  const table = new Map(Object.entries(codes))

  it.each([(text) => codes[text] ?? text, (text) => table.get(text) ?? text])(
    'converts on the way back too, at either end (%#)',
    (swap) => {
      const Named = t.type({ label: t.string })
      const swapping = L.imap(swap, swap)(prop('label'))
      for (const step of [M.route(swapping, 'label'), M.route('label', swapping)]) {
        const mapping = pipe(M.between(Named, Named), step, M.build)
        expect(right(mapping.decode({ label: 'UK' }))).toEqual({ label: 'GB' })
        expect(right(right(M.reverse(mapping)).map({ label: 'GB' }))).toEqual({ label: 'UK' })
        expect(right(M.putBack(mapping, { label: 'a' })({ label: 'GB' }))).toEqual({ label: 'UK' })
      }
    },
  )
})

describe('a traversal that ends in text', () => {
  const Item = t.type({
    v: t.string,
    list: t.array(t.string),
    bag: t.record(t.string, t.string),
    maybe: K.option(t.string),
  })
  const Box = t.type({ items: t.array(Item), texts: t.array(t.string) })
  const item = (v) => ({ v, list: [v], bag: { k: v }, maybe: O.some(v) })
  const box = frozen({ items: [item('a'), item('secret')], texts: ['a', 'secret'] })
  const mask = (text) => (text === 'secret' ? '?' : text)
  const isShown = (text) => text !== 'secret'

  /** What a mapping gives for the box, and whether it ran the traversal to learn that. */
  const outcomeOf = (key, finish) => {
    let runs = 0
    const counting = L.lens((whole) => (runs++, whole[key]), prop(key).set)
    const optic = finish(counting)
    const mapping = pipe(M.from(Box), M.route(optic, 'out'), M.build)
    mapping.map(box)
    runs = 0
    const { out } = right(mapping.map(box))
    return { out, isAsked: runs > 0, expected: Tr.getAll(box)(optic) }
  }
  const each =
    (...steps) =>
    (lens) =>
      pipe(lens, L.traverse(RA.Traversable), ...steps)
  const old = (lens) => new Old.Lens(lens.get, lens.set).composeTraversal(Old.fromTraversable(A.Traversable)())

  it.each([
    ['traverse', 'texts', each()],
    ['prop', 'items', each(Tr.prop('v'))],
    ['a lens of props', 'items', each(Tr.composeLens(prop('v')))],
    ['index', 'items', each(Tr.prop('list'), Tr.index(0))],
    ['key', 'items', each(Tr.prop('bag'), Tr.key('k'))],
    ['some', 'items', each(Tr.prop('maybe'), Tr.some)],
    ['traverse, in the old API', 'texts', old],
    ['prop, in the old API', 'items', (lens) => old(lens).composeLens(Old.Lens.fromProp()('v'))],
  ])('runs as its path, and is not called, if its last step is %s', (_, key, finish) => {
    expect(outcomeOf(key, finish)).toMatchObject({ out: ['a', 'secret'], isAsked: false })
  })

  const traversing = (traverse) => L.traverse({ ...RA.Traversable, traverse })

  it.each([
    ['a lens of yours', 'items', each(Tr.composeLens(L.lens(({ v }) => mask(v), prop('v').set)))],
    [
      'a lens with imap',
      'items',
      each(
        Tr.composeLens(
          pipe(
            prop('v'),
            L.imap(mask, (text) => text),
          ),
        ),
      ),
    ],
    ['two lenses in one', 'items', each(Tr.composeLens(L.composeLens(L.lens(mask, (text) => () => text))(prop('v'))))],
    ['an Optional with a filter', 'items', each(Tr.composeOptional(L.filter(isShown)(prop('v'))))],
    [
      'a filter that also drops null',
      'items',
      each(
        Tr.prop('v'),
        Tr.filter((text) => text != null && isShown(text)),
      ),
    ],
    ['a Traversable of yours', 'texts', traversing((F) => (list, f) => RA.traverse(F)((text) => f(mask(text)))(list))],
    ['a Traversable made with flow', 'texts', traversing((F) => (list, f) => RA.traverse(F)(flow(mask, f))(list))],
    [
      'a list that is converted first',
      'texts',
      flow(
        L.imap(RA.map(mask), (list) => list),
        each(),
      ),
    ],
    [
      'a list that is thinned out first',
      'texts',
      flow(
        L.imap(RA.filterMap(O.fromPredicate(isShown)), (list) => list),
        each(),
      ),
    ],
  ])('has the last word if it ends in %s', (_, key, finish) => {
    const { out, expected } = outcomeOf(key, finish)
    expect(out).toEqual(expected)
    expect(out).not.toContain('secret')
  })
})
