import { evaluate } from '@marcbachmann/cel-js'
import fc from 'fast-check'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'
import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { Order, order } from './support.js'

const run = (text, source, env?) =>
  pipe(M.from(t.unknown), M.compute(Spec.expression(text, env), []), M.build).decode(source)

const source = frozen({
  qty: 3,
  price: 2.5,
  big: 2n ** 64n,
  name: 'a𝄞é b',
  none: null,
  list: [10, 20, 30],
  rows: [{ n: 1 }, { n: 2, tag: 'x' }],
  at: new Date('2024-03-31T00:30:15.250Z'),
  map: new Map([['k', 1]]),
  set: new Set(['s']),
  constructor: 'own',
})

describe('an expression', () => {
  test.each([
    ['source.qty * 2', 6],
    ['source.qty * source.price', 7.5],
    ['7 / 2', 3.5],
    ['int(7 / 2) + 7 % 2 - -1 + 1u', 6],
    ['0 * -1', 0],
    ['source.list[1] + source.list[source.qty - 1]', 50],
    ['size(source.list) > 2 && source.list.size() == source.qty', true],
    ['size(source.list) * source.price', 7.5],
    ['[source.big > 1, source.big == 18446744073709551616, string(source.big)]', [true, true, '18446744073709551616']],
    ['source.qty in [1, 3] && "k" in source.map && "s" in source.set && !("toString" in source)', true],
    ['source.map.k + size(source.set)', 2],
    ['source.constructor', 'own'],
    ['source.qty > 2 ? "many" : null', 'many'],
    ['source.rows.map(r, r.n * 2)', [2, 4]],
    ['source.rows.map(r, has(r.tag), r.tag)', ['x']],
    ['source.rows.filter(r, r.n > 1)', [{ n: 2, tag: 'x' }]],
    [
      '[source.list.all(n, n > 10), source.list.exists(n, n > 10), source.list.exists_one(n, n > 10)]',
      [false, true, false],
    ],
    ['source.list.map(n, source.list.filter(m, m < n).sum())', [0, 10, 30]],
    ['source.rows[1].map(key, key)', ['n', 'tag']],
    ['cel.bind(x, source.qty + 1, x * x)', 16],
    ['{"a": source.list + [1], "b": source.gone, 1: true}', { a: [10, 20, 30, 1], 1: true }],
    ['source.rows == [{"n": 1}, {"tag": "x", "n": 2.0}]', true],
    ['source.gone.deeper', undefined],
    ['source.list[9]', undefined],
    ['[has(source.none), has(source.gone), has(source.gone.deeper), source.gone == null]', [true, false, false, true]],
    [
      '[source.?gone.orValue(1), source.none.orValue(2), source.qty.orValue(0), source.none.hasValue()]',
      [1, 2, 3, false],
    ],
    ['source.gone ? 1 : 2', 2],
    ['source.gone > 1 || true', true],
    [
      '[size(source.name), source.name.indexOf("é"), source.name.lastIndexOf("b"), source.name.substring(1, 3)]',
      [5, 2, 4, '𝄞é'],
    ],
    ['source.name.upperAscii().split(" ").join("-").replace("B", "$&") + " X ".trim().lowerAscii()', 'A𝄞é-$&x'],
    [
      'source.name.matches("^a.é") && source.name.contains(" ") && source.name.startsWith("a") && source.name.endsWith("b")',
      true,
    ],
    ['[int("-7"), double("1.5"), string(2.5), bool("true"), dyn(1)]', [-7, 1.5, '2.5', true, 1]],
    [
      '[math.round(-2.5), math.floor(2.5), math.ceil(2.5), math.abs(-1), math.greatest(source.list), math.least(1, 2)]',
      [-3, 2, 3, 1, 30, 1],
    ],
    ['source.at + duration("1h30m") - duration("250ms")', new Date('2024-03-31T02:00:15Z')],
    ['(source.at - timestamp("2024-03-29")).getHours()', 48],
    [
      '[source.at < timestamp(1e10), int(source.at), string(source.at)]',
      [true, 1711845015, '2024-03-31T00:30:15.250Z'],
    ],
    ['[source.at.getHours("Europe/Berlin"), source.at.getDate("-05:00"), source.at.getDayOfYear()]', [1, 30, 90]],
  ])('%s', (text, expected) => {
    expect(right(run(text, source))).toStrictEqual(expected)
  })

  test.each([
    ['source.gone * 2', 'missing', 'needs number for source.gone, which is missing'],
    ['source.name + 1', 'invalid_type', 'needs number for source.name, which is string'],
    ['source.name.first', 'invalid_type', 'needs object for source.name, which is string'],
    ['source.name && true', 'invalid_type', 'needs boolean'],
    ['source.gone > 1 || false', 'missing', 'source.gone'],
    ['source.qty / 0', 'invalid_value', 'divides by zero'],
    ['9007199254740991 + source.qty', 'invalid_value', 'past 2^53'],
    ['source.big + 1', 'invalid_value', 'past 2^53'],
    ['source.list[0.5]', 'invalid_value', 'needs a whole number'],
    ['int("")', 'invalid_value', 'cannot read as a whole number'],
    ['double(source.name)', 'invalid_value', 'cannot read as a number'],
    ['timestamp(source.name)', 'invalid_value', 'ISO 8601'],
    ['source.name.substring(9)', 'invalid_value', 'out of range'],
    ['[source.at - source.at]', 'invalid_value', 'gives a duration'],
  ])('%s is refused as it runs, with no value in its message', (text, code, message) => {
    const errors = left(run(text, source))
    expect(errors).toMatchObject([{ code, message: expect.stringContaining(message) }])
    expect(draw(errors)).not.toContain(source.name)
  })

  test.each([
    ['source.qty +', 'not valid CEL'],
    ['source.client.nam', 'source.client has no field "nam"; did you mean "name"?'],
    ['has(source.nte)', 'did you mean "note"?'],
    ['source["prce"]', 'did you mean "price"?'],
    ['source.tags.length', 'use size()'],
    ['source.tags.map(tag, tag * 2)', '* cannot take (string, number)'],
    ['source.client.name + source.qty', '+ cannot take (string, number)'],
    ['source.qty == "3"', 'never equal'],
    ['source.note.startWith("a")', 'there is no method "startWith"; did you mean "startsWith"?'],
    ['siz(source.tags)', 'did you mean "size"?'],
    ['source.note.matches("(")', 'no regular expression'],
    ['source.note.matches(source.note)', 'as a string literal'],
    ['timestamp("2023-02-30")', 'ISO 8601'],
    ['timestamp(0).getHours("Mars/Base")', 'needs a zone'],
    ['b"a"', 'no bytes'],
    ['process.env', 'there is no variable "process"'],
    ['globalThis', 'there is no variable'],
    ['source.constructor', 'has no field'],
  ])('%s makes its mapping faulty', (text, message) => {
    const mapping = pipe(M.from(Order), M.compute(Spec.expression(text), 'a'), M.build)
    expect(left(M.verify(mapping))).toMatchObject([
      { code: 'invalid_mapping', message: expect.stringContaining(message) },
    ])
  })

  test('agrees with the evaluator of cel-js on whole numbers, text, lists and times', () => {
    const pick = (...options) => fc.constantFrom(...options)
    const form = (write, ...parts) => fc.tuple(...parts).map((texts) => write(...texts))
    const limit = { maxDepth: 3, depthIdentifier: 'cel' }
    const getter = pick(
      'FullYear',
      'Month',
      'Date',
      'DayOfMonth',
      'DayOfWeek',
      'Hours',
      'Minutes',
      'Seconds',
      'Milliseconds',
    )
    const { int, bool, text, list } = fc.letrec((tie) => ({
      int: fc.oneof(
        limit,
        fc.nat(9).map(String),
        form((a, op, b) => `(${a} ${op} ${b})`, tie('int'), pick('+', '-', '*'), tie('int')),
        form((a) => `${a} % 4`, tie('int')),
        form((a) => `size(${a})`, fc.oneof(tie('text'), tie('list'))),
        form((a, b) => `${a}.indexOf(${b})`, tie('text'), tie('text')),
        form((a, b) => `timestamp(${a}).get${b}() % 50`, fc.nat(2e9), getter),
        form((a, b, c) => `(${a} ? ${b} : ${c})`, tie('bool'), tie('int'), tie('int')),
      ),
      bool: fc.oneof(
        limit,
        pick('true', 'false'),
        form((a, op, b) => `(${a} ${op} ${b})`, tie('int'), pick('<', '<=', '>', '>=', '==', '!='), tie('int')),
        form((a, op, b) => `(!${a} ${op} ${b})`, tie('bool'), pick('&&', '||'), tie('bool')),
        form((a, b) => `(${a} in ${b})`, tie('int'), tie('list')),
        form(
          (a, macro, b) => `${a}.${macro}(x, x > ${b})`,
          tie('list'),
          pick('all', 'exists', 'exists_one'),
          tie('int'),
        ),
      ),
      text: fc.oneof(
        limit,
        pick('""', '"a"', '" b"'),
        form((a, b) => `(${a} + string(${b})).trim()`, tie('text'), tie('int')),
      ),
      list: fc.oneof(
        limit,
        pick('[1]', '[3, 1, 2]'),
        form((a, b) => `(${a} + [${b}])`, tie('list'), tie('int')),
        form((a, b) => `${a}.map(x, x + ${b}).filter(x, x != 3)`, tie('list'), tie('int')),
      ),
    }))
    const plain = (value) =>
      Array.isArray(value) ? value.map(plain) : typeof value === 'bigint' ? Number(value) : value
    fc.assert(
      fc.property(fc.oneof(int, bool, text, list), (written) => {
        expect(Spec.expression(written)({})).toStrictEqual(plain(evaluate(written)))
      }),
      { numRuns: 500 },
    )
  })
})

describe('an expression reaches data only', () => {
  test.each([
    'source.__proto__',
    'source.constructor',
    'source["toString"]',
    'source.a["con" + "structor"]',
    'source.fn',
    'source.fn.name',
    'source.fns[0]',
    'source.error.constructor',
  ])('%s is absent', (text) => {
    expect(right(run(text, { a: {}, fn: () => 1, fns: [() => 1], error: new Error('x') }))).toBeUndefined()
  })

  test('an object that it makes has no prototype of its choosing', () => {
    const result = right(run('{"__proto__": {"a": 1}}', {}))
    expect([Object.keys(result), result.a]).toEqual([['__proto__'], undefined])
  })

  test('it reads getters, and calls only the methods that a codec declares', () => {
    class Account {
      isClosed = false
      get id() {
        return 7
      }
      getOwner() {
        return 'Ada'
      }
      close() {
        this.isClosed = true
      }
    }
    const account = new Account()
    expect(right(run('[source.id, source.owner, source.close]', account))).toEqual([7, undefined, undefined])
    const typed = pipe(
      M.from(K.instance(Account, { owner: t.string })),
      M.compute(Spec.expression('source.owner'), 'a'),
      M.build,
    )
    expect([right(typed.map(account)), account.isClosed]).toEqual([{ a: 'Ada' }, false])
  })

  const doubled = (step) => `cel.bind(x, source.x, ${`cel.bind(x, ${step}, `.repeat(28)}x${')'.repeat(29)}`
  test.each([
    ['nested loops', 'source.x.all(a, source.x.all(b, source.x.all(c, c == 0))) || true', Array(1000).fill(0)],
    ['doubling text', doubled('x + x'), 'abcd'],
    ['doubling a list', doubled('x + x'), [1]],
    ['a result that repeats one part', doubled('[x, x]'), 1],
    ['a long separator', 'source.x.split("").join(source.x)', 'a'.repeat(100_000)],
  ])('%s is stopped at the limit on cost', (_, text, x) => {
    expect(faults(run(text, { x }))).toEqual(['too_large'])
  })

  test('comparing cyclic values ends', () => {
    const [a, b] = [{}, {}].map((one) => Object.assign(one, { self: one }))
    expect(left(run('source.a == source.b', { a, b }))[0].message).toMatch(/contains itself/)
  })
})

describe('in code', () => {
  test('it computes, decides and checks', () => {
    const env = { functions: { vat: (net, rate) => net * rate } }
    const mapping = pipe(
      M.from(Order),
      M.compute(Spec.expression('vat(source.qty * source.price, context.rate)', env), 'vat'),
      M.when(Spec.expression('source.qty > 2 && context.admin'), M.route('note', 'note')),
      M.route('qty', Spec.evaluate('value * source.price + context.rate'), 'sum'),
      M.route('tags', C.orElse(['a', 'bc']), C.filter(Spec.expression('size(source) > 1')), 'tags'),
      M.build,
    )
    const under = (context) => right(M.configure({ context })(mapping).decode(order))
    expect(under({ rate: 2 })).toStrictEqual({ vat: 15, sum: 9.5, tags: ['bc'] })
    expect(under({ rate: 2, admin: true }).note).toBe('by noon')
  })

  test('a failure points at the field that is to blame', () => {
    const mapping = pipe(
      M.from(Order),
      M.compute(Spec.expression('source.note + "!"'), 'a'),
      M.when(Spec.expression('size(source.tags) > 0'), M.constant(1, 'b')),
      M.build,
    )
    expect(faults(mapping.decode({ ...order, note: undefined }))).toEqual(['missing note -> a', 'missing tags'])
  })

  test("a user's function that throws, or gives a promise, gives a Left", () => {
    const functions = { bad: () => JSON.parse('{'), late: async () => 1 }
    expect([...faults(run('bad()', {}, { functions })), ...faults(run('late()', {}, { functions }))]).toEqual([
      'threw',
      'invalid_mapping',
    ])
  })

  test('a check point runs by itself, and never throws', () => {
    expect(right(Spec.evaluate('value * 2')(4))).toBe(8)
    expect(
      [Spec.evaluate('value *'), Spec.evaluate(1), Spec.evaluate('value', 1)].flatMap((one) => faults(one(4))),
    ).toEqual(Array(3).fill('invalid_mapping'))
  })

  test('a function that fails inside another is not taken for a value', () => {
    expect(left(C.map(Spec.expression('source * 2'))('a'))).toMatchObject([{ code: 'threw' }])
  })
})
