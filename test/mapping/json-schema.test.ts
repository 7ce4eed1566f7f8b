import Ajv07 from 'ajv'
import Ajv from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { anyKind, anyMapping } from '../laws/generator/cases.js'
import { diceOf } from '../laws/generator/dice.js'
import { damage } from '../laws/generator/values.js'
import { left, right } from '../support/results.js'

const ajv = addFormats(new Ajv({ strictTuples: false, strictTypes: false, code: { optimize: false } }))
const $schema = 'https://json-schema.org/draft/2020-12/schema'
const schemas = (mapping) => right(M.toJsonSchema(mapping))
const build = (start, ...steps) => pipe(start, ...steps, M.build)
const same = (codec, ...steps) => build(M.between(codec, codec), M.route([], []), ...steps)
const sides = (codec, ...checkPoints) => {
  const { input, output } = schemas(build(M.from(t.type({ a: codec })), M.route('a', ...checkPoints, 'b')))
  return [input.properties.a, output.properties.b]
}

/** A value after a trip through JSON, in a list; none if JSON cannot hold it. */
const asJson = (value) => {
  let holds = value !== undefined
  const text = JSON.stringify(value, (_, part) => {
    if (typeof part !== 'bigint' && (typeof part !== 'number' || Number.isFinite(part))) return part
    holds = false
  })
  return holds ? [JSON.parse(text)] : []
}

/** How many inputs the mapping took. With `isExact`, the input schema must also refuse the others. */
const holdTo = (mapping, inputs, isExact = false) => {
  const { input, output } = schemas(mapping)
  const [takes, gives] = [ajv.compile(input), ajv.compile(output)]
  let taken = 0
  for (const value of inputs.flatMap(asJson)) {
    const result = mapping.decode(value)
    if (isExact || E.isRight(result)) expect(takes(value), JSON.stringify([value, input])).toBe(E.isRight(result))
    if (E.isLeft(result)) continue
    taken++
    for (const made of asJson(result.right)) expect(gives(made), JSON.stringify([made, output])).toBe(true)
  }
  return taken
}

const numRuns = 60

describe('against ajv', () => {
  it('neither side refuses a value of a generated codec', () => {
    let taken = 0
    const cases = anyKind.chain(({ codec, inputs }) => fc.tuple(fc.constant(codec), inputs))
    fc.assert(
      fc.property(
        cases,
        fc.boolean(),
        ([codec, inputs], strict) => void (taken += holdTo(same(codec, ...(strict ? [M.strict] : [])), inputs)),
      ),
      { numRuns },
    )
    expect(taken).toBeGreaterThan(30)
  })

  it('neither side refuses a value of a generated mapping', () => {
    let taken = 0
    const cases = anyMapping.chain((made) => fc.tuple(fc.constant(made), made.inputs))
    const variants = fc.constantFrom((mapping) => mapping, M.partial, M.configure({ maxDepth: 1, groups: ['closed'] }))
    fc.assert(
      fc.property(cases, variants, ([{ mapping }, inputs], vary) => void (taken += holdTo(vary(mapping), inputs))),
      { numRuns },
    )
    expect(taken).toBeGreaterThan(20)
  })

  it('neither side refuses a value of a generated chain of check points', () => {
    const simple = fc.constantFrom(
      C.trim,
      C.nonEmpty,
      C.maxLength(1),
      C.min(1),
      C.oneOf(['a', 1]),
      C.orElse('a'),
      C.toNumber,
      C.toText,
      C.blankToAbsent,
      C.split(','),
      C.matches(/^a/),
      C.required,
      C.json,
      C.decode(t.string),
    )
    const checkPoint = fc.oneof(simple, simple.map(C.ifPresent), simple.map(C.each))
    const codec = fc.constantFrom(
      t.unknown,
      t.string,
      K.nullable(t.string),
      t.union([t.string, t.number, t.undefined]),
      t.array(t.unknown),
      t.tuple([t.string]),
      T.NumberFromString,
      T.withFallback(t.string, 'a'),
    )
    const inputs = [undefined, null, '', ' ', 'a', ' a', 'a,b', '1', '0', 0, 1, [], ['a'], ['a', ''], [null]].map(
      (a) => ({ a }),
    )
    let taken = 0
    fc.assert(
      fc.property(codec, fc.array(checkPoint, { minLength: 1, maxLength: 3 }), fc.boolean(), (a, chain, isOpen) => {
        taken += holdTo(
          build(isOpen ? M.to(t.type({ b: a })) : M.from(t.type({ a })), M.route('a', ...chain, 'b')),
          inputs,
        )
      }),
      { numRuns: 2 * numRuns },
    )
    expect(taken).toBeGreaterThan(60)
  })

  it('the input side is exact for built-in codecs and validators', () => {
    const Line = t.type({ sku: t.string, qty: t.Int })
    const toLine = build(M.from(Line), M.auto(), M.route('qty', C.min(1), C.max(9), 'qty'))
    const Order = t.intersection([
      t.type({ state: t.keyof({ new: 0, paid: 0 }), lines: t.array(Line), at: t.tuple([t.number, t.number]) }),
      t.partial({ note: K.nullable(t.string) }),
    ])
    const mapping = build(
      M.from(Order),
      M.route('lines', C.each(C.nested(toLine)), 'lines'),
      M.route('note', C.ifPresent(C.maxLength(2)), 'note'),
      M.strict,
    )
    const line = fc.record({ sku: fc.string(), qty: fc.integer({ min: 0, max: 10 }) })
    const order = fc.record(
      {
        state: fc.constantFrom('new', 'paid'),
        lines: fc.array(line, { maxLength: 2 }),
        at: fc.constant([1, 2]),
        note: fc.option(fc.string({ unit: 'binary', maxLength: 3 })),
      },
      { noNullPrototype: true },
    )
    const inputs = fc.sample(order, 600).map((value, index) => (index % 3 === 0 ? value : damage(value, diceOf(index))))
    const taken = holdTo(mapping, inputs, true)
    expect([taken > 50, taken < 500]).toEqual([true, true])
  })
})

describe('toJsonSchema', () => {
  it('describes wire data on one side and the JSON of results on the other', () => {
    const mapping = build(
      M.from(t.intersection([t.type({ at: K.isoDate }), t.partial({ n: K.nullable(t.Int) })])),
      M.routes({ when: 'at', count: 'n' }),
    )
    const n = { anyOf: [{ type: 'null' }, { type: 'integer' }] }
    expect(schemas(mapping)).toStrictEqual({
      input: { $schema, type: 'object', properties: { at: { type: 'string' }, n }, required: ['at'] },
      output: {
        $schema,
        type: 'object',
        properties: { when: { type: 'string', format: 'date-time' }, count: n },
        required: ['when'],
      },
    })
  })

  it('states a validator on the side whose value it sees', () => {
    const [text, email] = [{ type: 'string' }, { type: 'string', format: 'email' }]
    expect(sides(t.string, C.email)).toEqual([email, email])
    expect(sides(t.string, C.trim, C.email)).toEqual([text, email])
    expect(sides(t.string, C.email, C.upper)).toEqual([email, text])
  })

  it('leaves out a validator that may not run, or that sees a changed value', () => {
    const route = M.route('a', C.nonEmpty, 'b')
    for (const steps of [
      [M.group('g', route)],
      [M.when(() => true, M.constant('', 'b')), route],
      [M.before(E.right), M.after(E.right), route],
    ]) {
      expect(JSON.stringify(schemas(build(M.from(t.type({ a: t.string })), ...steps)))).not.toContain('minLength')
    }
  })

  it('refers to a recursive type', () => {
    const Tree = t.recursion('Tree', () => t.type({ kids: t.array(Tree) }))
    const shape1 = {
      type: 'object',
      properties: { kids: { type: 'array', items: { $ref: '#/$defs/shape1' } } },
      required: ['kids'],
    }
    expect(schemas(same(Tree)).input).toEqual({ $schema, ...shape1, $defs: { shape1 } })
  })

  it('stays small when a type is shared 2^24 times', () => {
    let codec = t.string
    for (let level = 0; level < 24; level++) codec = t.type({ l: codec, r: codec }, 'Level')
    expect(JSON.stringify(schemas(M.custom(codec, t.string, E.right))).length).toBeLessThan(500_000)
  })

  it('says nothing of what a custom codec takes, but knows whether it needs a value', () => {
    expect(schemas(same(t.type({ a: T.NumberFromString, b: T.withFallback(t.number, 0) }))).input).toMatchObject({
      properties: { a: {}, b: {} },
      required: ['a'],
    })
  })

  it("takes an open source's fields from the routes", () => {
    const { input } = schemas(build(M.to(t.type({ name: t.string })), M.route('user.login', 'name')))
    expect(input).toEqual({
      $schema,
      type: 'object',
      properties: { user: { properties: { login: { type: 'string' } }, required: ['login'] } },
      required: ['user'],
    })
  })

  it('follows match, compose, partial and only', () => {
    const one = (kind) => build(M.from(t.type({ kind: t.literal(kind), n: t.number })), M.auto())
    expect(
      schemas(M.match('kind', { a: one('a'), b: one('b') })).input.anyOf.map(({ properties }) => properties.kind),
    ).toEqual([{ const: 'a' }, { const: 'b' }])
    expect(schemas(M.compose(M.custom(t.unknown, t.string, E.right))(one('a')))).toMatchObject({
      input: { type: 'object' },
      output: { type: 'string' },
    })
    expect(schemas(M.partial(one('a'))).input).not.toHaveProperty('required')
    expect(schemas(M.configure({ only: ['n'] })(one('a'))).output.required).toEqual(['n'])
  })

  it('leaves out a literal that JSON cannot hold', () => {
    expect(sides(t.union([t.literal(Infinity), t.literal(1), t.undefined]))).toEqual([{ const: 1 }, { const: 1 }])
  })

  it('keeps __proto__ as a key', () => {
    const { input } = schemas(same(t.type({ ['__proto__']: t.string })))
    expect(JSON.stringify(input.properties)).toBe('{"__proto__":{"type":"string"}}')
  })

  it('gives a Left for a faulty mapping, or for none', () => {
    for (const mapping of [build(M.between(t.type({}), t.type({ a: t.string }))), null])
      expect(left(M.toJsonSchema(mapping))[0].code).toBe('invalid_mapping')
  })
})

describe('Standard JSON Schema', () => {
  const List = t.recursion('List', () => t.union([t.null, t.tuple([t.string, List])]))
  const mapping = same(List)
  const { jsonSchema } = mapping['~standard']

  it('gives what toJsonSchema gives', () => {
    const options = { target: 'draft-2020-12' }
    expect({ input: jsonSchema.input(options), output: jsonSchema.output(options) }).toEqual(schemas(mapping))
  })

  it('writes draft 7 too', () => {
    const takes = new Ajv07({ strictTuples: false }).compile(jsonSchema.input({ target: 'draft-07' }))
    expect(
      [
        ['a', ['b', null]],
        ['a', [1, null]],
      ].map((value) => takes(value)),
    ).toEqual([true, false])
  })

  it('throws, as the standard asks, for another target or a faulty mapping', () => {
    expect(() => jsonSchema.input({ target: 'draft-04' })).toThrow('draft-2020-12 or draft-07')
    expect(() =>
      build(M.between(t.type({}), t.type({ a: t.string })))['~standard'].jsonSchema.output({ target: 'draft-07' }),
    ).toThrow('no route')
  })
})

it('exports a pattern only if it means the same as a Unicode one', () => {
  const patternOf = (pattern) => M.toJsonSchema(M.custom(t.string, t.string, C.matches(pattern))).right.input.pattern
  expect([/^..$/, /^[^a]{2}$/, /\S\S/, /^..$/u, /^\d+\.\d$/].map(patternOf)).toEqual([
    undefined,
    undefined,
    undefined,
    '^..$',
    '^\\d+\\.\\d$',
  ])
})

it('a recursive codec has its type at the root', () => {
  const Tree = t.recursion('Tree', () => t.type({ kids: t.array(Tree) }))
  const { input, output } = M.toJsonSchema(pipe(M.between(Tree, Tree), M.auto(), M.build)).right
  for (const schema of [input, output]) expect(schema).toMatchObject({ type: 'object', required: ['kids'] })
})

it('with no source codec, a key is required where a run refuses an input without it', () => {
  const Target = t.intersection([
    t.type({ a: t.number, b: t.string, c: t.number, d: t.number }),
    t.partial({ e: t.string, f: t.string }),
  ])
  const mapping = pipe(
    M.to(Target),
    M.routes({ a: 'plain', b: 'outer.inner', e: 'optional' }),
    M.route('converted', C.toNumber, 'c'),
    M.route('defaulted', C.orElse(1), 'd'),
    M.route('guarded', C.ifPresent(C.email), 'f'),
    M.build,
  )
  const full = { plain: 1, outer: { inner: '' }, converted: '1', defaulted: 1, optional: '', guarded: 'a@b.co' }
  const needed = Object.keys(full).filter((key) => mapping.decode({ ...full, [key]: undefined })._tag === 'Left')
  const { input } = M.toJsonSchema(mapping).right
  expect(needed).toEqual(['plain', 'outer', 'converted'])
  expect(input).toMatchObject({ required: needed, properties: { outer: { required: ['inner'] } } })
})
