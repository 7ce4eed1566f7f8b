// Generated schemas and values: the codec, by itself and in a mapping, accepts just what ajv does.
import { Ajv } from 'ajv'
import { Ajv2020 } from 'ajv/dist/2020.js'
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as JsonSchema from 'routelens/JsonSchema'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'
import { expect, test } from 'vitest'

const key = fc.constantFrom('a', 'b', 'c', 'ab')
const keys = fc.uniqueArray(key, { maxLength: 2 })
const small = fc.nat(3)
const scalar = fc.constantFrom(null, true, false, 0, 1, 2, -1, 1.5, 6, '', 'a', 'ab', 'abc', '😀')
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
}))
const type = fc.constantFrom('null', 'boolean', 'string', 'integer', 'number', 'array', 'object')

const schemas = (isOld) =>
  fc.letrec((tie) => {
    const inner = tie('schema')
    // The root can be referred to only from inside a property or an item.
    const part = fc.oneof({ arbitrary: inner, weight: 6 }, fc.constant({ $ref: '#' }))
    const some = fc.array(inner, { minLength: 1, maxLength: 3 })
    const table = (of) => fc.dictionary(key, of, { maxKeys: 3, noNullPrototype: true })
    const groups = (...all) => fc.oneof(...all.map((one) => fc.record(one, { noNullPrototype: true })))
    const flat = groups(
      { type },
      { type: fc.uniqueArray(type, { minLength: 1, maxLength: 3 }) },
      { type: fc.constantFrom('string', 'object', 'integer'), nullable: fc.constant(true) },
      { enum: fc.uniqueArray(value, { minLength: 1, maxLength: 4, selector: (one) => JSON.stringify(one).length }) },
      { const: scalar },
      ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].map((name) => ({ [name]: small })),
      ...['Length', 'Items', 'Properties'].flatMap((name) => [{ [`min${name}`]: small }, { [`max${name}`]: small }]),
      { multipleOf: fc.constantFrom(0.5, 2, 3) },
      { pattern: fc.constantFrom('^a', 'b$', '^.$') },
      { uniqueItems: fc.boolean() },
      { required: keys },
      { [isOld ? 'dependencies' : 'dependentRequired']: table(keys) },
    )
    const tagged = (tag) => ({ properties: { a: { const: tag } }, required: ['a'] })
    const deep = groups(
      { properties: table(part) },
      { type: fc.constant('object'), properties: table(part), required: keys },
      { properties: table(part), additionalProperties: part },
      { additionalProperties: part },
      { patternProperties: fc.dictionary(fc.constantFrom('^a', 'b'), part, { noNullPrototype: true }) },
      { propertyNames: inner },
      { items: part },
      isOld ? { items: some, additionalItems: part } : { prefixItems: some, items: part },
      { allOf: some },
      { anyOf: some },
      { oneOf: some },
      { oneOf: fc.tuple(inner, inner).map((both) => both.map((one, tag) => ({ allOf: [one, tagged(tag)] }))) },
      { not: inner },
      { if: inner, then: inner, else: inner },
      { [isOld ? 'dependencies' : 'dependentSchemas']: table(inner) },
    )
    const merged = (group) => fc.array(group, { minLength: 1, maxLength: 3 }).map(merge)
    return {
      root: merged(fc.oneof(flat, deep, deep)),
      schema: fc.oneof({ maxDepth: 2 }, fc.oneof(flat, flat, fc.boolean()), merged(fc.oneof(flat, deep))),
    }
  }).root

/** Groups of keywords as one schema. A group that would overwrite a part of another is left out. */
const merge = (groups) =>
  groups.reduce((all, group) => (Object.keys(group).some((name) => name in all) ? all : { ...all, ...group }), {})

const options = { strict: false, validateSchema: false, meta: false, code: { optimize: false } }

// Where ajv tracks evaluated keys, its own code throws on some of these schemas. None of them needs that.
const modern = new Ajv2020(options)
modern.opts.unevaluated = false

test.for([
  ['draft-07', true, new Ajv(options)],
  ['2020-12', false, modern],
])('a codec accepts what ajv accepts, in %s', ([, isOld, ajv]) => {
  const verdicts = { true: 0, false: 0 }
  fc.assert(
    fc.property(schemas(isOld), fc.array(value, { minLength: 25, maxLength: 25 }), (schema, values) => {
      const made = JsonSchema.toCodec(schema)
      if (E.isLeft(made)) throw new Error(draw(made.left))
      const codec = made.right
      const accepts = ajv.compile(schema)
      const mapping = pipe(M.from(codec), M.constant(1, 'seen'), M.build)
      const copying = pipe(M.between(codec, codec), M.route([], []), M.build)
      for (const input of values) {
        const valid = accepts(input)
        verdicts[valid]++
        const found = [codec.is(input), E.isRight(codec.decode(input)), E.isRight(mapping.decode(input))]
        if (found.includes(!valid)) throw new Error(`${JSON.stringify(input)}: ajv says ${valid}, we say ${found}`)
        const copy = copying.decode(input)
        if (E.isRight(copy) && !accepts(copy.right))
          throw new Error(`${JSON.stringify([input, copy.right])} is invalid`)
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 150) },
  )
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(600)
})
