// What each keyword adds to a schema. No keyword means one thing in one dialect and another in the next, so one table
// serves them all.
import { isRecord, readKey, type Bag } from '../model/access.js'
import { kindOf } from '../model/error.js'
import { suggest } from '../model/names.js'
import type { Key } from '../model/path.js'
import { regExpOf, type Format } from './formats.js'
import { canonical, TYPES, type Matches, type Rule, type Schema, type Type } from './schema.js'

/** How texts are tested. */
export interface TextTests {
  readonly formats: ReadonlyMap<string, Format>
  readonly matcherOf: (pattern: RegExp) => Matches
}

/** A keyword, as it is written in a schema. */
export interface Written extends TextTests {
  readonly name: string
  readonly value: unknown
  /** The object that holds it. */
  readonly siblings: Bag
  /** Reads the keyword's value as a schema, or else its part under a key. */
  readonly read: (...keys: ReadonlyArray<Key>) => Schema
  readonly readSibling: (keyword: string) => Schema | undefined
  readonly follow: (reference: string) => Schema
  /** A new schema that has just these keywords. */
  readonly make: (parts: Partial<Schema>) => Schema
}

/** Thrown for a keyword that cannot be enforced as it is written. */
export class Objection {
  readonly message: string
  constructor(message: string) {
    this.message = message
  }
}

export const object = (message: string): never => {
  throw new Objection(message)
}

const expected = (what: string, value: unknown): never => object(`expected ${what}, received ${kindOf(value)}`)
const text = (value: unknown): string => (typeof value === 'string' ? value : expected('text', value))
const flag = (value: unknown): boolean => (typeof value === 'boolean' ? value : expected('true or false', value))
const number = (value: unknown): number => (Number.isFinite(value) ? Number(value) : expected('a number', value))
const list = (value: unknown): ReadonlyArray<unknown> => (Array.isArray(value) ? value : expected('a list', value))
const table = (value: unknown): Bag => (isRecord(value) ? value : expected('an object', value))
const count = (value: unknown): number =>
  Number.isInteger(value) && Number(value) >= 0 ? Number(value) : object('expected a whole number from 0')
const pattern = (source: string): RegExp =>
  regExpOf(source) ?? object(`${JSON.stringify(source)} is no regular expression in JavaScript's Unicode mode`)

const typeNamed = (name: unknown): Type => {
  if (name === null) return object('put "null" in quotes')
  return TYPES.find((type) => type === name) ?? object(`is no type${suggest(text(name), TYPES)}`)
}

const schemasIn = ({ value, read }: Written): ReadonlyArray<Schema> =>
  list(value).length > 0 ? list(value).map((_, index) => read(index)) : object('must not be empty')

/** A number as digits and a power of ten, as it is written in decimal. */
const decimalOf = (value: number): readonly [digits: bigint, exponent: number] => {
  const [mantissa = '', exponent] = value.toExponential().split('e')
  const [whole = '', fraction = ''] = mantissa.split('.')
  return [BigInt(whole + fraction), Number(exponent) - fraction.length]
}

/** In decimal, so that 0.07 is a multiple of 0.01. */
const isMultiple = (value: number, step: number): boolean => {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return value % step === 0
  const [digits, exponent] = decimalOf(value)
  const [stepDigits, stepExponent] = decimalOf(step)
  const scale = 10n ** BigInt(Math.abs(exponent - stepExponent))
  return exponent > stepExponent ? (digits * scale) % stepDigits === 0n : digits % (stepDigits * scale) === 0n
}

const presentKeysOf = (value: Bag): ReadonlyArray<string> =>
  Object.keys(value).filter((key) => value[key] !== undefined)
const has = (value: Bag, key: string): boolean => readKey(value, key) !== undefined

const SIZES = {
  string: {
    unit: 'character',
    of: (value: string): number => (/[\ud800-\udbff]/.test(value) ? [...value].length : value.length),
  },
  array: { unit: 'item', of: (value: ReadonlyArray<unknown>): number => value.length },
  object: { unit: 'key', of: (value: Bag): number => presentKeysOf(value).length },
}

type Keyword = (written: Written, schema: Schema) => unknown

const rules =
  (make: (written: Written) => Rule | ReadonlyArray<Rule>): Keyword =>
  (written, schema) =>
    schema.rules.push(...[make(written)].flat())

/** A keyword whose meaning depends on no other, and on no schema. */
const plain = (make: (written: Written) => Rule): Keyword =>
  rules((written) => ({ ...make(written), keywords: { [written.name]: written.value } }))

const size = (type: keyof typeof SIZES, end: 'least' | 'most'): Keyword =>
  plain(({ value }) => {
    const limit = count(value)
    const { unit, of } = SIZES[type]
    const holds: Rule['holds'] = end === 'least' ? (found) => of(found) >= limit : (found) => of(found) <= limit
    return { type, demand: `of at ${end} ${limit} ${unit}${limit === 1 ? '' : 's'}`, holds }
  })

const BOUNDS = {
  minimum: { words: 'of at least', holds: (found: number, limit: number): boolean => found >= limit },
  maximum: { words: 'of at most', holds: (found: number, limit: number): boolean => found <= limit },
  exclusiveMinimum: { words: 'above', holds: (found: number, limit: number): boolean => found > limit },
  exclusiveMaximum: { words: 'below', holds: (found: number, limit: number): boolean => found < limit },
}

const bound = (name: keyof typeof BOUNDS, value: unknown): Rule => {
  const limit = number(value)
  const { words, holds } = BOUNDS[name]
  return {
    type: 'number',
    demand: `${words} ${limit}`,
    holds: (found) => holds(found, limit),
    keywords: { [name]: limit },
  }
}

/** In OpenAPI 3.0 it is `true`, and the limit is that of the keyword beside it. */
const exclusive = (name: keyof typeof BOUNDS, beside: string): Keyword =>
  rules(({ value, siblings }) => {
    if (typeof value !== 'boolean') return bound(name, value)
    if (siblings[beside] === undefined) return object(`needs "${beside}" beside it`)
    return value ? bound(name, siblings[beside]) : []
  })

const dependent = rules(({ value, read, make }) =>
  Object.entries(table(value)).map(([key, needs]): Rule => {
    const schema = Array.isArray(needs) ? make({ required: needs.map(text) }) : read(key)
    const what = Array.isArray(needs) ? needs.map((name) => JSON.stringify(name)).join(', ') : 'what its schema asks'
    return {
      type: 'object',
      demand: `that has ${what} if it has ${JSON.stringify(key)}`,
      holds: (found: Bag, fits) => !has(found, key) || fits(schema, found),
      onValue: [schema, make({ required: [key] })],
    }
  }),
)

const contains = rules(({ read, siblings }) => {
  const schema = read()
  const least = count(siblings['minContains'] ?? 1)
  const most = siblings['maxContains'] === undefined ? Infinity : count(siblings['maxContains'])
  return {
    type: 'array',
    demand: `of which ${least}${most === Infinity ? ' or more' : ` to ${most}`} items fit "contains"`,
    holds: (items: ReadonlyArray<unknown>, fits) => {
      const found = items.filter((item) => fits(schema, item)).length
      return found >= least && found <= most
    },
    onParts: [schema],
  }
})

const conditional = rules(({ read, readSibling, make }) => {
  const test = read()
  const yes = readSibling('then') ?? make({})
  const no = readSibling('else') ?? make({})
  return {
    demand: 'that fits "then" if it fits "if", and otherwise "else"',
    holds: (found, fits) => fits(fits(test, found) ? yes : no, found),
    onValue: [test, yes, no],
  }
})

const choice =
  (isExclusive: boolean): Keyword =>
  (written, schema) =>
    schema.all.push(written.make({ choice: { options: schemasIn(written), isExclusive } }))

/** A keyword that another one reads. Alone it would have no effect. */
const readBy =
  (owner: string): Keyword =>
  ({ siblings }) =>
    siblings[owner] ?? object(`needs "${owner}" beside it`)

const DIALECTS =
  /^https?:\/\/(?:json-schema\.org\/(?:draft-0[67]|draft\/(?:2019-09|2020-12))\/schema|spec\.openapis\.org\/oas\/3\.1\/dialect\/base)#?$/

export const KEYWORDS: Readonly<Record<string, Keyword>> = {
  $schema: ({ value }) => DIALECTS.test(text(value)) || object('is no dialect from draft-06 to 2020-12'),
  $ref: ({ value, follow }, schema) => schema.all.push(follow(text(value))),
  type: ({ value, siblings }, schema) => {
    schema.types = [...[value].flat().map(typeNamed), ...(siblings['nullable'] === true ? (['null'] as const) : [])]
  },
  nullable: ({ value }) => flag(value),
  enum: ({ value, make }, schema) => schema.all.push(make({ values: [...list(value)] })),
  const: ({ value, make }, schema) => schema.all.push(make({ values: [value] })),
  allOf: (written, schema) => schema.all.push(...schemasIn(written)),
  anyOf: choice(false),
  oneOf: choice(true),
  not: rules(({ read }) => {
    const schema = read()
    return { demand: 'that does not fit "not"', holds: (found, fits) => !fits(schema, found), onValue: [schema] }
  }),
  if: conditional,
  then: readBy('if'),
  else: readBy('if'),

  minimum: rules(({ value }) => bound('minimum', value)),
  maximum: rules(({ value }) => bound('maximum', value)),
  exclusiveMinimum: exclusive('exclusiveMinimum', 'minimum'),
  exclusiveMaximum: exclusive('exclusiveMaximum', 'maximum'),
  multipleOf: plain(({ value }) => {
    const step = number(value) > 0 ? number(value) : object('must be above 0')
    return { type: 'number', demand: `that is a multiple of ${step}`, holds: (found) => isMultiple(found, step) }
  }),

  minLength: size('string', 'least'),
  maxLength: size('string', 'most'),
  pattern: plain(({ value, matcherOf }) => {
    const wanted = pattern(text(value))
    return { type: 'string', demand: `that matches /${wanted.source}/`, holds: matcherOf(wanted) }
  }),
  format: plain(({ value, formats }) => {
    const name = text(value)
    const { type, holds } =
      formats.get(name) ?? object(`the format ${JSON.stringify(name)} is not known; give a test for it in "formats"`)
    return { type, demand: `in the format ${name}`, holds: (found) => holds(found) }
  }),

  minItems: size('array', 'least'),
  maxItems: size('array', 'most'),
  uniqueItems: rules(({ value }) => {
    const holds = (items: ReadonlyArray<unknown>): boolean => new Set(items.map(canonical)).size === items.length
    return flag(value) ? { type: 'array', demand: 'with no item twice', holds, keywords: { uniqueItems: true } } : []
  }),
  prefixItems: (written, schema) => (schema.prefix = schemasIn(written)),
  items: (written, schema) => {
    if (!Array.isArray(written.value)) return (schema.items = written.read())
    if (written.siblings['prefixItems'] !== undefined) return object('must be one schema beside "prefixItems"')
    return (schema.prefix = schemasIn(written))
  },
  additionalItems: ({ read, siblings }, schema) =>
    (schema.items = Array.isArray(siblings['items']) ? read() : object('needs a list under "items" beside it')),
  contains,
  minContains: readBy('contains'),
  maxContains: readBy('contains'),

  minProperties: size('object', 'least'),
  maxProperties: size('object', 'most'),
  required: ({ value }, schema) => {
    if (typeof value === 'boolean') object('is a list of keys, beside "properties"')
    schema.required = list(value).map(text)
  },
  properties: ({ value, read }, schema) =>
    (schema.properties = new Map(Object.keys(table(value)).map((key) => [key, read(key)]))),
  patternProperties: ({ value, read, matcherOf }, schema) =>
    (schema.patterns = Object.keys(table(value)).map((key) => [matcherOf(pattern(key)), read(key)])),
  additionalProperties: ({ read }, schema) => (schema.additional = read()),
  unevaluatedProperties: ({ read }, schema) => (schema.unevaluated = read()),
  propertyNames: rules(({ read }) => {
    const schema = read()
    const holds: Rule['holds'] = (found: Bag, fits) => presentKeysOf(found).every((key) => fits(schema, key))
    return { type: 'object', demand: 'whose keys fit "propertyNames"', holds, onParts: [schema] }
  }),
  dependencies: dependent,
  dependentRequired: dependent,
  dependentSchemas: dependent,
}

/** Keywords that, by their specifications, have no bearing on which values are valid. */
export const ANNOTATIONS: ReadonlyArray<string> = [
  ...['$id', '$anchor', '$comment', '$defs', 'definitions', 'title', 'description', 'default', 'examples'],
  ...['deprecated', 'readOnly', 'writeOnly', 'contentEncoding', 'contentMediaType', 'contentSchema'],
  ...['example', 'externalDocs', 'xml', 'discriminator'],
]

export const UNSUPPORTED: ReadonlyArray<string> = [
  ...['unevaluatedItems', '$dynamicRef', '$dynamicAnchor', '$recursiveRef', '$recursiveAnchor', '$vocabulary'],
]
