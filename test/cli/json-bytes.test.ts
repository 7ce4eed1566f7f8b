// The writer of bytes against `jsonOf`, which defines the output.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { jsonBatches } from '../../src/cli/output/json-bytes.js'
import { jsonOf } from '../../src/cli/output/json.js'

const FRAME = { first: '<', between: ',\n', last: '>' }

/** One writer takes every batch, so that what it remembers of earlier keys is tried too. */
const expectSame = (batches, values) => {
  const batch = batches()
  const refusals = values.map(batch.add)
  const plain = values.map(jsonOf)
  const texts = plain.filter((text) => typeof text === 'string')
  expect(refusals).toEqual(plain.map((text) => (typeof text === 'string' ? undefined : text)))
  expect(batch.finish().toString('latin1')).toBe(
    Buffer.from(texts.length > 0 ? `<${texts.join(',\n')}>` : '').toString('latin1'),
  )
  return texts.length
}

const decimal = fc
  .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.nat(17), fc.nat(8))
  .map(([digits, dropped, places]) => Number(`${digits / 10n ** BigInt(dropped)}e-${places}`))
const EDGES = [0, -0, 1e-6, 1e-7, 5e-7, 999999999.999999, 1e9 + 0.5, 2 ** 31, -(2 ** 31), 1e21, -1.2345678901234567e-6]
const number = fc.oneof(decimal, decimal, fc.integer(), fc.double(), fc.constantFrom(...EDGES))

const unit = fc.constantFrom(...'ab "\\\n\0\x1f\x7f\x80é€😀', '\ud800', '\udc00')
const text = fc.oneof(fc.string(), fc.string({ unit }), fc.string({ minLength: 90, maxLength: 300 }))

const circle = {}
circle.self = circle
const UNUSUAL = [
  ...[undefined, 10n ** 20n, Symbol.iterator, Math.abs, new Set([1]), new Map([['a', 1]]), new Array(2), circle],
  ...[new (class Point {})(), Object.create(null), new Number(1), { toJSON: () => 1 }, new URL('a:b')],
  Object.assign([1], { toJSON: () => 2 }),
  Object.assign(new Date(0), { toJSON: () => 3 }),
  Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('') }),
]

const key = fc.oneof(fc.constantFrom('a', 'b', 'four', '1', '', '__proto__', 'toJSON'), text)
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    { weight: 6, arbitrary: fc.oneof(number, text, fc.constantFrom(true, false, null), fc.date()) },
    { weight: 1, arbitrary: fc.constantFrom(...UNUSUAL) },
    { weight: 2, arbitrary: fc.array(tie('value'), { maxLength: 3 }) },
    { weight: 5, arbitrary: fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries) },
  ),
}))

test('any results are written, or refused, as by the plain writer', () => {
  let written = 0
  let refused = 0
  const property = fc.property(
    fc.array(fc.array(value, { maxLength: 6 }), { minLength: 2, maxLength: 3 }),
    (chunks) => {
      const batches = jsonBatches(FRAME)
      for (const values of [...chunks, ...chunks]) {
        const count = expectSame(batches, values)
        written += count
        refused += values.length - count
      }
    },
  )
  fc.assert(property)
  expect(written).toBeGreaterThan(200)
  expect(refused).toBeGreaterThan(20)
})

test('numbers are spelled as by JSON.stringify', () => {
  const batches = jsonBatches(FRAME)
  fc.assert(fc.property(fc.array(number, { minLength: 200 }), (values) => void expectSame(batches, values)))
})

test('the buffer grows in the middle of any kind of value', () => {
  const row = { key: [-1.2345678901234567e-6, 'text', '€€€', true, 12.5] }
  for (let short = 0; short < 70; short++)
    expectSame(jsonBatches(FRAME), [
      'x'.repeat(2 ** 16),
      ...Array(2000).fill('y'.repeat(90)),
      'z'.repeat(short),
      ...Array(200).fill(row),
    ])
})

test('a key that was added to Object.prototype is not written', () => {
  const batch = jsonBatches(FRAME)()
  Object.prototype.added = 1
  try {
    batch.add({ a: {} })
  } finally {
    delete Object.prototype.added
  }
  expect(batch.finish().toString()).toBe('<{"a":{}}>')
})
