import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../../support/results.js'

import * as F from 'routelens/PathFinder'

const auto = (source, target, ...steps) => pipe(M.between(source, target), M.auto(), ...steps, M.build)
const texts = (...keys) => t.type(Object.fromEntries(keys.map((key) => [key, t.string])))
const own = (...keys) => Object.fromEntries(keys.map((key) => [key, key]))

describe('auto', () => {
  it('folds case and separators', () => {
    const keys = ['html_url', 'User-ID', 'address line 1']
    expect(right(auto(texts(...keys), texts('HTMLUrl', 'userId', 'addressLine1')).decode(own(...keys)))).toEqual({
      HTMLUrl: keys[0],
      userId: keys[1],
      addressLine1: keys[2],
    })
  })

  it('prefers an exact name to a folded one, and that to a flattened one', () => {
    const Source = t.type({
      userName: t.string,
      user_name: t.string,
      user_id: t.string,
      user: texts('name', 'id', 'mail'),
    })
    const input = { ...own('userName', 'user_name', 'user_id'), user: own('name', 'id', 'mail') }
    expect(right(auto(Source, texts('userName', 'userId', 'userMail')).decode(input))).toEqual({
      userName: 'userName',
      userId: 'user_id',
      userMail: 'mail',
    })
  })

  it('unflattens, also beside a nested match', () => {
    const Source = t.type({ user: texts('name'), user_id: t.string, home_town_name: t.string })
    const Target = t.type({ user: texts('name', 'id'), home: t.type({ town: texts('name') }) })
    expect(right(auto(Source, Target).decode({ user: own('name'), ...own('user_id', 'home_town_name') }))).toEqual({
      user: { name: 'name', id: 'user_id' },
      home: { town: { name: 'home_town_name' } },
    })
  })

  it('refuses a tie, unless the field is routed', () => {
    const Source = texts('user_id', 'USER_ID')
    expect(left(M.verify(auto(Source, texts('userId'))))).toMatchObject([
      { code: 'invalid_mapping', target: ['userId'], message: expect.stringContaining('user_id and USER_ID') },
    ])
    expect(
      right(auto(Source, texts('userId'), M.route('user_id', 'userId')).decode(own('user_id', 'USER_ID'))),
    ).toEqual({ userId: 'user_id' })
  })

  it('never converts, and says why a name did not match', () => {
    expect(left(M.verify(auto(texts('id'), t.type({ id: t.number }))))[0].message).toContain(
      'id has its name, but gives string where number is needed',
    )
    expect(faults(M.verify(auto(t.partial({ id: t.string }), texts('id'))))).toEqual(['invalid_mapping -> id'])
  })

  it("descends into lists, nullable objects and records, and leaves a record's keys alone", () => {
    const [From, To] = [texts('first_name'), texts('firstName')]
    const around = (Item) =>
      t.type({
        list: t.array(t.array(Item)),
        maybe: K.nullable(Item),
        byName: t.record(t.string, Item),
        set: K.set(Item),
      })
    const fill = (item) => ({ list: [[item]], maybe: item, byName: { some_key: item }, set: new Set([item]) })
    const mapping = auto(around(From), around(To))
    expect(right(mapping.decode(fill({ first_name: 'a' })))).toStrictEqual(fill({ firstName: 'a' }))
    expect(faults(mapping.decode({ ...fill({ first_name: 'a' }), maybe: null, list: [[{}]] }))).toEqual([
      'missing list.0.0.first_name -> list.0.0.firstName',
    ])
  })

  it('names a field inside a list that it cannot fill, and takes a deeper route or ignore for it', () => {
    const [Source, Target] = [
      t.type({ items: t.array(texts('a', 'b')) }),
      t.type({ items: t.array(t.intersection([texts('a', 'c'), t.partial({ d: t.string })])) }),
    ]
    expect(faults(M.verify(auto(Source, Target)))).toEqual([
      'invalid_mapping -> items.*.c',
      'invalid_mapping -> items.*.d',
    ])
    const mapping = auto(Source, Target, M.route('items.*.b', 'items.*.c'), M.ignore('items.*.d'))
    expect(right(mapping.decode({ items: [own('a', 'b')] }))).toStrictEqual({ items: [{ a: 'a', c: 'b' }] })
  })

  it('follows recursive types', () => {
    const From = t.recursion('From', () => t.type({ node_name: t.string, child_nodes: t.array(From) }))
    const To = t.recursion('To', () => t.type({ nodeName: t.string, childNodes: t.array(To) }))
    const tree = (name, kids) => (depth) => ({
      [name]: `${depth}`,
      [kids]: depth > 0 ? [tree(name, kids)(depth - 1)] : [],
    })
    expect(right(auto(From, To).decode(tree('node_name', 'child_nodes')(3)))).toEqual(tree('nodeName', 'childNodes')(3))
  })

  describe('using', () => {
    const toName = pipe(M.between(texts('login'), texts('name')), M.route('login', C.upper, 'name'), M.build)
    const toDate = M.custom(t.string, K.date, C.isoDate)
    const Source = t.type({
      owner: texts('login', 'id'),
      fans: t.array(K.nullable(texts('login'))),
      at: t.string,
      title: t.string,
    })
    const Target = t.type({
      owner: texts('name'),
      fans: t.array(K.nullable(texts('name'))),
      at: K.date,
      title: t.string,
    })

    it('bridges types that differ, wherever they are', () => {
      const mapping = pipe(M.between(Source, Target), M.auto({ using: [toName, toDate] }), M.build)
      expect(
        right(
          mapping.decode({ owner: own('login', 'id'), fans: [null, { login: 'b' }], at: '1970-01-01', title: 't' }),
        ),
      ).toEqual({ owner: { name: 'LOGIN' }, fans: [null, { name: 'B' }], at: new Date(0), title: 't' })
    })

    it('refuses two mappings that fit alike', () => {
      const mapping = pipe(
        M.between(Source, Target),
        M.auto({ using: [toName, toDate, M.build(M.extend(toName))] }),
        M.build,
      )
      expect(left(M.verify(mapping))[0].message).toContain('two of the mappings')
    })

    it('may name the mapping itself', () => {
      const From = t.recursion('From', () => t.type({ id: t.number, kids: t.array(From) }))
      const To = t.recursion('To', () => t.type({ id: t.string, kids: t.array(To) }))
      const mapping = pipe(
        M.between(From, To),
        M.route('id', C.toText, 'id'),
        M.auto({ using: [M.lazy(() => mapping)] }),
        M.build,
      )
      expect(right(mapping.decode({ id: 1, kids: [{ id: 2, kids: [] }] }))).toEqual({
        id: '1',
        kids: [{ id: '2', kids: [] }],
      })
    })
  })
})

describe('a target with no codec', () => {
  const Source = t.type({
    user_id: t.number,
    home_address: K.nullable(texts('zip_code')),
    tags: t.array(texts('tag_name')),
    by_key: t.record(t.string, t.number),
  })
  const input = frozen({
    user_id: 1,
    home_address: { zip_code: 'z', password: 'x' },
    tags: [{ tag_name: 'a' }],
    by_key: { a_b: 1 },
    password: 'x',
  })
  const found = (finder, ...steps) => pipe(M.from(Source), M.discover(finder), ...steps, M.build).decode(input)

  it('takes every declared field, less those that are ignored', () => {
    for (const finder of [F.folded, F.exact, F.copyAll]) {
      expect(right(found(finder, M.ignore('tags', 'by_key')))).toStrictEqual({
        user_id: 1,
        home_address: { zip_code: 'z' },
      })
    }
  })

  it('gets names by convention at every depth', () => {
    expect(right(found(F.convention('camel')))).toStrictEqual({
      userId: 1,
      homeAddress: { zipCode: 'z' },
      tags: [{ tagName: 'a' }],
      byKey: { a_b: 1 },
    })
  })

  it.each([
    ['camel', 'htmlUrl2Id'],
    ['pascal', 'HtmlUrl2Id'],
    ['snake', 'html_url2_id'],
    ['kebab', 'html-url2-id'],
    ['constant', 'HTML_URL2_ID'],
  ])('spells %s as %s', (style, name) => {
    expect(
      right(pipe(M.from(texts('HTMLUrl2ID')), M.discover(F.convention(style)), M.build).decode({ HTMLUrl2ID: 'a' })),
    ).toEqual({ [name]: 'a' })
  })

  it('refuses keys that collide', () => {
    expect(faults(M.verify(pipe(M.from(texts('a_b', 'aB')), M.discover(F.convention('camel')), M.build)))).toEqual([
      'invalid_mapping -> aB',
    ])
  })

  it('puts check points on the routes inside objects, with or without codecs', () => {
    const Deep = t.type({ a: t.string, o: texts('b'), l: t.array(texts('c')) })
    for (const draft of [M.between(Deep, Deep), M.to(Deep), M.from(Deep), M.from(t.UnknownRecord)]) {
      for (const finder of [F.folded, F.exact, F.convention('camel')]) {
        const mapping = pipe(draft, M.discover(F.withCheckPoints(C.trim)(finder)), M.build)
        expect(right(mapping.decode({ a: ' 1', o: { b: ' 2' }, l: [{ c: ' 3' }] }))).toEqual({
          a: '1',
          o: { b: '2' },
          l: [{ c: '3' }],
        })
      }
    }
  })

  it('combines finders, the earlier first', () => {
    const finder = F.combine(
      F.byName((name) => (name === 'user_id' ? 'id' : undefined)),
      F.copyAll,
    )
    expect(Object.keys(right(found(finder)))).toEqual(['id', 'home_address', 'tags', 'by_key'])
  })

  it('puts check points on every route that a finder finds', () => {
    const mapping = pipe(
      M.from(texts('a_a', 'b')),
      M.discover(F.withCheckPoints(C.trim, C.nonEmpty)(F.convention('camel'))),
      M.build,
    )
    expect(right(mapping.decode({ a_a: ' 1', b: '2 ' }))).toEqual({ aA: '1', b: '2' })
    expect(faults(mapping.decode({ a_a: ' ', b: '2' }))).toEqual(['invalid_value a_a -> aA'])
  })

  it("takes a user's finder, which may refuse or throw", () => {
    expect(
      right(found(({ source }) => E.right([{ from: [source[1].name, source[1].fields[0].name], to: ['zip'] }]))),
    ).toEqual({ zip: 'z' })
    for (const finder of [
      () => E.left('no'),
      () => {
        throw new Error('no')
      },
      () => 1,
      () => E.right([{ from: ['nope'], to: ['a'] }]),
    ]) {
      expect(left(found(finder)).map(({ code }) => code)).toEqual(['invalid_mapping'])
    }
  })
})

describe('a source with no codec', () => {
  const Target = t.intersection([
    t.type({ userId: t.number, createdAt: K.isoDate, home: texts('zipCode'), tags: t.array(texts('tagName')) }),
    t.partial({ note: t.string }),
  ])
  const input = frozen({
    user_id: 1,
    created_at: '1970-01-01',
    home: { zip_code: 'z' },
    tags: [{ tag_name: 'a' }],
    password: 'x',
  })
  const expected = { userId: 1, createdAt: new Date(0), home: { zipCode: 'z' }, tags: [{ tagName: 'a' }] }
  const found = (finder) => pipe(M.to(Target), M.discover(finder), M.build)

  it.each([F.folded, F.convention('snake')])(
    "is decoded by the target's codecs, and errors name its own keys",
    (finder) => {
      expect(right(found(finder).decode(input))).toStrictEqual(expected)
      expect(
        faults(found(finder).decode({ ...input, user_id: '1', created_at: 'x', tags: [{ tag_name: 1 }] })),
      ).toEqual([
        'invalid_type user_id -> userId',
        'invalid_value created_at -> createdAt',
        'invalid_type tags.0.tag_name -> tags.0.tagName',
      ])
      expect(faults(found(finder).decode(null))).toEqual(['invalid_type'])
    },
  )

  it('is matched anew for each input, flattened names too', () => {
    const { home, user_id, ...rest } = input
    expect(right(found(F.folded).decode({ ...rest, USER: { id: 1 }, 'Home-Zip-Code': 'z' }))).toStrictEqual(expected)
    expect(faults(found(F.folded).decode({ ...rest, home }))).toEqual(['missing userId -> userId'])
  })

  it('refuses an input with two keys for one field', () => {
    expect(faults(found(F.folded).decode({ ...input, USER_ID: 2 }))).toEqual(['ambiguous -> userId'])
  })

  it('decodes at the end of an explicit route, unless the route has done so', () => {
    const mapping = pipe(
      M.to(t.type({ a: K.isoDate, b: K.isoDate, c: K.isoDate })),
      M.route('x.y', 'a'),
      M.route('z', C.trim, 'b'),
      M.route('z', C.trim, C.isoDate, 'c'),
      M.build,
    )
    expect(right(mapping.decode({ x: { y: '1970-01-01' }, z: ' 1970-01-01' }))).toEqual({
      a: new Date(0),
      b: new Date(0),
      c: new Date(0),
    })
    expect(faults(mapping.decode({ x: 1, z: 1 }))).toEqual([
      'missing x.y -> a',
      'invalid_type z -> b',
      'invalid_type z -> c',
    ])
  })

  it('is decoded by a nested mapping', () => {
    const inner = pipe(M.from(t.type({ at: K.isoDate })), M.auto(), M.build)
    const mapping = pipe(
      M.to(t.type({ all: t.array(t.type({ at: K.date })) })),
      M.route('list', C.orElse([]), C.each(C.nested(inner)), 'all'),
      M.build,
    )
    expect(right(mapping.decode({ list: [{ at: '1970-01-01' }] }))).toEqual({ all: [{ at: new Date(0) }] })
  })

  it('is not decoded again after C.decode', () => {
    const Cents = new t.Type('Cents', t.number.is, (value) => t.success(value / 100), t.identity)
    const mapping = pipe(
      M.to(t.type({ a: Cents, b: Cents })),
      M.route('n', 'a'),
      M.route('n', C.decode(Cents), 'b'),
      M.build,
    )
    expect(right(mapping.decode({ n: 100 }))).toEqual({ a: 1, b: 1 })
  })

  it('refuses under `strict` the keys that no route reads', () => {
    const { password, ...clean } = input
    const mapping = pipe(M.to(Target), M.auto(), M.route('meta.note', 'note'), M.strict, M.build)
    expect(right(mapping.decode({ ...clean, meta: {} }))).toStrictEqual(expected)
    expect(faults(mapping.decode({ ...input, meta: { password } }))).toEqual([
      'unknown_key password',
      'unknown_key meta.password',
    ])
    expect(faults(mapping.decode({ ...clean, tags: [{ tag_name: 'a', password }] }))).toEqual([
      'unknown_key tags.0.password',
    ])
    expect(right(pipe(M.extend(mapping), M.route('password', 'note'), M.build).decode(input)).note).toBe(password)
  })

  it('goes to an open target under any keys, at any depth', () => {
    const mapping = pipe(M.from(t.UnknownRecord), M.discover(F.convention('camel')), M.ignore('password'), M.build)
    expect(right(mapping.decode(input))).toStrictEqual({ ...expected, createdAt: '1970-01-01' })
    expect(faults(mapping.decode({ list: [{ a_b: 1, aB: 2 }] }))).toEqual(['ambiguous list.0 -> list'])
    const loop = {}
    expect(left(mapping.decode(Object.assign(loop, { loop })))[0].code).toBe('cycle')
  })
})
