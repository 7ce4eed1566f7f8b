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

/** The same value, or one that differs from it in one place: another value there, or other keys. */
const near = (sample) => {
  if (sample?.constructor !== Object) return fc.oneof(value, number, text)
  const entries = Object.entries(sample)
  const changed = entries.map(([name, field], place) => near(field).map((other) => entries.with(place, [name, other])))
  const longer = fc.tuple(key, value).map((entry) => [...entries, entry])
  const objects = fc.oneof(...changed, ...changed, fc.shuffledSubarray(entries), longer).map(Object.fromEntries)
  const disguised = [
    [],
    new (class Point {})(),
    Object.defineProperty({}, 'toJSON', { value: () => 1, writable: true }),
  ]
  const alike = fc.constantFrom(...disguised.map((one) => Object.defineProperties(one, descriptorsOf(sample))))
  return fc.oneof({ weight: 8, arbitrary: objects }, alike, value)
}
const descriptorsOf = (sample) =>
  Object.getOwnPropertyDescriptors(
    Object.fromEntries(Object.entries(sample).filter(([name]) => !(name in []) && name !== 'toJSON')),
  )

test('rows that have the keys of the first, or nearly, are written as by the plain writer', () => {
  const objectOf = (field) => fc.array(fc.tuple(key, field), { maxLength: 4 }).map(Object.fromEntries)
  const scalar = fc.oneof(number, text, fc.boolean()).filter((one) => typeof jsonOf(one) === 'string')
  const rows = objectOf(fc.oneof(scalar, objectOf(scalar))).chain((sample) =>
    fc.array(near(sample), { minLength: 10 }).map((others) => [sample, sample, ...others]),
  )
  let written = 0
  fc.assert(fc.property(rows, (values) => void (written += expectSame(jsonBatches(FRAME), values))))
  expect(written).toBeGreaterThan(800)
})

test('a row may have any number of keys, at any depth', () => {
  const wide = Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`key ${index}`, { index }]))
  const deep = Array.from({ length: 600 }).reduce((inner) => ({ inner }), 1)
  for (const row of [wide, { a: 1, wide, b: { c: 2 } }, deep])
    expect(expectSame(jsonBatches(FRAME), [row, row])).toBe(2)
})

test('numbers are spelled as by JSON.stringify', () => {
  const batches = jsonBatches(FRAME)
  fc.assert(fc.property(fc.array(number, { minLength: 200 }), (values) => void expectSame(batches, values)))
})

test('the buffer grows in the middle of any kind of value', () => {
  const row = { key: [-1.2345678901234567e-6, 'text', true, 12.5], whole: 100, part: 0.5, last: 'z' }
  const filler = Array(2500).fill('y'.repeat(100))
  for (let short = 0; short < 100; short++) {
    // A writer is generated from the first row, so the later ones meet both writers.
    for (const first of [row, 1])
      for (const later of [row, { ...row, last: '€€€' }])
        expectSame(jsonBatches(FRAME), [first, filler, 'z'.repeat(short), ...Array(90).fill(later)])
  }
})

test('a key that was added to Object.prototype is not written', () => {
  const batch = jsonBatches(FRAME)()
  batch.add({ a: { added: 1 }, added: 1 })
  Object.prototype.added = 1
  try {
    batch.add({ a: {} })
  } finally {
    delete Object.prototype.added
  }
  expect(batch.finish().toString()).toBe('<{"a":{"added":1},"added":1},\n{"a":{}}>')
})
