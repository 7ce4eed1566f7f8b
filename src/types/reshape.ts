// The arguments and results of the check points that reshape.
import type { Fields } from './fields.js'
import type { AnyMapping, NeedsOf, TargetOf } from './mapping.js'
import type { Instead, Parse, Read } from './path.js'
import type { Fixed, Flat, Lacks, List, Nullish } from './tools.js'

/** What can be a key. */
export type KeyValue = string | number | bigint | boolean | Date

/** `P`, if it leads from an `A` to a key; else what is wrong with it. `Gap` is what may stand in for a key. */
export type KeyPath<A, P, Gap = never> = unknown extends A
  ? P
  : [Instead<A, P>] extends [never]
    ? unknown extends Read<A, Parse<P>>
      ? P
      : [Read<A, Parse<P>>] extends [KeyValue | Gap]
        ? P
        : Fixed<{ 'a key is text, a number, a boolean or a Date, and this one is': Read<A, Parse<P>> }>
    : Fixed<Instead<A, P>>

/** The items of a list, or `unknown` where nothing is known of it. */
type ItemOf<L> = unknown extends L ? unknown : L extends List<infer A> ? A : never

/** The items that `C.toList` gives. */
export type OneOrMany<V> = unknown extends V ? unknown : V extends List<infer A> ? A : V extends Nullish ? never : V

/** The values of a record. */
export type ValueOf<R> = unknown extends R ? unknown : Exclude<R[keyof R], undefined>

/** The `value` of the items of a list of entries. */
export type EntryValue<L> = ValueOf<Pick<ItemOf<L>, 'value' & keyof ItemOf<L>>>

/** One key of a record, with its value. */
export interface Entry<Value> {
  key: string
  value: Value
}

/** An object with one more field, or another in place of its own. */
export type With<A, Added> = A extends unknown ? Flat<Omit<Fields<A>, keyof Added> & Added> : never

/** The field that holds an item's partner. An item has none if its key is null or absent. */
export type Partner<A, Name extends string, Key, B, IsOptional> = true extends IsOptional
  ? { [K in Name]?: B }
  : [Lacks<Read<A, Parse<Key>>>] extends [never]
    ? { [K in Name]: B }
    : { [K in Name]?: B }

/** One level of the objects that the rows of a JOIN hold. */
export interface JoinLevel {
  /** The column, or columns, that are the same in all the rows of one object. */
  readonly by: string | List<string>
  /** Makes the object's own fields from one of its rows. */
  readonly mapping: AnyMapping
  /** The fields that are lists of other objects. Where a LEFT JOIN matched nothing, the list is empty. */
  readonly many?: Readonly<Record<string, JoinLevel>>
  /** The fields that are one other object. Where a LEFT JOIN matched nothing, the field is `null`. */
  readonly one?: Readonly<Record<string, JoinLevel>>
}

type Under<L, Side extends 'many' | 'one'> = L extends { readonly [K in Side]: infer Levels } ? Levels : unknown

/** The object that a level makes. */
export type Joined<L> = L extends { readonly mapping: infer M extends AnyMapping }
  ? [keyof Under<L, 'many'> | keyof Under<L, 'one'>] extends [never]
    ? TargetOf<M>
    : With<
        TargetOf<M>,
        { -readonly [K in keyof Under<L, 'many'>]: Array<Joined<Under<L, 'many'>[K]>> } & {
          -readonly [K in keyof Under<L, 'one'>]: Joined<Under<L, 'one'>[K]> | null
        }
      >
  : never

type Children<L> = Under<L, 'many'>[keyof Under<L, 'many'>] | Under<L, 'one'>[keyof Under<L, 'one'>]

type MappingsIn<L> = JoinLevel extends L
  ? never
  : L extends { readonly mapping: infer M extends AnyMapping }
    ? M | MappingsIn<Children<L>>
    : never

/** What the mappings of a join need, such as a context. */
export type JoinNeeds<L> = MappingsIn<L> extends infer Mappings extends AnyMapping ? NeedsOf<Mappings> : never
