// Signatures over functions that work on any codec. Each `as never` joins the two.
import type * as t from 'io-ts'
import * as floor from './model/shape/codecs.js'
import type { FieldsOf, Instance, WireFieldsOf } from './types/codec.js'
import type { Fixed } from './types/tools.js'

export type { Instance } from './types/codec.js'
export type { Declares } from './types/fields.js'

/** A valid `Date`. */
export const date: t.Type<Date> = floor.date

/** ISO 8601 text on the wire, and a `Date` once decoded. A date alone is midnight UTC; a time must have a zone. */
export const isoDate: t.Type<Date, string> = floor.isoDate

/** A number that is neither infinite nor `NaN`. */
export const finite: t.Type<number> = floor.finite

/** A codec's values, or `null`. */
export const nullable: <A, O>(codec: t.Type<A, O>) => t.Type<Fixed<A> | null, Fixed<O> | null> = floor.nullable as never

/** A `Map` with such keys and values. */
export const map: <K, KO, A, O>(key: t.Type<K, KO>, value: t.Type<A, O>) => t.Type<Map<K, A>, Map<KO, O>> =
  floor.map as never

/** A `Set` of such items. */
export const set: <A, O>(item: t.Type<A, O>) => t.Type<Set<A>, Set<O>> = floor.set as never

/**
 * A class with these fields, each read by property, accessor or `getX`/`isX`/`hasX`. An instance is made by a function
 * of the fields, by `'setters'` (the default: `new`, then `setX` or assignment), or `'bare'`, with no constructor call.
 * @example K.instance(Money, { cents: t.number }, ({ cents }) => new Money(cents))
 */
export const instance: <C extends object, Props extends t.Props>(
  type: { readonly prototype: C; readonly name: string },
  fields: Props,
  construct?: 'setters' | 'bare' | ((fields: Fixed<FieldsOf<Props>>) => Fixed<C>),
) => Fixed<t.Type<Instance<C, FieldsOf<Props>>, WireFieldsOf<Props>>> = floor.instance as never
