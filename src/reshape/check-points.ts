// The signatures of the check points that reshape. Each `as never` joins one to its untyped function.
import type { Either } from '#fp-ts/Either'
import type { Taking } from '../checks/support.js'
import type { Accepted, CheckPoint } from '../types/check-point.js'
import type { ValuesInput } from '../types/checks.js'
import type { Failure } from '../types/error.js'
import type { PathText } from '../types/path.js'
import type {
  Entry,
  EntryValue,
  Joined,
  JoinLevel,
  JoinNeeds,
  KeyPath,
  KeyValue,
  OneOrMany,
  Partner,
  ValueOf,
  With,
} from '../types/reshape.js'
import type { Fixed, Nullish } from '../types/tools.js'
import * as grouping from './grouping.js'
import * as joins from './join/join.js'
import * as lists from './lists.js'
import * as order from './order.js'
import * as partners from './partner.js'
import * as records from './records.js'

export type { Entry, Joined, JoinLevel } from '../types/reshape.js'

/**
 * Makes a list of a value that is one item, several, or none.
 * @example
 * C.toList('tea') // => E.right(['tea'])
 * C.toList(null) // => E.right([])
 */
export const toList: <V>(oneOrMany: V) => Either<Failure, Array<OneOrMany<V>>> = lists.toList as never

/**
 * Adds up a list of finite numbers.
 * @example C.sum([1, 2.5]) // => E.right(3.5)
 */
export const sum: CheckPoint<ReadonlyArray<number>, number> = lists.sum as never

/**
 * Gives each object of a list a field that holds its index, counted from `start` (0).
 * @example C.withIndex('line', { start: 1 })([{ sku: 'tea' }]) // => E.right([{ sku: 'tea', line: 1 }])
 */
export const withIndex: <A, const Name extends string>(
  field: Name,
  options?: { readonly start?: number },
) => CheckPoint<ReadonlyArray<A>, Array<Fixed<With<A, { [K in Name]: number }>>>> = lists.withIndex as never

/**
 * Sorts a list by a key of its items. Equal keys keep their order, and an item whose key is null or absent comes last.
 * @example C.sortBy('qty', { direction: 'desc' })([{ qty: 1 }, { qty: 3 }]) // => E.right([{ qty: 3 }, { qty: 1 }])
 */
export const sortBy: <A, const P extends PathText>(
  key: KeyPath<A, P, Nullish>,
  options?: { readonly direction?: 'asc' | 'desc' },
) => CheckPoint<ReadonlyArray<A>, Array<Fixed<A>>> = order.sortBy as never

/**
 * Keeps the first item of a list for each key. The key `[]` is the item itself.
 * @example C.uniqueBy([])(['a', 'b', 'a']) // => E.right(['a', 'b'])
 */
export const uniqueBy: <A, const P extends PathText>(
  key: KeyPath<A, P>,
) => CheckPoint<ReadonlyArray<A>, Array<Fixed<A>>> = order.uniqueBy as never

/**
 * Makes a record of a list, with each item under its key. A repeated key is an error at the later item.
 * @example C.indexBy('id')([{ id: 7 }]) // => E.right({ 7: { id: 7 } })
 */
export const indexBy: <A, const P extends PathText>(
  key: KeyPath<A, P>,
) => CheckPoint<ReadonlyArray<A>, Record<string, Fixed<A>>> = grouping.indexBy as never

/**
 * Makes a record of a list, with the items that have one key under it, in their order.
 * @example C.groupBy('size')([{ size: 'S' }, { size: 'S' }]) // => E.right({ S: [{ size: 'S' }, { size: 'S' }] })
 */
export const groupBy: <A, const P extends PathText>(
  key: KeyPath<A, P>,
) => CheckPoint<ReadonlyArray<A>, Record<string, Array<Fixed<A>>>> = grouping.groupBy as never

/**
 * Makes a list of `{ key, value }` items of a record. `fromEntries` undoes it.
 * @example C.entries({ tea: 2 }) // => E.right([{ key: 'tea', value: 2 }])
 */
export const entries: <R>(
  record: Taking<R, ValuesInput<unknown, unknown>>,
) => Either<Failure, Array<Entry<ValueOf<R>>>> = records.entries as never

/**
 * Makes a record of a list of `{ key, value }` items. A repeated key is an error at the later item.
 * @example C.fromEntries([{ key: 'tea', value: 2 }]) // => E.right({ tea: 2 })
 */
export const fromEntries: <L>(
  entries: Taking<L, ReadonlyArray<{ readonly key: KeyValue; readonly value?: unknown }>>,
) => Either<Failure, Record<string, EntryValue<L>>> = records.fromEntries as never

/**
 * Runs a check point on each key of a record, and keeps the values. Two keys that become one are an error.
 * @example C.keys(C.upper)({ tea: 2 }) // => E.right({ TEA: 2 })
 */
export const keys: <R, Needs>(
  checkPoint: Accepted<string, KeyValue, unknown, Needs>,
) => CheckPoint<Taking<R, ValuesInput<unknown, unknown>>, Record<string, Fixed<ValueOf<R>>>, unknown, Needs> =
  records.keys as never

/**
 * Takes two lists, from `P.tuple`, and gives each item of the first a field that holds its partner in the second. A key
 * with no partner is an error, unless `optional` is set.
 * @example
 * const withProduct = C.withPartner('product', { key: 'sku', partnerKey: 'code' })
 * withProduct([[{ sku: 't' }], [{ code: 't' }]]) // => E.right([{ sku: 't', product: { code: 't' } }])
 */
export const withPartner: <
  A,
  B,
  const Name extends string,
  const P extends PathText,
  const Q extends PathText,
  const IsOptional extends boolean = false,
>(
  field: Name,
  options: { readonly key: KeyPath<A, P, Nullish>; readonly partnerKey: KeyPath<B, Q>; readonly optional?: IsOptional },
) => CheckPoint<
  readonly [ReadonlyArray<A>, ReadonlyArray<B>],
  Array<Fixed<With<A, Partner<A, Name, P, B, IsOptional>>>>
> = partners.withPartner as never

/**
 * Makes nested objects of the flat rows of a SQL JOIN. Each level's mapping decodes its own columns.
 * @example
 * const toOrder = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * const toLine = pipe(M.from(t.type({ sku: t.string })), M.auto(), M.build)
 * const toOrders = C.fromJoin({ by: 'id', mapping: toOrder, many: { lines: { by: 'sku', mapping: toLine } } })
 * toOrders([{ id: 1, sku: 'tea' }, { id: 2, sku: null }])
 * // => E.right([{ id: 1, lines: [{ sku: 'tea' }] }, { id: 2, lines: [] }])
 */
export const fromJoin: <const Level extends JoinLevel>(
  level: Level,
) => CheckPoint<ReadonlyArray<unknown>, Array<Fixed<Joined<Level>>>, unknown, Fixed<JoinNeeds<Level>>> =
  joins.fromJoin as never
