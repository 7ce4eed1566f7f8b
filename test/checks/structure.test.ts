import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { between, gives, messageOf, refuses, run } from './support.js'

describe('filter, at and flatten', () => {
  const filled = C.filter((text) => text !== '')

  it('pick from frozen lists', () => {
    expect(gives(frozen(['a', '', 'b']), filled)).toEqual(['a', 'b'])
    expect([0, -1, 2, -3].map((index) => gives(frozen(['a', 'b']), C.at(index)))).toEqual([
      'a',
      'b',
      undefined,
      undefined,
    ])
    expect(gives(frozen([[1], null, [], undefined, [2, [3]]]), C.flatten)).toEqual([1, 2, [3]])
  })

  it('keep later errors pointing at the index in the input', () => {
    expect(faults(run(['', '1', '', 'x'], filled, C.each(C.toInt)))).toEqual(['invalid_value a.3 -> b.1'])
    expect(faults(run(['1', 'x'], C.at(1), C.toInt))).toEqual(['invalid_value a.1 -> b'])
    expect(faults(run(['1', '2', 'x'], C.at(-1), C.toInt))).toEqual(['invalid_value a.2 -> b'])
    expect(faults(run([['1'], null, ['2', 'x']], C.flatten, C.each(C.toInt)))).toEqual(['invalid_value a.2.1 -> b.2'])
    expect(faults(run([[''], ['', 'x']], C.flatten, filled, C.at(0), C.toInt))).toEqual(['invalid_value a.1.1 -> b'])
  })

  it('refuse what is no array', () => {
    for (const checkPoint of [filled, C.at(0), C.flatten]) expect(refuses('abc', checkPoint)).toBe('invalid_type')
    expect(faults(run([[1], 'ab'], C.flatten))).toEqual(['invalid_type a.1 -> b'])
  })

  it('give results that share nothing with the input', () => {
    const Items = t.array(t.type({ id: t.number }))
    const input = { a: [{ id: 1, secret: 'x' }] }
    expect(
      right(
        between(
          Items,
          Items,
          C.filter(() => true),
        ).decode(input),
      ),
    ).toStrictEqual({ b: [{ id: 1 }] })
    const plain = { a: [{ id: 1 }] }
    expect(right(between(Items, Items.type, C.at(0)).decode(plain)).b).not.toBe(plain.a[0])
  })

  it('refuse a sparse array that no memory could hold', () => {
    const sparse = Array(2 ** 32 - 1)
    expect([refuses(sparse, filled), refuses(sparse, C.flatten), refuses([sparse], C.flatten)]).toEqual(
      Array(3).fill('too_large'),
    )
  })

  it('take no asynchronous predicate', () => {
    expect(
      refuses(
        [1],
        C.filter(async () => false),
      ),
    ).toBe('invalid_mapping')
  })
})

describe('concat', () => {
  const field = (key) => C.map((family) => family[key])
  const children = C.concat(field('sons'), field('pets'), field('daughters'))

  it('joins what each check point gives, in order, and skips absence', () => {
    const family = { sons: ['Al'], daughters: ['Bo', 'Cy'] }
    expect(gives(family, children)).toEqual(['Al', 'Bo', 'Cy'])
    expect(children(family)).toEqual(E.right(['Al', 'Bo', 'Cy']))
    expect(gives(family, C.concat())).toEqual([])
  })

  it('reports the errors of every check point, where they are in the input', () => {
    const both = C.concat(C.each(C.toInt), C.each(C.toBoolean))
    expect(faults(run(['yes', '7'], both))).toEqual(['invalid_value a.0 -> b', 'invalid_value a.1 -> b'])
    expect(left(both(['yes', '7'])).map(({ source }) => source)).toEqual([[0], [1]])
  })

  it('refuses a result that is no array', () => {
    expect(faults(run({ sons: 'Al' }, children))).toEqual(['invalid_type a -> b'])
  })

  it('hands the context on, and shows a faulty mapping inside it', () => {
    const tenant = C.scoped((_, { context }) => E.right([context.tenant]))
    const mapping = M.configure({ context: { tenant: 'x' } })(between(t.unknown, t.unknown, C.concat(tenant, tenant)))
    expect(right(mapping.decode({ a: 1 })).b).toEqual(['x', 'x'])
    const faulty = pipe(M.between(t.type({}), t.type({ id: t.number })), M.build)
    expect(left(M.verify(between(t.unknown, t.unknown, C.concat(C.each(C.nested(faulty))))))[0].code).toBe(
      'invalid_mapping',
    )
  })
})

describe('json', () => {
  it('parses, and keeps the paths inside the text', () => {
    const Settings = t.type({ sizes: t.array(t.number) })
    expect(gives('{"sizes":[1],"x":0}', C.json, C.decode(Settings))).toEqual({ sizes: [1] })
    expect(faults(run('{"sizes":[1,"2"]}', C.json, C.decode(Settings)))).toEqual([
      'invalid_type a.sizes.1 -> b.sizes.1',
    ])
  })

  it('does not quote bad text', () => {
    expect(left(run('{secret', C.json))).toEqual([
      { code: 'invalid_value', message: 'is not valid JSON', rule: 'json', params: {}, source: ['a'], target: ['b'] },
    ])
  })

  it('does not round a big number, and is not misled by one in a string', () => {
    for (const text of ['{"id":9007199254740993}', '["\\\\",-1e999]'])
      expect(messageOf(text, C.json)).toMatch(/would be rounded/)
    expect(gives('["\\"9007199254740993",0.30000000000000004,1E21,true]', C.json)).toEqual([
      '"9007199254740993',
      0.1 + 0.2,
      1e21,
      true,
    ])
  })
})

describe('split and join', () => {
  it('go between text and lists, with empty text as the empty list', () => {
    expect(['a, b, ', ''].map((text) => gives(text, C.split(', ')))).toEqual([['a', 'b', ''], []])
    expect([['a', 'b'], []].map((items) => gives(items, C.join('-')))).toEqual(['a-b', ''])
  })

  it('name the item at fault', () => {
    expect(faults(run('1,x', C.split(','), C.each(C.toInt)))).toEqual(['invalid_value a.1 -> b.1'])
    expect(faults(run(['a', null], C.join(',')))).toEqual(['invalid_type a.1 -> b'])
  })
})
