// Schema -> codec. Types, properties, items and alternatives become structure; every other keyword is a refinement.
import * as t from 'io-ts'
import { fault, Faulty } from '../model/error.js'
import { finite } from '../model/shape/codecs.js'
import { shapeOf, withShape } from '../model/shape/of.js'
import { lazy } from '../model/shape/shape.js'
import { NEVER, objectCodec } from './objects.js'
import {
  canonical,
  flatten,
  hasType,
  TYPES,
  typesOf,
  valuesOf,
  type Choice,
  type Fits,
  type Rule,
  type Schema,
  type Type,
} from './schema.js'

/** Each `anyOf` beside another multiplies the alternatives. */
const MOST_CODECS = 20_000

/** As `t.recursion`, whose definition `t.union` would ask for before it is complete. */
const deferred = (codec: () => t.Mixed): t.Mixed =>
  withShape(
    new t.Type(
      'value',
      (value): value is unknown => codec().is(value),
      (value, context) => codec().validate(value, context),
      t.identity,
    ),
    () => lazy(() => shapeOf(codec())),
  )

const refinementOf = (base: t.Mixed, noun: string, { demand, holds, keywords }: Rule, fits: Fits): t.Mixed => {
  const name = `${noun} ${demand}`
  const test = (value: unknown): boolean => holds(value as never, fits)
  return withShape(t.refinement(base, test, name), () => ({
    kind: 'refined',
    base: shapeOf(base),
    name,
    test,
    keywords,
  }))
}

const unionOf = (codecs: ReadonlyArray<t.Mixed>): t.Mixed => {
  const members = [...new Set(codecs)].filter((codec) => codec !== NEVER)
  const [first, second, ...rest] = members
  if (members.includes(t.unknown)) return t.unknown
  if (!first || !second) return first ?? NEVER
  const names = [...new Set(members.map(({ name }) => name))]
  return t.union([first, second, ...rest], names.join(' | ').slice(0, 200))
}

const SCALARS = { null: t.null, boolean: t.boolean, string: t.string, integer: t.Int, number: finite }

const literalOf = (value: unknown): t.Mixed => (value === null ? t.null : t.literal(value as string | number | boolean))

const isStructured = ({ types, values, choice, properties, patterns, additional, prefix, items }: Schema): boolean =>
  [types, values, choice, properties, patterns, additional, prefix, items].some((keyword) => keyword !== undefined)

const saysNothing = (part: Schema): boolean =>
  !isStructured(part) && !part.required && !part.unevaluated && part.rules.length === 0

const shareNoValue = (a: ReadonlyArray<Schema>, b: ReadonlyArray<Schema>): boolean =>
  valuesOf([...a, ...b])?.length === 0

/** Whether no value can fit both, as their types, their values or a tag shows. */
const areDisjoint = (a: ReadonlyArray<Schema>, b: ReadonlyArray<Schema>): boolean => {
  const both = [...a, ...b]
  const under = (parts: ReadonlyArray<Schema>, key: string): ReadonlyArray<Schema> =>
    flatten(parts.flatMap(({ properties }) => properties?.get(key) ?? []))
  const isTagged = both.some(({ required = [] }) => required.some((key) => shareNoValue(under(a, key), under(b, key))))
  return shareNoValue(a, b) || typesOf(both).every((type) => type === 'object' && isTagged)
}

const ruleOfChoice = ({ options, isExclusive }: Choice): Rule => ({
  demand: isExclusive ? 'that fits exactly one of "oneOf"' : 'that fits one of "anyOf"',
  holds: (value, fits) => {
    const fitting = options.filter((option) => fits(option, value)).length
    return isExclusive ? fitting === 1 : fitting > 0
  },
  onValue: options,
})

const ruleOfPositions = ({ prefix = [], items }: Schema): Rule => ({
  demand: 'whose items each fit the schema of their position',
  holds: (values: ReadonlyArray<unknown>, fits) =>
    values.every((value, index) => {
      const schema = prefix[index] ?? items
      return !schema || fits(schema, value)
    }),
  onParts: items ? [...prefix, items] : prefix,
})

/** Alternatives with no structure, such as "has this key or that one", only test a value, and need no union. */
const asRule = (part: Schema): Schema =>
  part.choice && !flatten(part.choice.options).some(isStructured)
    ? { id: part.id, all: [], rules: [ruleOfChoice(part.choice)] }
    : part

/** Throws `Faulty` for a schema of too many alternatives. */
export const codecOfSchema = (root: Schema): t.Mixed => {
  const codecs = new Map<string, t.Mixed>()
  const tried = new Map<Schema, t.Mixed>()
  const fits: Fits = (schema, value) => tried.get(schema)?.is(value) === true

  const refined = (base: t.Mixed, noun: string, rules: ReadonlyArray<Rule>): t.Mixed =>
    rules.reduce((codec, rule) => {
      const { onValue = [], onParts = [] } = rule
      for (const schema of [...onValue, ...onParts]) tried.set(schema, codecOf([schema]))
      return refinementOf(codec, noun, rule, fits)
    }, base)

  const arrayCodec = (parts: ReadonlyArray<Schema>): t.Mixed => {
    const positional = parts.filter(({ prefix }) => prefix)
    const longest = Math.max(0, ...positional.map(({ prefix = [] }) => prefix.length))
    const itemAt = (index: number): t.Mixed =>
      codecOf(parts.flatMap(({ prefix, items }) => prefix?.[index] ?? items ?? []))
    const item = unionOf(Array.from({ length: longest + 1 }, (_, index) => itemAt(index)))
    return refined(t.array(item, 'array'), 'array', positional.map(ruleOfPositions))
  }

  const baseOf = (parts: ReadonlyArray<Schema>, type: Type): t.Mixed => {
    const values = valuesOf(parts)?.filter((value) => hasType(value, type))
    if (values?.length === 0) return NEVER
    if (type !== 'array' && type !== 'object') return values ? unionOf(values.map(literalOf)) : SCALARS[type]
    const codec = type === 'array' ? arrayCodec(parts) : objectCodec(parts, codecOf)
    if (!values) return codec
    const listed = new Set(values.map(canonical))
    return refined(codec, type, [{ demand: 'that the schema lists', holds: (value) => listed.has(canonical(value)) }])
  }

  const ofType = (parts: ReadonlyArray<Schema>, type: Type): t.Mixed => {
    const base = baseOf(parts, type)
    const ruledType = type === 'integer' ? 'number' : type
    const rules = parts.flatMap((part) => part.rules).filter((rule) => (rule.type ?? ruledType) === ruledType)
    return base === NEVER ? base : refined(base, type, rules)
  }

  /** What stands beside the alternatives goes into each, so that each is one plain object and a tag can pick it. */
  const ofChoice = (others: ReadonlyArray<Schema>, choice: Choice): t.Mixed => {
    const members = choice.options.map((option) => [...others, ...flatten([option])])
    const codec = unionOf(members.map(ofParts))
    const mayOverlap = (): boolean => members.some((a, at) => members.slice(0, at).some((b) => !areDisjoint(a, b)))
    return choice.isExclusive && mayOverlap() ? refined(codec, 'value', [ruleOfChoice(choice)]) : codec
  }

  const build = (parts: ReadonlyArray<Schema>): t.Mixed => {
    if (parts.length === 0) return t.unknown
    const chooser = parts.find(({ choice }) => choice)
    const others = parts.filter((part) => part !== chooser)
    if (chooser?.choice) return ofChoice(others, chooser.choice)
    const types = typesOf(parts)
    return unionOf(TYPES.filter((type) => types.includes(type)).map((type) => ofType(parts, type)))
  }

  const ofParts = (given: ReadonlyArray<Schema>): t.Mixed => {
    const parts = [...new Map(given.map((part) => [part.id, asRule(part)])).values()].filter((one) => !saysNothing(one))
    const key = String(parts.map(({ id }) => id).sort())
    const known = codecs.get(key)
    if (known) return known
    if (codecs.size > MOST_CODECS) {
      throw new Faulty({
        ...fault(`the schema has more than ${MOST_CODECS} parts and alternatives`),
        code: 'too_large',
      })
    }
    codecs.set(
      key,
      deferred(() => codec),
    )
    const codec: t.Mixed = build(parts)
    codecs.set(key, codec)
    return codec
  }

  const codecOf = (schemas: ReadonlyArray<Schema>): t.Mixed => ofParts(flatten(schemas))

  return codecOf([root])
}
