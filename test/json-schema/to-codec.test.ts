import { Ajv } from 'ajv'
import addFormats from 'ajv-formats'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as JsonSchema from 'routelens/JsonSchema'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'
import { describe, expect, test } from 'vitest'

const codecOf = (schema, options?) => {
  const made = JsonSchema.toCodec(schema, options)
  if (E.isLeft(made)) throw new Error(draw(made.left))
  return made.right
}
const copying = (schema, options?) => pipe(M.from(codecOf(schema, options)), M.route([], []), M.build)
const errorsOf = (result) => (E.isLeft(result) ? result.left.map(({ code, source }) => [code, ...source]) : [])
const object = (properties, more = {}) => ({ type: 'object', properties, required: Object.keys(properties), ...more })

describe('the structure of a schema', () => {
  const Order = object({
    id: { type: 'integer', minimum: 1 },
    lines: { type: 'array', items: object({ sku: { type: 'string' } }) },
  })

  test('is known to paths, auto and lineage', () => {
    const mapping = pipe(M.between(codecOf(Order), codecOf(object({ ID: { type: 'number' } }))), M.auto(), M.build)
    expect(mapping.decode({ id: 1, lines: [] })).toEqual(E.right({ ID: 1 }))
    expect(Lineage.unread(mapping)).toEqual([['lines']])
    const slip = pipe(M.from(codecOf(Order)), M.route('lines.*.sk', 'codes'), M.build)
    expect(draw(M.verify(slip).left)).toContain('did you mean "sku"')
  })

  test('gives one error for each bad value, at its path', () => {
    const result = copying(Order).decode({ id: 0, lines: [{ sku: 1 }, {}] })
    expect(errorsOf(result)).toEqual([
      ['invalid_value', 'id'],
      ['invalid_type', 'lines', 0, 'sku'],
      ['missing', 'lines', 1, 'sku'],
    ])
    expect(result.left[0].message).toContain('integer of at least 1')
  })

  test.for([
    ['leaves undeclared keys behind', object({ a: object({}) }), { a: {} }],
    ['keeps those of additionalProperties', object({ a: object({}) }, { additionalProperties: true }), { a: {}, z: 1 }],
    ['keeps those of patternProperties', object({}, { patternProperties: { '^z': true } }), { z: 1 }],
    ['keeps a key that only a condition declares', object({}, { if: true, then: object({ z: true }) }), { z: 1 }],
    ['keeps all of a free-form object', { type: 'object' }, { a: { secret: 1 }, z: 1 }],
  ])('%s', ([, schema, result]) => {
    expect(copying(schema).decode({ a: { secret: 1 }, z: 1 })).toEqual(E.right(result))
  })

  test('refuses each key that additionalProperties forbids, and takes inherited names as ordinary ones', () => {
    const schema = { type: 'object', properties: { constructor: { type: 'string' } }, additionalProperties: false }
    expect(errorsOf(copying(schema).decode({ z: 1 }))).toEqual([['unknown_key', 'z']])
    expect(copying(schema).decode({})).toEqual(E.right({}))
    expect(codecOf(schema).is({})).toBe(true)
  })

  test('lets unevaluatedProperties see through allOf', () => {
    const schema = { allOf: [object({ a: true })], properties: { b: true }, unevaluatedProperties: false }
    expect(errorsOf(copying(schema).decode({ a: 1, b: 1, c: 1 }))).toEqual([['unknown_key', 'c']])
  })

  test('reports the errors of the alternative that a tag names', () => {
    const pet = (kind, field) => object({ kind: { const: kind }, [field]: { type: 'boolean' } })
    const mapping = copying({ oneOf: [pet('cat', 'purrs'), pet('dog', 'barks')] })
    expect(errorsOf(mapping.decode({ kind: 'dog', barks: 1 }))).toEqual([['invalid_type', 'barks']])
  })

  test("shows in a mapping's own JSON Schema, with its plain keywords", () => {
    const schema = object({
      n: { type: 'number', exclusiveMinimum: 0, multipleOf: 2 },
      s: { type: 'string', pattern: '^a', maxLength: 3 },
    })
    const mapping = copying(schema)
    expect(M.toJsonSchema(mapping).right.input).toMatchObject(schema)
    const { properties } = mapping['~standard'].jsonSchema.input({ target: 'openapi-3.0' })
    expect(properties.n).toMatchObject({ minimum: 0, exclusiveMinimum: true })
  })

  test('may be recursive', () => {
    const mapping = copying(object({ children: { type: 'array', items: { $ref: '#' } } }))
    expect(errorsOf(mapping.decode({ children: [{ children: [{}] }] }))).toEqual([
      ['missing', 'children', 0, 'children', 0, 'children'],
    ])
  })
})

test('an OpenAPI 3.0 component has nullable, exclusive bounds and references', () => {
  const schemas = {
    'A/B': { type: 'string', example: 'x', 'x-owner': 'sales' },
    Order: object({
      note: { nullable: true, allOf: [{ $ref: '#/components/schemas/A~1B' }] },
      qty: { type: 'number', nullable: true, minimum: 0, exclusiveMinimum: true },
    }),
  }
  const mapping = copying({ openapi: '3.0.3', components: { schemas } }, { ref: '#/components/schemas/Order' })
  expect(mapping.decode({ note: null, qty: null })).toEqual(E.right({ note: null, qty: null }))
  expect(errorsOf(mapping.decode({ note: 1, qty: 0 }))).toEqual([
    ['invalid_type', 'note'],
    ['invalid_value', 'qty'],
  ])
})

test('multipleOf counts in decimal', () => {
  expect([0.07, 19.99, 1e21, 0.075].map(codecOf({ multipleOf: 0.01 }).is)).toEqual([true, true, true, false])
})

test.for([
  [{ contains: { const: 1 }, minContains: 2, maxContains: 3 }, [[1, 2, 1]], [[], [1], [1, 1, 1, 1]]],
  [{ contains: { type: 'string' } }, [[1, 'a'], 5], [[], [1]]],
])('contains counts the items that fit: %j', ([schema, good, bad]) => {
  expect([...good, ...bad].filter(codecOf(schema).is)).toEqual(good)
})

const FORMATS = {
  date: ['2024-02-29', '2023-02-29', '2024-5-1', '2024-05-17T00:00:00Z'],
  time: ['09:30:00Z', '09:30:00', '23:59:60Z', '22:59:60-01:00', '12:00:60Z', '24:00:00Z'],
  'date-time': ['2024-05-17T09:30:00.5+02:00', '2024-05-17T09:30Z', '2024-05-17', '2024-13-01T00:00:00Z'],
  duration: ['P1Y2M', 'PT5M', 'P2W', 'P', 'P1DT', 'P1W1D'],
  email: ['a.b+c@example.org', 'a..b@example.org', 'a@example', 'a@b@c.org', 'a@-b.org'],
  hostname: ['example.org', 'a', '-a.org', 'a_b', ''],
  ipv4: ['192.0.2.1', '256.0.0.1', '01.2.3.4', '1.2.3'],
  ipv6: ['::', '2001:db8::1', '::ffff:192.0.2.1', '1:2:3:4:5:6:7:8', '1::2::3', '1:2', '192.0.2.1', '12345::'],
  uri: ['https://example.org/a?b#c', 'urn:isbn:1', 'http://[2001:db8::1]/', '/a', 'http://a b', 'http://a/%zz'],
  'uri-reference': ['../a', '#top', '', 'a b', 'a\\b'],
  uuid: ['123e4567-e89b-12d3-a456-426614174000', '123e4567'],
  regex: ['^a+$', '('],
  'json-pointer': ['', '/a/~0', 'a', '/~2'],
  byte: ['YQ==', 'YWJj', 'YQ=', 'Y*=='],
  int32: [2 ** 31 - 1, -(2 ** 31), 2 ** 31, 1.5],
  int64: [2 ** 40, 1.5],
}

test.for(Object.entries(FORMATS))('the format %s agrees with ajv-formats', ([format, samples]) => {
  const accepts = addFormats(new Ajv({ strict: false })).compile({ format })
  const expected = samples.map((sample) => accepts(sample))
  expect(new Set(expected).size).toBe(2)
  expect(samples.map(codecOf({ format }).is)).toEqual(expected)
})

test('a format of your own is enforced', () => {
  const codec = codecOf({ format: 'sku' }, { formats: { sku: (text) => text.startsWith('A') } })
  expect(['A1', 'B1'].map(codec.is)).toEqual([true, false])
})

test.for([
  [
    { properties: { a: { minLenght: 1 } } },
    'properties.a.minLenght: is no keyword of JSON Schema; did you mean "minLength"?',
  ],
  [{ format: 'sku' }, 'the format "sku" is not known'],
  [{ unevaluatedItems: false }, 'cannot enforce'],
  [{ anyOf: [{}], unevaluatedProperties: false }, 'but no condition'],
  [{ $ref: 'https://example.org/a.json' }, 'nothing is fetched'],
  [{ $ref: './a.json' }, 'no other file is read'],
  [{ $ref: '#/$defs/Ordr', $defs: { Order: {} } }, 'did you mean "Order"?'],
  [{ $ref: '#name' }, 'only a JSON Pointer'],
  [{ items: { $id: 'other', items: { $ref: '#' } } }, 'under an "$id"'],
  [{ anyOf: [{ $ref: '#' }] }, 'refers to itself'],
  [{ $schema: 'http://json-schema.org/draft-03/schema#' }, 'is no dialect'],
  [{ then: {} }, 'needs "if" beside it'],
  [{ type: 'int' }, 'is no type'],
  [{ minimum: '1' }, 'expected a number, received string'],
  [{ pattern: '(' }, 'is no regular expression'],
  [{ properties: { a: 'string' } }, 'write { type: string }'],
  [{ openapi: '3.1.0' }, 'name one of its schemas'],
  [
    { allOf: Array.from({ length: 20 }, () => ({ anyOf: [{ type: 'object' }, { type: 'object' }] })) },
    'more than 20000',
  ],
  [undefined, 'expected a schema'],
])('what cannot be enforced is refused: %#', ([schema, message]) => {
  expect(draw(JsonSchema.toCodec(schema).left)).toContain(message)
})
