import fc from 'fast-check'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { faults, left, right } from '../support/results.js'
import { mappingOf } from './support.js'

const run = (text, value?) => pipe(M.from(t.unknown), M.route([], Spec.evaluate(text), []), M.build).decode(value)

describe('==', () => {
  class Money {
    #cents
    constructor(cents) {
      this.#cents = cents
    }
    get cents() {
      return this.#cents
    }
  }
  class Token {
    #secret
    constructor(secret) {
      this.#secret = secret
    }
    opens(text) {
      return text === this.#secret
    }
  }

  test.each([
    [new Money(1), new Money(900), false],
    [new Money(1), new Money(1), true],
    [new Money(1), {}, false],
    [new URL('https://example.com/a'), new URL('https://example.com/b'), false],
    [/a/, /b/, false],
    [{ a: null }, { b: 1 }, false],
    [{ a: null }, { b: null }, false],
    [{ a: 1, b: undefined }, { a: 1 }, true],
    [new Map([[1, 'a']]), { 1: 'a' }, false],
    [new Map([['a', 1n]]), { a: 1 }, true],
  ])('of %o and %o is %s, both ways', (a, b, expected) => {
    expect(right(run('[value.a == value.b, value.b == value.a, !(value.a != value.b)]', { a, b }))).toEqual(
      Array(3).fill(expected),
    )
  })

  test('refuses instances whose state it cannot read', () => {
    const errors = left(run('value[0] == value[1]', [new Token('a'), new Token('b')]))
    expect(errors[0].message).toMatch(/compare their fields/)
  })
})

test.each([
  ['[3, 1, 2].sort()', [1, 2, 3]],
  ["['😀', '\\uff01', 'a'].sort()", ['a', '\uff01', '😀']],
  ["[{'n': 2, 'k': 'a'}, {'n': 1, 'k': 'b'}, {'n': 2, 'k': 'c'}].sortBy(x, x.n).map(x, x.k)", ['b', 'a', 'c']],
  ["[1, '1', 1.0, [1], [1], null, null].distinct()", [1, '1', [1], null]],
  [
    '[[[1, [2]], 3].flatten(), [[1, [2]], 3].flatten(2)]',
    [
      [1, [2], 3],
      [1, 2, 3],
    ],
  ],
  ['[1, 2, 3].reverse().slice(0, 2)', [3, 2]],
  ["{1: 'a', true: 'b', 'c': 'c'}.map(k, k)", [1, true, 'c']],
  ['[math.greatest(4, 9, 2), math.least(4), math.least([4, 3])]', [9, 4, 3]],
  ["[string(duration('1m30.5s')), string(duration('0')), string(duration('-100us'))]", ['90.5s', '0s', '-0.0001s']],
  ["'\\u0085 a\\u00a0'.trim()", 'a'],
  ['[[][size([]) - 1].orValue(0), [1][?-1].orValue(0)]', [0, 0]],
  ["timestamp('2024-03-31T01:00:00Z').getHours('Europe/Berlin')", 3],
])('%s', (text, expected) => {
  expect(right(run(text))).toStrictEqual(expected)
})

test.each([
  ['int(1e30)', /past 2\^53/],
  ['[1, 2][-1]', /negative index/],
  ["{'a': 1}[['a']]", /needs string \| number \| boolean/],
  ['timestamp(1715938200000)', /outside the years 1 to 9999/],
  ["duration('87000000h') + duration('87000000h') > duration('1s')", /more than 10,000 years/],
  ["[1, 'a'].sort()", /sorts by values that are not all/],
  ['[1].slice(0, 2)', /out of range/],
])('%s is an error', (text, message) => {
  expect(left(run(text))[0].message).toMatch(message)
})

describe('a failure inside a macro points at its item', () => {
  const order = {
    lines: [
      { qty: 0, price: 1, tags: [] },
      { qty: 2, price: 2, tags: ['a'] },
      { qty: 1, price: 'x', tags: ['b', 3] },
    ],
    stock: { north: 1, south: 'none' },
  }

  test.each([
    ['value.lines.map(x, x.price * 2).sum()', ['lines', 2, 'price']],
    ['value.lines.filter(x, x.qty > 0).map(x, x.price * 2)', ['lines', 2, 'price']],
    ['value.lines.sortBy(x, -x.qty).reverse().all(x, x.price > 0)', ['lines', 2, 'price']],
    ['value.lines.orValue([]).map(x, x.tags.map(tag, tag.trim()))', ['lines', 2, 'tags', 1]],
    ['cel.bind(all, value.lines, all.exists(x, x.price > 5))', ['lines', 2, 'price']],
    ['value.lines.map(x, 1 / x.qty)', ['lines', 0]],
    ['value.stock.map(key, value.stock[key] + 1)', ['stock', 'south']],
  ])('%s', (text, path) => {
    expect(left(run(text, order)).map(({ source }) => source)).toEqual([path])
  })
})

describe('lineage', () => {
  const Line = t.type({ qty: t.number, price: t.number, sku: t.string })
  const Cart = t.type({ first: t.string, last: t.string, vip: t.boolean, lines: t.array(Line), pin: t.string })
  const fileOf = (route) => mappingOf(`source: Cart\nroutes:\n  a: ${JSON.stringify(route)}`, { codecs: { Cart } })
  const shown = (paths) => paths.map((path) => path.join('.'))

  test.each([
    [{ expression: 'source.first + source.last + source.first' }, ['first', 'last']],
    [{ expression: 'source.lines.filter(x, x.qty > 0).map(x, x.price).sum()' }, ['lines.*.qty', 'lines.*.price']],
    [{ expression: 'source.lines.filter(x, x.qty > 0)' }, ['lines']],
    [{ expression: 'source.lines.map(x, 1)' }, ['lines']],
    [{ expression: 'cel.bind(line, source.lines[0], line.sku)' }, ['lines.0.sku']],
    [{ expression: 'size(source)' }, ['']],
    [{ expression: 'context.now' }, []],
    [{ from: 'lines', via: { expression: 'value[0].sku + source.last' } }, ['lines.0.sku', 'last']],
    [{ from: 'first', via: { keepIf: 'source.vip' } }, ['first', 'vip']],
  ])('of %j', (route, paths) => {
    expect(shown(Lineage.sourcesOf(fileOf(route), 'a'))).toEqual(paths)
  })

  test('leaves unread what neither an expression nor a condition reads', () => {
    const inCode = pipe(
      M.from(Cart),
      M.when(Spec.expression('source.vip'), M.compute(Spec.expression('source.first'), 'a')),
      M.build,
    )
    for (const mapping of [inCode, fileOf({ expression: 'source.first', when: 'source.vip' })]) {
      for (const options of [undefined, { opaque: 'skip' }])
        expect(shown(Lineage.unread(mapping, options))).toEqual(['last', 'lines', 'pin'])
      expect(['first', 'pin'].map((key) => shown(Lineage.targetsOf(mapping, key)))).toEqual([['a'], []])
    }
  })
})

describe('the limit on steps', () => {
  const ids = (length) => ({ l: Array.from({ length }, (_, id) => id) })
  const over = (via) => mappingOf(`routes: { v: { from: l, via: ${JSON.stringify(via)} } }`)
  const costly = 'size(source.l + source.l) > value'

  test.each([[{ filter: costly }], [{ each: { expression: costly } }], [{ each: { keepIf: costly } }]])(
    'bounds a whole run of %j, and the next run starts anew',
    (via) => {
      const mapping = over(via)
      expect(faults(mapping.decode(ids(3000))).map((one) => one.split(' ')[0])).toEqual(['too_large'])
      for (let run = 0; run < 2; run++) expect(right(mapping.decode(ids(2000))).v).toHaveLength(2000)
    },
  )

  test('bounds all the conditions of a patch', () => {
    const when = 'size(source.l.map(x, size(source.text.lowerAscii()))) > 0'
    const input = { l: Array(10).fill(0), text: 'x'.repeat(400_000) }
    const patchedBy = (count) => {
      const routes = Array.from({ length: count }, (_, at) => `  v${at}: { from: text, when: '${when}' }`)
      const toPatch = M.partial(mappingOf(`routes:\n${routes.join('\n')}`))
      return [toPatch.decode(input), M.into(toPatch, {})(input)]
    }
    for (const result of patchedBy(1)) expect(right(result).v0).toHaveLength(400_000)
    for (const result of patchedBy(12)) expect(left(result).at(-1).code).toBe('too_large')
  })

  test('is not reached by a long list of cheap evaluations', () => {
    const text = 'x'.repeat(3600)
    expect(
      right(over({ each: { expression: 'value.contains("y")' } }).decode({ l: Array(12_000).fill(text) })).v,
    ).toHaveLength(12_000)
  })

  test("gives a user's function no argument that it did not have", () => {
    const counts = []
    const count =
      (result) =>
      (...values) => (counts.push(values.length), result)
    const scoped = C.scoped(count({ _tag: 'Right', right: 1 }))
    right(
      pipe(M.from(t.number), M.when(count(true), M.compute(count(1), 'a')), M.route([], scoped, 'b'), M.build).decode(
        1,
      ),
    )
    expect(counts).toEqual([2, 2, 2])
  })
})

test('generated source gives the result and the errors that the plain evaluator does', () => {
  const pick = (...options) => fc.constantFrom(...options)
  const form = (write, ...parts) => fc.tuple(...parts).map((texts) => write(...texts))
  const fields = { n: 3, s: 'ab', l: [1, 2, 3], big: 2n ** 64n, long: 'a'.repeat(99), fn() {}, none: null }
  const source = { ...fields, at: new Date(0), map: new Map([['a', 1]]), rows: [{ a: 1 }, { a: 'x' }, {}] }
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      pick(
        '0',
        '2.5',
        '"a"',
        'true',
        '9007199254740991',
        'source.gone',
        ...Object.keys(source).map((key) => `source.${key}`),
      ),
      form(
        (a, op, b) => `(${a} ${op} ${b})`,
        tie('term'),
        pick(...'+ - * / % == != < && || in'.split(' ')),
        tie('term'),
      ),
      form((a, call) => `dyn(${a}).${call}`, tie('term'), pick('a', 'size()', 'sum()', 'orValue(1)', 'upperAscii()')),
      form((call, a) => `${call}(${a})`, pick('!dyn', 'string', 'int'), tie('term')),
      form((a, b, c) => `(dyn(${a}) ? ${b} : dyn(${c})[0])`, tie('term'), tie('term'), tie('term')),
      form(
        (list, macro, use, b) => `source.${list}.${macro}(x, ${use} ${b})`,
        pick('l', 'rows', 'map'),
        pick('map', 'filter', 'all', 'exists', 'exists_one', 'sortBy'),
        pick('x >', 'x.a >', 'x.a ==', 'x !='),
        tie('term'),
      ),
    ),
  }))
  const seen = { Right: 0, Left: 0 }
  fc.assert(
    fc.property(term, (text) => {
      const mapping = pipe(M.from(t.unknown), M.compute(Spec.expression(text), 'a'), M.build)
      const result = mapping.decode(source)
      if (M.verify(mapping)._tag === 'Right') seen[result._tag]++
      expect(result).toStrictEqual(M.configure({ compile: false })(mapping).decode(source))
    }),
    { numRuns: 400 },
  )
  expect(Math.min(seen.Right, seen.Left)).toBeGreaterThan(50)
})
