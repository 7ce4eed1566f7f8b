// Signatures over functions that work on any codec. Each `as never` joins the two.
import type * as t from 'io-ts'
import type { NonEmptyArray } from '#fp-ts/NonEmptyArray'
import type { Option } from '#fp-ts/Option'
import * as floor from './model/shape/codecs.js'
import { form as formCodec } from './model/shape/form.js'
import { standard as standardCodec } from './model/shape/standard/codec.js'
import type { FieldsOf, Standard, TypedSchema, Instance, WireFieldsOf } from './types/codec.js'
import type { Fixed } from './types/tools.js'

export type { Giving, Instance, Standard } from './types/codec.js'
export type { Declares } from './types/fields.js'

/**
 * A valid `Date`.
 * @example K.date.is(new Date('nonsense')) // => false
 */
export const date: t.Type<Date> = floor.date

/**
 * ISO 8601 text that decodes to a `Date`. A date alone is midnight UTC; a time must have a zone.
 * @example K.isoDate.decode('2024-05-17') // => E.right(new Date('2024-05-17T00:00:00Z'))
 */
export const isoDate: t.Type<Date, string> = floor.isoDate

/**
 * A number that is neither infinite nor `NaN`.
 * @example K.finite.is(Infinity) // => false
 */
export const finite: t.Type<number> = floor.finite

/**
 * A codec's values, or `null`.
 * @example K.nullable(t.string).decode(null) // => E.right(null)
 */
export const nullable: <A, O>(codec: t.Type<A, O>) => t.Type<Fixed<A> | null, Fixed<O> | null> = floor.nullable as never

/**
 * An fp-ts `Option`: a null or absent input decodes to `none`, and `none` is encoded as null.
 * @example K.option(t.string).decode('Ada') // => E.right(O.some('Ada'))
 */
export const option: <A, O>(codec: t.Type<A, O>) => t.Type<Option<Fixed<A>>, Fixed<O> | null | undefined> =
  floor.option as never

/**
 * An array with at least one item. In a target too, an empty one is the input's error and not the mapping's.
 * @example K.nonEmptyArray(t.string).is([]) // => false
 */
export const nonEmptyArray: <A, O>(item: t.Type<A, O>) => t.Type<NonEmptyArray<Fixed<A>>, NonEmptyArray<Fixed<O>>> =
  floor.nonEmptyArray as never

/**
 * A codec that gives a copy of `value`, a decoded value, for null and for an absent one.
 * @example K.withDefault(t.number, 20).decode(undefined) // => E.right(20)
 */
export const withDefault: <A, O>(
  codec: t.Type<A, O>,
  value: Fixed<A>,
) => t.Type<Fixed<A>, Fixed<O> | null | undefined> = floor.withDefault as never

/**
 * A custom codec, with the structure of its decoded values told by an ordinary one. `custom` still decodes and encodes;
 * paths, `auto` and lineage go by `structure`, and keys that it does not declare stay behind.
 * @example
 * const Point = t.type({ x: t.number, y: t.number })
 * const PointFromPair = new t.Type('PointFromPair', Point.is, (input, context) =>
 *   pipe(t.tuple([t.number, t.number]).validate(input, context), E.map(([x, y]) => ({ x, y }))), ({ x, y }) => [x, y])
 * K.like(PointFromPair, Point).decode([1, 2]) // => E.right({ x: 1, y: 2 })
 */
export const like: <A, O, I>(
  custom: t.Type<A, O, I>,
  structure: { readonly _A: Fixed<A> } & t.Any,
) => t.Type<Fixed<A>, Fixed<O>, Fixed<I>> = floor.like as never

/**
 * A synchronous Standard Schema, such as one of zod, valibot or arktype. Routes read its output in a source, and fill
 * its input in a target. Its JSON Schema, if it has one, gives `auto`, `verify` and lineage its structure.
 * @example
 * const { z } = await import('zod')
 * K.standard(z.string().trim()).decode(' Ada ') // => E.right('Ada')
 */
export const standard: <Input, Output>(schema: TypedSchema<Input, Output>) => Standard<Fixed<Input>, Fixed<Output>> =
  standardCodec as never

/**
 * An object codec that also reads `URLSearchParams`, `FormData` and `Headers`. A list field takes one or many of its key,
 * any other field refuses a repeated key, and names such as `a.b` and `a[b]` nest.
 * @example K.form(t.type({ tag: t.array(t.string) })).decode(new URLSearchParams('tag=a')) // => E.right({ tag: ['a'] })
 */
export const form: <A, O>(fields: t.Type<A, O>) => t.Type<Fixed<A>, Fixed<O>> = formCodec as never

/**
 * A `Map` with such keys and values.
 * @example K.map(t.string, t.number).is(new Map([['tea', 2]])) // => true
 */
export const map: <K, KO, A, O>(key: t.Type<K, KO>, value: t.Type<A, O>) => t.Type<Map<K, A>, Map<KO, O>> =
  floor.map as never

/**
 * A `Set` of such items.
 * @example K.set(t.string).is(new Set(['tea'])) // => true
 */
export const set: <A, O>(item: t.Type<A, O>) => t.Type<Set<A>, Set<O>> = floor.set as never

/**
 * A class with these fields, each read by property, accessor or `getX`/`isX`/`hasX`. An instance is made by a function
 * of the fields, by `'setters'` (the default: `new`, then `setX` or assignment), or `'bare'`, with no constructor call.
 * @example
 * class Money {
 *   constructor(readonly cents: number) {}
 * }
 * const MoneyCodec = K.instance(Money, { cents: t.number }, ({ cents }) => new Money(cents))
 * const toMoney = pipe(M.between(t.type({ cents: t.number }), MoneyCodec), M.auto(), M.build)
 * toMoney.decode({ cents: 250 }) // => E.right(new Money(250))
 */
export const instance: <C extends object, Props extends t.Props>(
  type: { readonly prototype: C; readonly name: string },
  fields: Props,
  construct?: 'setters' | 'bare' | ((fields: Fixed<FieldsOf<Props>>) => Fixed<C>),
) => Fixed<t.Type<Instance<C, FieldsOf<Props>>, WireFieldsOf<Props>>> = floor.instance as never
